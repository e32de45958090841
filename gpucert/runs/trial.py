"""Times a back end on a run's own job."""

import math
from dataclasses import dataclass, replace
from time import perf_counter
from typing import NamedTuple

import numpy as np

from gpucert.backends.engine import Backend
from gpucert.core.arrays import Int64
from gpucert.core.job import Job
from gpucert.core.sets import NodeSets
from gpucert.runs.loaded import Loaded
from gpucert.runs.questions import Counts
from gpucert.runs.ranges import results
from gpucert.runs.workers import Workers

_ENOUGH_SECONDS, _ENOUGH_SHARE = 0.3, 1 / 32  # a timing stops growing at either
_PROBES = 500
CHECKED_SAMPLES = 8  # on which a GPU's counts are compared with the CPU's


@dataclass(frozen=True)
class Workload:
    """A job, and how many of its samples the run will count."""

    job: Job
    samples: int

    def rounds(self, width: int) -> float:
        """How long the run takes with `width` samples at once, in units of one sample's time."""
        job, rounds = self.job, math.ceil(self.samples / width)
        if not job.draw.is_exact:
            return rounds
        # Beside a few samples, the plain detector's run on the whole input matters.
        return rounds + (len(job.fixed.edges) + len(job.clean)) / max(job.sample_edges, 1)


class Timing(NamedTuple):
    samples_per_second: float
    run_seconds: float  # what the whole run would take
    round_seconds: float  # for one sample on the CPU, or one batch on cuda


class Trial:
    def __init__(self, workers: Workers, workload: Workload, batch_size: int | None) -> None:
        self._workers, self._workload, self._batch_size = workers, workload, batch_size
        self._job = replace(workload.job, victims=_with_probes(workload.job))

    def load(self, backend: Backend) -> None:
        self._workers.load(self._job, backend)
        if backend.name == "cugraph":  # the run ends with this call, which may be the one that does not fit
            self._workers.call(Loaded.cluster_input, None)

    def warm_up(self, samples: int) -> list[Int64]:
        """Each thread's counts of the first samples. Compiling is then done, and out of the timing."""
        return self._side_by_side([self._job.draw.warm_up(samples)] * self._workers.threads())

    def counts(self, samples: range) -> Int64:
        return self._side_by_side([samples])[0]

    def time(self, enough_seconds: float = _ENOUGH_SECONDS, enough_share: float = _ENOUGH_SHARE) -> Timing:
        """`enough_share` is of the run's samples. Up to a quarter, no more are timed than the run has."""
        threads, samples = self._workers.threads(), self._workload.samples
        is_exact, start = self._job.draw.is_exact, self._job.draw.first_timed
        if is_exact:  # it has only so many samples
            threads = min(threads, samples)
        batch = min(self._workers.preferred_batch, self._batch_size or samples, math.ceil(samples / threads))
        size = batch
        while True:
            began = perf_counter()
            self._side_by_side([range(at, at + size) for at in range(start, start + threads * size, size)])
            seconds = max(perf_counter() - began, 1e-9)
            if seconds >= enough_seconds or threads * size >= samples * enough_share:
                per_round = seconds * batch / size
                rounds = self._workload.rounds(threads * batch)
                return Timing(threads * size / seconds, per_round * rounds, per_round)
            size *= 4

    def _side_by_side(self, ranges: list[range]) -> list[Int64]:
        futures = [self._workers.submit(Loaded.answer, Counts(), samples) for samples in ranges]
        return [each.answer for each in results(self._workers, futures)]


def _with_probes(job: Job) -> NodeSets:
    """The victim sets, and the ends of some edges. A few clear-cut sets alone would hide wrong labels."""
    fixed, victims = job.fixed, job.victims
    attackable = np.append(job.clean[:: len(job.clean) // _PROBES + 1], 0)
    edges = fixed.edges[:: len(fixed.edges) // _PROBES + 1]
    probes = NodeSets.of_rows(np.concatenate([edges, fixed.pairs.ends(attackable)]))
    return victims.followed_by(probes)
