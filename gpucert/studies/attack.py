"""Real attacks on the plain detector, set beside what the smoothed one guarantees."""

from dataclasses import replace

import numpy as np

from gpucert.core.checks import whole_number
from gpucert.core.graph import Graph, simple_edges
from gpucert.core.results import records
from gpucert.core.results.attack import Attack, AttackRecord, Flip
from gpucert.core.results.certificate import Result
from gpucert.core.sets import NodeSets
from gpucert.errors import InputError
from gpucert.methods.smoothing import Smoothing
from gpucert.runs.progress import progress_bar
from gpucert.runs.run import Run
from gpucert.studies.search import Search


def attack_sets(method: Smoothing, victims: NodeSets, budget: int | None, tries: int) -> AttackRecord:
    budget = None if budget is None else whole_number("budget", budget, 1)
    tries = whole_number("tries", tries, 1)
    if method.running.checkpoint is not None or method.running.scheduler is not None:
        raise InputError("attack runs on this machine in one go: it takes no checkpoint or scheduler.")
    with method.start({}) as run:
        job = method.job(victims, run.seed)
        method.warn(job)
        certificate = method.certify_in(run, job)
        # The search clusters one graph at a time, and cuda's function is the CPU's, which does that faster.
        backend = replace(run.backend, name="cpu") if run.backend.name == "cuda" else run.backend
        engine, searches = backend.start(job), []
        with progress_bar("Searching", len(victims)) as advance:
            for members, before in zip(victims, certificate.results, strict=True):
                search = Search(method, engine, members, split=before.plain_verdict == "together")
                limit = budget or before.radius or 1
                searches.append((search, limit, search.run(limit, tries), before))
                advance(1)
        attacks = (_replayed(run, victims, position, *search) for position, search in enumerate(searches))
        return AttackRecord(tuple(attacks), certificate)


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
    method, after, flips = search.method, None, []
    if found:
        fixed, clean, _ = method.split
        indices, nodes = np.array(found), records.shown_nodes(method.graph)
        for (one, other), present in zip(fixed.pairs.ends(indices), np.isin(indices, clean), strict=True):
            flips.append(Flip("delete" if present else "add", (nodes[one], nodes[other])))
        edges = np.concatenate([fixed.edges, fixed.pairs.ends(np.setxor1d(clean, indices))])
        attacked = replace(
            method, graph=Graph(method.graph.names, simple_edges(*edges.T)[0], (), method.graph.objects)
        )
        # With all the sets, so that a family correction splits alpha as it did on the input.
        after = attacked.certify_in(run, attacked.job(victims, run.seed)).results[position]
    return Attack(
        goal="split" if search.split else "merge",
        budget=budget,
        detector_runs=search.detector_runs,
        succeeded=after is not None and after.plain_verdict != before.plain_verdict,
        flips=tuple(flips),
        before=before,
        after=after,
    )
