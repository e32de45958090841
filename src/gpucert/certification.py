"""Algorithm 1 of Jia et al., for many victim sets on the same samples."""

from collections.abc import Sequence
from typing import Any

from gpucert import records
from gpucert.arrays import Bools, Int64
from gpucert.certificate import Certificate, Node, Result
from gpucert.io.graphs import read_graph
from gpucert.io.node_lists import read_victims
from gpucert.job import Job
from gpucert.options import keywords_of
from gpucert.plan import Plan
from gpucert.runs.run import Run, start_run
from gpucert.sets import NodeSets
from gpucert.settings import Settings


@keywords_of(Settings)
def certify(graph: Any, victims: Any, **settings: Any) -> Certificate:
    """Prove how many edge changes each victim set's verdict survives.

    With probability at least 1 - `alpha`, the smoothed detector gives a set its verdict on every
    graph that differs from this one in at most `radius` attackable pairs.

    Parameters
    ----------
    graph
        A file, a NetworkX or igraph graph, a matrix, a frame or a list of edges; see `read_graph`.
    victims
        Sets of two or more nodes, or a file with one set a line.
    **settings
        The flags of ``gpucert certify``. Exactly one threat is required: `attackers`,
        `random_attackers`, `attacker_pairs` or `anywhere`.

    Examples
    --------
    >>> import networkx as nx
    >>> club = nx.karate_club_graph()
    >>> certificate = certify(club, [(0, 1), (0, 33)], attackers=[9, 11, 12, 14, 15], seed=1)
    >>> [result.verdict for result in certificate.results]
    ['together', 'apart']
    """
    chosen = Settings(**settings)
    plan = Plan.of(read_graph(graph), chosen)
    return certify_sets(plan, read_victims(victims, plan.graph))


def certify_sets(plan: Plan, victims: NodeSets) -> Certificate:
    with start_run(plan, {"victim sets": victims.sha256()}) as run:
        job = plan.job(victims, run.seed)
        plan.warn_if_futile(job)
        return certify_in(run, plan, job)


def certify_in(run: Run, plan: Plan, job: Job) -> Certificate:
    """Sample under noise, bound the majority's probability, and solve for the radius."""
    run.load(job)
    together = run.count(range(plan.settings.samples))
    plain = run.verdicts(job.clean)  # last, so that no detector has seen the input when it is sampled
    nodes = records.shown_nodes(plan.graph)
    return Certificate(
        graph=records.graph_record(plan.graph),
        threat=records.threat_record(plan.threat, nodes),
        noise=records.noise_record(plan.noise),
        detector=records.detector_record(plan.detector, run.backend.implementation),
        backend=run.backend.name,
        versions=records.versions(),
        seed=job.seed,
        samples=plan.settings.samples,
        alpha=plan.settings.alpha,
        correction=plan.settings.correction,  # type: ignore[arg-type]
        small_graph=records.small_graph(plan.graph),
        results=_results(plan, nodes, job.victims, together, plain),
    )


def _results(
    plan: Plan, nodes: Sequence[Node], victims: NodeSets, together: Int64, plain: Bools
) -> tuple[Result, ...]:
    proved = {count: outcome.fields() for count, outcome in plan.outcomes(together, len(victims)).items()}
    return tuple(
        Result(
            nodes=tuple([nodes[member] for member in members]),
            together_count=count,
            plain_verdict="together" if plainly_together else "apart",
            **proved[count],
        )
        for members, count, plainly_together in zip(victims, together.tolist(), plain.tolist(), strict=True)
    )
