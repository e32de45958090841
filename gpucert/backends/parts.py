"""What the exact methods need around any back end's engine."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from gpucert.core.arrays import Floats, Int64
from gpucert.core.job import Job, Parts
from gpucert.detectors.communities import Communities, together
from gpucert.detectors.joining import joined, links_of, membership_of
from gpucert.errors import InputError


class PartsEngine:
    """Asks a detector twice unless it `is_repeatable`, and lets outsiders join a group's communities."""

    def __init__(self, inner: Any, job: Job, parts: Parts, *, is_repeatable: bool) -> None:
        self._inner, self._job, self._groups, self._is_repeatable = inner, job, parts.of_node, is_repeatable
        self._links = None if parts.of_node is None else _victims_links(job)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._inner, name)

    def count(self, samples: range) -> Int64:
        if self._is_repeatable and self._groups is None:
            return self._inner.count(samples)
        counts = np.zeros(len(self._job.victims), np.int64)
        for sample in samples:
            counts += together(self._job.victims, self.communities(sample))
        return counts

    def communities(self, sample: int) -> Communities:
        """With groups, it is complete for the victims only."""
        found = self._repeated(lambda: self._inner.communities(sample))
        return found if self._groups is None else joined(found, self._groups == sample, self._links)

    def cluster(self, noisy: Int64, weights: Floats | None = None) -> Communities:
        return self._repeated(lambda: self._inner.cluster(noisy, weights))

    def _repeated(self, ask: Callable[[], Communities]) -> Communities:
        found = ask()
        if not self._is_repeatable:
            first, second = membership_of(found), membership_of(ask())
            if first.shape != second.shape or (first != second).nnz:
                raise InputError(
                    f"the detector {self._job.detector.name} gave two different answers on one graph, and "
                    "vote and margin prove nothing unless it repeats itself. Fix its random seed in each "
                    "call, use a built-in detector with --backend cpu, or use --method smoothing."
                )
        return found


def _victims_links(job: Job) -> csr_array:
    edges = (ends for _, ends in job.fixed.pairs.ends_in_slices(job.clean))
    return links_of(job.victims.nodes, job.fixed.node_count, edges)
