"""Counts for every point of the sweeps, with no sample drawn twice."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gpucert.core.arrays import Bools, Int64
from gpucert.core.noise import Noise
from gpucert.core.results.evaluation import Attack, Point, Victims
from gpucert.core.sets import NodeSets
from gpucert.methods.smoothing import Smoothing
from gpucert.runs.run import Run


class Counts(NamedTuple):
    """For each victim set: in how many samples it is together, and whether it is without noise."""

    together: dict[tuple[Attack, Point], Int64]
    plain: dict[tuple[Attack, int], Bools]


def method_at(method: Smoothing, point: Point) -> Smoothing:
    """The method of a separate run with this point's settings."""
    noise = method.noise if point.beta == method.noise.beta else Noise.of(point.beta)
    return replace(method, noise=noise, samples=point.samples, alpha=point.alpha)


def count_points(run: Run, method: Smoothing, points: Sequence[Point], victims: Victims) -> Counts:
    """Sample once per beta: set sizes share the samples, alpha needs none, and fewer samples are a prefix."""
    together: dict[tuple[Attack, Point], Int64] = {}
    # The run's own beta goes last: its job holds every victim set, as the plain verdicts need.
    for beta in sorted({point.beta for point in points}, key=lambda beta: (beta == method.noise.beta, beta)):
        alike = [point for point in points if point.beta == beta]
        sizes = {point.set_size for point in alike}
        if wanted := {key: rows for key, rows in victims.items() if key[1] in sizes}:
            together |= _count_under_one_noise(run, method, alike, wanted)
    plain = run.verdicts(method.split[1])  # last, so that no detector has seen the input when it is sampled
    return Counts(together, _parted(plain, victims))


def joined(victims: Victims) -> NodeSets:
    sizes = np.concatenate([np.full(len(rows), size) for (_, size), rows in victims.items()])
    nodes = np.concatenate([rows.ravel() for rows in victims.values()])
    return NodeSets(np.concatenate([[0], np.cumsum(sizes)]).astype(np.int64), nodes)


def _count_under_one_noise(
    run: Run, method: Smoothing, points: Sequence[Point], victims: Victims
) -> dict[tuple[Attack, Point], Int64]:
    noisy_method = method_at(method, max(points, key=lambda point: point.samples))
    job = noisy_method.job(joined(victims), run.seed)
    run.load(job, method.advice())
    noisy_method.warn(job)
    counts, prefixes = np.zeros(len(job.victims), np.int64), {}
    for start, stop in pairwise([0, *sorted({point.samples for point in points})]):
        counts = counts + run.count(range(start, stop), f"Sampling to {stop:,} at {noisy_method.noise}")
        prefixes[stop] = _parted(counts, victims)
    return {
        (attack, point): prefixes[point.samples][attack, size]
        for point in points
        for attack, size in victims
        if size == point.set_size
    }


def _parted(values: NDArray[Any], victims: Victims) -> dict[tuple[Attack, int], NDArray[Any]]:
    """Undo `joined`, for one value per set."""
    ends = np.cumsum([len(rows) for rows in victims.values()])
    return dict(zip(victims, np.split(values, ends[:-1]), strict=True))
