"""Times a back end on a run's own job.

Noisy samples are timed at indices that no run counts, so a choice made from the times is independent
of every counted sample (soundness rule 7).
"""

import math
from dataclasses import dataclass, replace
from time import perf_counter
from typing import NamedTuple

import numpy as np

from gpucert.backends.engine import Backend
from gpucert.core.arrays import Int64
from gpucert.core.job import Job, Parts
from gpucert.core.sets import NodeSets
from gpucert.runs.loaded import Loaded
from gpucert.runs.ranges import results
from gpucert.runs.workers import Workers

_FIRST_SPARE_SAMPLE = 2**31  # beyond twice MOST_SAMPLES, and within the stream's 32 bits
_ENOUGH_SECONDS, _ENOUGH_SHARE = 0.3, 1 / 32  # a timing stops growing at either
_PROBES = 500


@dataclass(frozen=True)
class Workload:
    """A job, and how many of its samples the run will count."""

    job: Job
    samples: int

    def rounds(self, width: int) -> float:
        """How long the run takes with `width` samples at once, in units of one sample's time."""
        job, rounds = self.job, math.ceil(self.samples / width)
        if not isinstance(job.draw, Parts):
            return rounds
        # Beside a few parts, the plain detector's run on the whole input matters.
        fixed = len(job.fixed.edges)
        return rounds + (fixed + len(job.clean)) / max(fixed + job.draw.largest, 1)


class Timing(NamedTuple):
    samples_per_second: float
    run_seconds: float  # what the whole run would take


class Trial:
    def __init__(self, workers: Workers, workload: Workload, batch_size: int | None) -> None:
        self._workers, self._workload, self._batch_size = workers, workload, batch_size
        job = replace(workload.job, victims=_with_probes(workload.job))
        if isinstance(job.draw, Parts):  # one more part, an empty one, to warm up on
            job = replace(job, draw=replace(job.draw, count=job.draw.count + 1))
        self._job = job

    def load(self, backend: Backend) -> None:
        self._workers.load(self._job, backend)
        if backend.name == "cugraph":  # the run ends with this call, which may be the one that does not fit
            self._workers.call(Loaded.cluster_input, None)

    def warm_up(self, samples: int) -> list[Int64]:
        """Each thread's counts of the first samples. Compiling is then done, and out of the timing."""
        draw = self._job.draw
        first = range(draw.count - 1, draw.count) if isinstance(draw, Parts) else range(samples)
        return self._side_by_side([first] * self._workers.threads())

    def time(self) -> Timing:
        threads, samples = self._workers.threads(), self._workload.samples
        is_exact = isinstance(self._job.draw, Parts)
        if is_exact:  # nothing is left to chance, so its own parts will do
            threads = min(threads, samples)
        start = 0 if is_exact else _FIRST_SPARE_SAMPLE
        batch = min(self._workers.preferred_batch, self._batch_size or samples, math.ceil(samples / threads))
        size = batch
        while True:
            began = perf_counter()
            self._side_by_side([range(at, at + size) for at in range(start, start + threads * size, size)])
            seconds = max(perf_counter() - began, 1e-9)
            if is_exact or seconds >= _ENOUGH_SECONDS or threads * size >= samples * _ENOUGH_SHARE:
                per_round = seconds * batch / size
                return Timing(threads * size / seconds, per_round * self._workload.rounds(threads * batch))
            size *= 4

    def _side_by_side(self, ranges: list[range]) -> list[Int64]:
        futures = [self._workers.submit(Loaded.count, samples) for samples in ranges]
        return [counted.counts for counted in results(self._workers, futures)]


def _with_probes(job: Job) -> NodeSets:
    """The victim sets, and the ends of some edges. A few clear-cut sets alone would hide wrong labels."""
    fixed, victims = job.fixed, job.victims
    attackable = np.append(job.clean[:: len(job.clean) // _PROBES + 1], 0)
    edges = fixed.edges[:: len(fixed.edges) // _PROBES + 1]
    probes = NodeSets.of_rows(np.concatenate([edges, fixed.pairs.ends(attackable)]))
    return NodeSets(
        np.concatenate([victims.starts, victims.starts[-1] + probes.starts[1:]]),
        np.concatenate([victims.nodes, probes.nodes]),
    )
