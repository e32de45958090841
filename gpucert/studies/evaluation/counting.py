"""What is proved at every point of the sweeps, with no sample drawn twice."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, pairwise
from math import inf
from typing import Any, NamedTuple, TypeAlias, assert_never

import numpy as np
from numpy.typing import NDArray

from gpucert.core.arrays import Int64
from gpucert.core.noise import Noise
from gpucert.core.results.evaluation import Attack, Point, Victims
from gpucert.core.sets import NodeSets
from gpucert.methods.holdout import Holdout
from gpucert.methods.known import AnyMethod
from gpucert.methods.margin import Margin
from gpucert.methods.method import Method
from gpucert.methods.smoothing import Smoothing
from gpucert.methods.vote import Vote
from gpucert.runs.run import Run


class Claim(NamedTuple):
    """What is proved about one set. `budgets` are its radius, and the same for only adding or deleting."""

    verdict: str
    budgets: tuple[float | None, ...]
    plain_verdict: str
    fragile: bool = False


Claims: TypeAlias = dict[tuple[Attack, Point], list[Claim]]


def claims_of(run: Run, method: AnyMethod, points: Sequence[Point], victims: Victims) -> Claims:
    """The first of the `points` is the run's own."""
    match method:
        case Smoothing():
            return _sampled_claims(run, method, points, victims)
        case Holdout() | Vote() | Margin():
            return _exact_claims(run, method, points[0], victims)
    assert_never(method)


def _exact_claims(run: Run, method: Method, base: Point, victims: Victims) -> Claims:
    """All set sizes share the clusterings."""
    method.warn(job := method.job(joined(victims), run.seed))
    run.load(job)
    claims = (
        Claim(row.verdict, (inf if row.is_unbounded else row.radius,) * 3, row.plain_verdict, row.fragile)
        for row in method.findings(run, job).results
    )
    return {
        (attack, base.varied(set_size=size)): list(islice(claims, len(rows)))
        for (attack, size), rows in victims.items()
    }


def _method_at(method: Smoothing, point: Point) -> Smoothing:
    """The method of a separate run with this point's settings."""
    noise = method.noise if point.beta == method.noise.beta else Noise.of(point.beta)
    return replace(
        method, noise=noise, samples=point.samples or method.samples, alpha=point.alpha or method.alpha
    )


def _sampled_claims(run: Run, method: Smoothing, points: Sequence[Point], victims: Victims) -> Claims:
    """Sample once per beta: set sizes share the samples, alpha needs none, and fewer samples are a prefix."""
    together: dict[tuple[Attack, Point], Int64] = {}
    # The run's own beta goes last: its job holds every victim set, as the plain verdicts need.
    for beta in sorted({point.beta for point in points}, key=lambda beta: (beta == method.noise.beta, beta)):
        alike = [point for point in points if point.beta == beta]
        sizes = {point.set_size for point in alike}
        if wanted := {key: rows for key, rows in victims.items() if key[1] in sizes}:
            together |= _count_under_one_noise(run, method, alike, wanted)
    plain = _parted(np.where(method.plain_verdicts(run, joined(victims)), "together", "apart"), victims)
    claims = {}
    for (attack, point), counts in together.items():
        proved = {
            count: (outcome.verdict, tuple(map(outcome.fields().get, ("radius", "max_added", "max_deleted"))))
            for count, outcome in _method_at(method, point).outcomes(counts, len(counts)).items()
        }
        verdicts = zip(counts.tolist(), plain[attack, point.set_size].tolist(), strict=True)
        claims[attack, point] = [Claim(*proved[count], verdict) for count, verdict in verdicts]
    return claims


def joined(victims: Victims) -> NodeSets:
    sizes = np.concatenate([np.full(len(rows), size) for (_, size), rows in victims.items()])
    nodes = np.concatenate([rows.ravel() for rows in victims.values()])
    return NodeSets(np.concatenate([[0], np.cumsum(sizes)]).astype(np.int64), nodes)


def _count_under_one_noise(
    run: Run, method: Smoothing, points: Sequence[Point], victims: Victims
) -> dict[tuple[Attack, Point], Int64]:
    samples = {point: _method_at(method, point).samples for point in points}
    noisy_method = _method_at(method, max(points, key=samples.__getitem__))
    job = noisy_method.job(joined(victims), run.seed)
    run.load(job)
    noisy_method.warn(job)
    counts, prefixes = np.zeros(len(job.victims), np.int64), {}
    for start, stop in pairwise([0, *sorted(set(samples.values()))]):
        counts = counts + run.count(range(start, stop), f"Sampling to {stop:,} at {noisy_method.noise}")
        prefixes[stop] = _parted(counts, victims)
    return {
        (attack, point): prefixes[samples[point]][attack, size]
        for point in points
        for attack, size in victims
        if size == point.set_size
    }


def _parted(values: NDArray[Any], victims: Victims) -> dict[tuple[Attack, int], NDArray[Any]]:
    """Undo `joined`, for one value per set."""
    ends = np.cumsum([len(rows) for rows in victims.values()])
    return dict(zip(victims, np.split(values, ends[:-1]), strict=True))
