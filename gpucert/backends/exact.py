"""What the exact methods need around any back end's engine."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from gpucert.core.arrays import Floats, Int64
from gpucert.core.draws import Subgraphs
from gpucert.core.job import Job
from gpucert.detectors.communities import Communities, together
from gpucert.detectors.joining import joined, links_of, membership_of
from gpucert.errors import InputError


class ExactEngine:
    """Asks a detector twice unless it `is_repeatable`, and lets outsiders join a sample's communities."""

    def __init__(self, inner: Any, job: Job, draw: Subgraphs, *, is_repeatable: bool) -> None:
        self._inner, self._job, self._draw, self._is_repeatable = inner, job, draw, is_repeatable
        self._links = None if draw.of_node is None else _joiners_links(job)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._inner, name)

    def count(self, samples: range) -> Int64:
        if self._is_repeatable and self._links is None:
            return self._inner.count(samples)
        counts = np.zeros(len(self._job.victims), np.int64)
        for sample in samples:
            counts += together(self._job.victims, self.communities(sample))
        return counts

    def communities(self, sample: int) -> Communities:
        """Of the nodes outside the sample, only the victims have joined, unless the job says otherwise."""
        found = self._repeated(lambda: self._inner.communities(sample))
        return found if self._links is None else joined(found, self._draw.inside(sample), self._links)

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


def _joiners_links(job: Job) -> csr_array:
    count = job.fixed.node_count
    edges = (ends for _, ends in job.fixed.pairs.ends_in_slices(job.clean))
    return links_of(
        np.arange(count, dtype=np.int32) if job.labels_everyone else job.victims.nodes, count, edges
    )
