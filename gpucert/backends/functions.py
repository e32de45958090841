"""Runs a Python function as the detector."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.sparse import coo_array, csr_array

from gpucert.core.arrays import Floats, Int32, Int64
from gpucert.core.job import Job
from gpucert.detectors.communities import Communities, interpret, together
from gpucert.errors import GpucertError, InputError
from gpucert.sampling.cpu import Sampler


class FunctionEngine:
    """Hands each noisy graph to a Python function, as a fresh matrix in canonical order."""

    def __init__(self, job: Job, function: Callable[[csr_array], Any]) -> None:
        self._job, self._function, self._sampler = job, function, Sampler(job)
        self._fixed_part = self._symmetric(job.fixed.edges)

    def _symmetric(self, edges: Int32) -> csr_array:
        entries = np.ones(2 * len(edges)), (edges.ravel(), edges[:, ::-1].ravel())
        return coo_array(entries, shape=(self._job.fixed.node_count,) * 2).tocsr()

    def count(self, samples: range) -> Int64:
        counts = np.zeros(len(self._job.victims), np.int64)
        for sample in samples:
            counts += together(self._job.victims, self.communities(sample))
        return counts

    def communities(self, sample: int) -> Communities:
        return self.cluster(self._sampler.draw(sample))

    def cluster(self, noisy: Int64, weights: Floats | None = None) -> Communities:
        fixed, name = self._job.fixed, self._job.detector.name
        adjacency = self._fixed_part + self._symmetric(fixed.pairs.ends(noisy))
        adjacency.sort_indices()
        try:
            answer = self._function(adjacency)
            answer = list(answer) if hasattr(answer, "__next__") else answer  # a generator runs only now
        except (Exception, SystemExit) as error:
            raise GpucertError(f"the detector {name} raised {type(error).__name__}: {error}") from error
        try:
            return interpret(answer, fixed.node_count)
        except (ValueError, TypeError) as error:
            raise InputError(
                f"the detector {name} must return one label per node or a collection of node-index sets, "
                f"but it returned {error}."
            ) from None

    def preferred_batch(self) -> int:
        return 1
