"""From a graph and its ground truth to certified-accuracy curves."""

from dataclasses import replace
from typing import Any

import numpy as np

from gpucert import records
from gpucert.arrays import Bools, Int64
from gpucert.errors import InputError
from gpucert.graph import Graph
from gpucert.io.options import ReadOptions
from gpucert.options import keywords_of
from gpucert.plan import Plan
from gpucert.runs.run import start_run
from gpucert.settings import Settings
from gpucert.studies.evaluation.accuracy import Accuracy
from gpucert.studies.evaluation.counting import count_points, joined, plan_at
from gpucert.studies.evaluation.design import PAPER_ATTACKERS, PAPER_DEFAULTS, Design, SweepChoice
from gpucert.studies.evaluation.result import Curve, Evaluation
from gpucert.studies.evaluation.sources import read_subject
from gpucert.studies.evaluation.sweeps import Point, points_of, requested_sweeps, resolved_sweeps
from gpucert.studies.evaluation.victims import Attack, draw_victims


@keywords_of(Settings, **PAPER_DEFAULTS)
def evaluate(
    graph: Any = None,
    communities: Any = None,
    *,
    communities_layout: str | None = None,
    communities_attribute: str | None = None,
    dataset: str | None = None,
    sweep: SweepChoice = None,
    set_size: int = Design.set_size,
    merging_sets: int = Design.merging_sets,
    victim_seed: int = Design.victim_seed,
    **settings: Any,
) -> Evaluation:
    """Measure certified accuracy against splitting and merging attacks, as Jia et al. do.

    Parameters
    ----------
    graph
        Anything that `certify` takes. Leave it out with `dataset`.
    communities
        The ground truth: a file, a mapping from node to label, or one collection of nodes per community.
        Leave it out with `communities_attribute` or `dataset`.
    dataset
        "email", "dblp" or "amazon": one of the paper's graphs, downloaded from SNAP once.
    sweep
        "set-size", "beta", "samples", "alpha" or "all", several of them, or a mapping such as
        ``{"beta": [0.7, 0.8]}``.
    **settings
        Those of `certify`. The threat is 100 random attackers unless another is given.

    Examples
    --------
    >>> import networkx as nx
    >>> club = nx.karate_club_graph()
    >>> evaluation = evaluate(club, communities_attribute="club", random_attackers=6, seed=1)
    >>> evaluation.curve("merging").accuracy(3) > 0.5
    True
    """
    design = Design(
        communities=communities,
        communities_layout=communities_layout,
        communities_attribute=communities_attribute,
        dataset=dataset,
        sweep=sweep,
        set_size=set_size,
        merging_sets=merging_sets,
        victim_seed=victim_seed,
    )
    return run_evaluation(graph, design, Settings(**PAPER_DEFAULTS | settings), ReadOptions())


def run_evaluation(source: Any, design: Design, settings: Settings, reading: ReadOptions) -> Evaluation:
    asked = requested_sweeps(design.sweep)  # a misspelt one is refused before any download
    name, graph, truth = read_subject(source, design, reading)
    plan = Plan.of(graph, _with_a_threat(settings, graph), encoding=reading.encoding)
    base = Point(design.set_size, plan.noise.beta, settings.samples, settings.alpha)
    sweeps = resolved_sweeps(asked, base)
    points = points_of(sweeps, base)
    sizes = sorted({point.set_size for point in points})
    victims = draw_victims(truth, sizes, design.merging_sets, design.victim_seed)
    identity = {
        "victim sets": joined(victims).sha256(),
        "set size": design.set_size,
        "beta sweep": sweeps.get("beta", ()),
        "samples sweep": sweeps.get("samples", ()),
    }
    with start_run(plan, identity) as run:
        counts = count_points(run, plan, points, victims)
    nodes = records.shown_nodes(graph)
    return Evaluation(
        name=name,
        graph=records.graph_record(graph),
        communities=len(truth),
        threat=records.threat_record(plan.threat, nodes),
        noise=records.noise_record(plan.noise),
        detector=records.detector_record(plan.detector, run.backend.implementation),
        backend=run.backend.name,
        versions=records.versions(),
        seed=run.seed,
        victim_seed=design.victim_seed,
        set_size=design.set_size,
        samples=settings.samples,
        alpha=settings.alpha,
        correction=settings.correction,
        sweeps=sweeps,
        curves=tuple(
            _curve(plan, attack, point, counts.together[attack, point], counts.plain[attack, size])
            for point in points
            for attack, size in victims
            if size == point.set_size
        ),
        _victims=victims,
        _nodes=nodes,
    )


def _with_a_threat(settings: Settings, graph: Graph) -> Settings:
    named = settings.attackers, settings.random_attackers, settings.attacker_pairs
    if settings.anywhere or any(choice is not None for choice in named):
        return settings
    if graph.node_count < PAPER_ATTACKERS:
        raise InputError(
            f"the default threat is {PAPER_ATTACKERS} random attackers, and the graph has only "
            f"{graph.node_count} nodes. Pass a smaller --random-attackers K, or another threat."
        )
    return replace(settings, random_attackers=PAPER_ATTACKERS)


def _curve(plan: Plan, attack: Attack, point: Point, together: Int64, plain: Bools) -> Curve:
    """A set counts only with the verdict that the ground truth gives it."""
    right = "together" if attack == "splitting" else "apart"
    outcomes = plan_at(plan, point).outcomes(together, len(together))
    proved = [outcomes[count] for count in together.tolist()]
    frontiers = [outcome.frontier if outcome.verdict == right else None for outcome in proved]
    return Curve(
        attack=attack,
        point=point,
        accuracy=Accuracy.of(frontier.radius if frontier else None for frontier in frontiers),
        only_added=Accuracy.of(frontier.max_added if frontier else None for frontier in frontiers),
        only_deleted=Accuracy.of(frontier.max_deleted if frontier else None for frontier in frontiers),
        abstained=sum(outcome.verdict == "abstain" for outcome in proved) / len(proved),
        plain_accuracy=float(np.mean(plain == (right == "together"))),
    )
