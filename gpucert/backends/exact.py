"""What the exact methods need around any back end's engine."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, TypeAlias

import numpy as np
from scipy.sparse import csr_array

from gpucert.core.advice import advice
from gpucert.core.arrays import Floats, Int64
from gpucert.core.draws import Subgraphs
from gpucert.core.job import Job
from gpucert.detectors.communities import Communities, together
from gpucert.detectors.joining import joined, links_of, membership_of
from gpucert.errors import GpucertError, InputError

Ask: TypeAlias = Callable[[], Communities]


class ExactEngine:
    """Lets outsiders join a sample's communities, and checks a detector unless it `is_repeatable`.

    Such a detector is asked about each graph twice, which exposes a random one. It is then asked about
    its first graph again, which exposes one that remembers. That happens before an answer is passed
    on, so each worker checks its own copy, and a checkpoint saves nothing unchecked.

    Where the samples are nearly alike, remembering them hardly changes the answer on the first. So the
    detector is also asked, before and after, about a sparse graph on the first sample's nodes.
    """

    def __init__(self, inner: Any, job: Job, draw: Subgraphs, *, is_repeatable: bool) -> None:
        self._inner, self._job, self._draw, self._is_repeatable = inner, job, draw, is_repeatable
        self._links = None if draw.of_node is None else _joiners_links(job)
        self._first: tuple[Ask, Communities] | None = None
        self._sparse: tuple[Ask, Communities] | None = None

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
        if not self._is_repeatable and self._first is None and self._draw.are_alike:
            self._sparse = self._thinned(sample)
        found = self._checked(lambda: self._inner.communities(sample), self._draw.sizes[sample])
        return found if self._links is None else joined(found, self._draw.inside(sample), self._links)

    def cluster(self, noisy: Int64, weights: Floats | None = None) -> Communities:
        return self._checked(lambda: self._inner.cluster(noisy, weights), len(noisy))

    def _thinned(self, sample: int) -> tuple[Ask, Communities] | None:
        """The sample with one attackable edge at each node, and the answer on it.

        None if the detector cannot cope with so sparse a graph, which it does not have to.
        """
        edges = self._job.clean[self._draw.kept(sample)[self._draw.of_edge]]
        edges = np.random.default_rng(0).permutation(edges)  # in order, they would form a few large stars
        firsts = np.unique(self._job.fixed.pairs.ends(edges), return_index=True)[1] // 2
        ask = partial(self._inner.cluster, np.unique(edges[firsts]), None)
        with suppress(GpucertError):
            if len(edges) and _are_equal(found := ask(), ask()):
                return ask, found
        return None

    def _checked(self, ask: Ask, attackable_edges: int) -> Communities:
        found = ask()
        if self._is_repeatable:
            return found
        name = self._job.detector.name
        if not _are_equal(found, ask()):
            raise InputError(
                f"the detector {name} gave two different answers on one graph, and the exact methods prove "
                "nothing unless it repeats itself. Fix its random seed in each call, use a built-in "
                f"detector with {advice(backend='cpu')}, or use {advice(method='smoothing')}."
            )
        if self._first is None:
            if attackable_edges or len(self._job.fixed.edges):  # one without edges may never reach it
                self._first = ask, found
        elif not all(_are_equal(then, again()) for again, then in filter(None, [self._first, self._sparse])):
            raise InputError(
                f"the detector {name} gave two different answers on one graph, before and after it "
                "saw others. No method proves anything about a detector that remembers earlier graphs. "
                "Make it start afresh in each call, or use a built-in detector."
            )
        return found


def fingerprint(found: Communities) -> Int64:
    """It is the same for the same communities, whatever their numbers."""
    membership = membership_of(found)
    content = np.concatenate([membership.indptr, membership.indices]).astype("<i8")
    return np.frombuffer(hashlib.sha256(content.tobytes()).digest(), "<i4").astype(np.int64)


def _are_equal(one: Communities, other: Communities) -> bool:
    first, second = membership_of(one), membership_of(other)
    return first.shape == second.shape and not (first != second).nnz


def _joiners_links(job: Job) -> csr_array:
    count = job.fixed.node_count
    edges = (ends for _, ends in job.fixed.pairs.ends_in_slices(job.clean))
    return links_of(
        np.arange(count, dtype=np.int32) if job.labels_everyone else job.victims.nodes, count, edges
    )
