"""Real attacks, set beside what the certificate guarantees."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from operator import attrgetter
from time import perf_counter
from typing import NamedTuple, SupportsIndex, assert_never

import numpy as np

from gpucert.core.advice import setting
from gpucert.core.arrays import Bools, Int32
from gpucert.core.checks import whole_number
from gpucert.core.graph import Graph, pair_keys
from gpucert.core.job import Job
from gpucert.core.results.attack import Attack, AttackRecord, Flip, Target
from gpucert.core.results.certificate import Result
from gpucert.core.sets import NodeSets
from gpucert.errors import InputError
from gpucert.methods.holdout import Holdout
from gpucert.methods.known import AnyMethod
from gpucert.methods.margin import Margin
from gpucert.methods.method import Method
from gpucert.methods.smoothing import Smoothing
from gpucert.methods.vote import Vote
from gpucert.runs.forecast import Forecast, Stage
from gpucert.runs.progress import progress_bar
from gpucert.runs.run import Run
from gpucert.studies.account_search import MOST_FLIPS, account_search
from gpucert.studies.margin_search import MarginSearch
from gpucert.studies.search import Search
from gpucert.studies.steering import Costs


class _Found(NamedTuple):
    """The pairs to flip, one a row, and what it took to find them."""

    pairs: Int32
    budget: int
    detector_runs: int
    accounts: Sequence[int] = ()


def attack_sets(
    method: AnyMethod, victims: NodeSets, budget: SupportsIndex | None, tries: SupportsIndex
) -> AttackRecord:
    budget = None if budget is None else whole_number("budget", budget, 1)
    tries = whole_number("tries", tries, 1)
    if method.running.checkpoint is not None or method.running.scheduler is not None:
        raise InputError(
            "attack runs on this machine in one go: "
            f"it takes no {setting('checkpoint')} or {setting('scheduler')}."
        )
    method.warn_of_victims(victims)
    forecast = _forecast(method, victims, budget, tries)
    with method.start({}, victims, forecast) as run:
        job = method.job(victims, run.seed)
        method.warn(job)
        certificate = method.certify_in(run, job)
        forecast.conclude()
        target, searches = _searches(run, method, job, certificate.results, budget, tries)
        found = []
        with progress_bar("Searching", len(victims)) as advance:
            for each in searches:
                found.append(each)
                advance(1)
        attacks = (
            _replayed(run, method, job, position, each, certificate.results[position], target)
            for position, each in enumerate(found)
        )
        return AttackRecord(tuple(attacks), certificate, _graph=method.graph)


def _forecast(method: AnyMethod, victims: NodeSets, budget: int | None, tries: int) -> Forecast:
    """At worst every search spends the largest budget, and then finds an attack to certify again."""
    sets, stages = len(victims), [method.stage()]
    if not isinstance(method, Margin):  # its search clusters nothing
        flips = MOST_FLIPS if method.unit == "accounts" else budget or _largest_radius(method, sets) or 1
        began = perf_counter()
        labels = np.arange(method.graph.node_count, dtype=np.int32)
        Costs(method.graph.edges, labels, next(iter(victims)), method.detector.resolution).to_split()
        steering = perf_counter() - began  # with a fast detector, this is most of a try
        stages.append(Stage("to search", sets * flips * tries, may_end_early=True, serial_seconds=steering))
    replays = Stage("to certify the attacked graphs", sets * method.sample_count(), may_end_early=True)
    return Forecast([*stages, replays], method.advice())


def _largest_radius(method: AnyMethod, sets: int) -> int | None:
    if isinstance(method, Smoothing):
        return method.outcomes([method.samples], sets)[method.samples].fields()["radius"]
    return method.target_radius if isinstance(method, Holdout) else method.sample_count() // 2


def _searches(
    run: Run, method: AnyMethod, job: Job, results: Sequence[Result], budget: int | None, tries: int
) -> tuple[Target, Iterator[_Found]]:
    """Whose verdict is under attack, and a search for each set."""
    match method:
        case Margin():
            return "margin", _against_margin(run, method, job.victims, results, budget, tries)
        case Smoothing() | Holdout() | Vote():
            return "plain", _against_plain(run, method, job, results, budget, tries)
    assert_never(method)


def _against_plain(
    run: Run, method: Method, job: Job, results: Sequence[Result], budget: int | None, tries: int
) -> Iterator[_Found]:
    # The search clusters one graph at a time, and cuda's function is the CPU's, which does that faster.
    weighted = replace(job, weights=method.split.weights, added_weight=method.added_weight)
    engine = (replace(run.backend, name="cpu") if run.backend.name == "cuda" else run.backend).start(weighted)
    by_account = method.threat.kind == "accounts"
    for members, before in zip(job.victims, results, strict=True):
        limit, split = budget or before.radius or 1, before.plain_verdict == "together"
        if by_account:
            search = account_search(method, engine, members, limit, split=split)
        else:
            search = Search(method, engine, members, split=split)
        threat = search.method.threat
        flips = search.run(MOST_FLIPS if by_account else limit, tries) if threat.pairs.size else ()
        pairs = threat.pairs.ends(np.array(flips, np.int64))
        accounts = np.intersect1d(pairs, threat.members).tolist() if by_account else []
        yield _Found(pairs, limit, search.detector_runs, accounts)


def _against_margin(
    run: Run, method: Margin, victims: NodeSets, results: Sequence[Result], budget: int | None, tries: int
) -> Iterator[_Found]:
    trusted, neighbours = method.trusted_communities(run), method.neighbours(victims.nodes)
    for members, before in zip(victims, results, strict=True):
        limit = budget or (before.radius or 0) + 1
        flips = () if before.is_unbounded else MarginSearch(members, neighbours, trusted).run(limit, tries)
        yield _Found(np.array(flips, np.int32).reshape(-1, 2), limit, 0)


def _replayed(
    run: Run, method: Method, job: Job, position: int, found: _Found, before: Result, target: Target
) -> Attack:
    """Apply the flips to the input and start over from that graph, sharing nothing with the search."""
    verdict_of = attrgetter("verdict" if target == "margin" else "plain_verdict")
    after, after_samples, flips, nodes = None, None, [], method.nodes
    if len(found.pairs):
        graph, present = _flipped(method.graph, found.pairs, method.added_weight)
        for (one, other), was_edge in zip(found.pairs.tolist(), present, strict=True):
            flips.append(Flip("delete" if was_edge else "add", (nodes[one], nodes[other])))
        attacked = replace(method, graph=graph)
        # With all the sets, so that a family correction splits alpha as it did on the input.
        replay = attacked.certify_in(run, attacked.job(job.victims, run.seed))
        after, after_samples = replay.results[position], replay.samples
    return Attack(
        goal="split" if verdict_of(before) == "together" else "merge",
        budget=found.budget,
        detector_runs=found.detector_runs,
        succeeded=after is not None and verdict_of(after) != verdict_of(before),
        flips=tuple(flips),
        before=before,
        after=after,
        after_samples=after_samples,
        target=target,
        accounts=tuple(nodes[account] for account in found.accounts),
    )


def _flipped(graph: Graph, pairs: Int32, added_weight: float) -> tuple[Graph, Bools]:
    """The graph with these pairs flipped, and which of them were edges."""
    keys, wanted = pair_keys(*graph.edges.T), pair_keys(*pairs.T)
    kept, present = ~np.isin(keys, wanted), np.isin(wanted, keys)
    order = np.argsort(np.concatenate([keys[kept], wanted[~present]]))
    edges = np.concatenate([graph.edges[kept], np.sort(pairs[~present], axis=1)])[order]
    weights = graph.weights
    if weights is not None:
        weights = np.concatenate([weights[kept], np.full(len(order) - kept.sum(), added_weight)])[order]
    return replace(graph, edges=edges, weights=weights, notes=()), present
