"""Real attacks on the plain detector, set beside what the smoothed one guarantees."""

from dataclasses import dataclass, replace
from typing import Any, Literal

import msgspec
import numpy as np

from gpucert import records
from gpucert.certificate import Certificate, Node, Result
from gpucert.certification import certify_in
from gpucert.checks import whole_number
from gpucert.errors import InputError
from gpucert.graph import Graph, simple_edges
from gpucert.io.certificates import about_run
from gpucert.io.graphs import read_graph
from gpucert.io.node_lists import read_victims
from gpucert.options import keywords_of
from gpucert.plan import Plan
from gpucert.runs.progress import progress_bar
from gpucert.runs.run import Run, start_run
from gpucert.sets import NodeSets
from gpucert.settings import ATTACK_TRIES, Settings
from gpucert.studies.search import Search


@dataclass(frozen=True)
class Flip:
    action: Literal["add", "delete"]
    nodes: tuple[Node, Node]


@dataclass(frozen=True, kw_only=True)
class Attack:
    """The search against one victim set.

    `before` is its result on the input, and `after` on the attacked graph, rebuilt and certified
    afresh. If no flips were found, `after` is None: that proves nothing about the plain detector.
    """

    goal: Literal["split", "merge"]
    budget: int
    detector_runs: int
    succeeded: bool
    flips: tuple[Flip, ...]
    before: Result
    after: Result | None


@dataclass(frozen=True)
class AttackReport:
    """One `Attack` per victim set, and the certificate of the input."""

    attacks: tuple[Attack, ...]
    certificate: Certificate

    def to_json(self) -> str:
        about = about_run(self.certificate)
        return msgspec.json.encode({**about, "attacks": self.attacks}).decode()


@keywords_of(Settings)
def attack(
    graph: Any, victims: Any, *, budget: int | None = None, tries: int = ATTACK_TRIES, **settings: Any
) -> AttackReport:
    """Search, within the threat, for flips that change the plain detector's verdict on each victim set.

    `budget` is the most flips per set: by default its certified radius, and at least 1. For each
    flip, `tries` candidates are tested. The other keywords are those of `certify`.
    """
    chosen = Settings(**settings)
    plan = Plan.of(read_graph(graph), chosen)
    return attack_sets(plan, read_victims(victims, plan.graph), budget, tries)


def attack_sets(plan: Plan, victims: NodeSets, budget: int | None, tries: int) -> AttackReport:
    budget = None if budget is None else whole_number("budget", budget, 1)
    tries = whole_number("tries", tries, 1)
    if plan.settings.checkpoint is not None or plan.settings.scheduler is not None:
        raise InputError("attack runs on this machine in one go: it takes no checkpoint or scheduler.")
    with start_run(plan, {}) as run:
        job = plan.job(victims, run.seed)
        plan.warn_if_futile(job)
        certificate = certify_in(run, plan, job)
        # The search clusters one graph at a time, and cuda's function is the CPU's, which does that faster.
        backend = replace(run.backend, name="cpu") if run.backend.name == "cuda" else run.backend
        engine, searches = backend.start(job), []
        with progress_bar("Searching", len(victims)) as advance:
            for members, before in zip(victims, certificate.results, strict=True):
                search = Search(plan, engine, members, split=before.plain_verdict == "together")
                limit = budget or before.radius or 1
                searches.append((search, limit, search.run(limit, tries), before))
                advance(1)
        attacks = (_replayed(run, victims, position, *search) for position, search in enumerate(searches))
        return AttackReport(tuple(attacks), certificate)


def _replayed(
    run: Run,
    victims: NodeSets,
    position: int,
    search: Search,
    budget: int,
    found: tuple[int, ...],
    before: Result,
) -> Attack:
    """Apply the flips to the input and start over from that graph, sharing nothing with the search."""
    plan, after, flips = search.plan, None, []
    if found:
        fixed, clean = plan.split
        indices, nodes = np.array(found), records.shown_nodes(plan.graph)
        for (one, other), present in zip(fixed.pairs.ends(indices), np.isin(indices, clean), strict=True):
            flips.append(Flip("delete" if present else "add", (nodes[one], nodes[other])))
        edges = np.concatenate([fixed.edges, fixed.pairs.ends(np.setxor1d(clean, indices))])
        attacked = replace(
            plan, graph=Graph(plan.graph.names, simple_edges(*edges.T)[0], (), plan.graph.objects)
        )
        # With all the sets, so that a family correction splits alpha as it did on the input.
        after = certify_in(run, attacked, attacked.job(victims, run.seed)).results[position]
    return Attack(
        goal="split" if search.split else "merge",
        budget=budget,
        detector_runs=search.detector_runs,
        succeeded=after is not None and after.plain_verdict != before.plain_verdict,
        flips=tuple(flips),
        before=before,
        after=after,
    )
