"""Runs a Python function as the detector."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.sparse import coo_array, csr_array

from gpucert.core.advice import setting
from gpucert.core.arrays import Bools, Floats, Int32, Int64
from gpucert.core.detector import GRAPH_KINDS
from gpucert.core.job import Job
from gpucert.detectors.adapter import Adapter
from gpucert.detectors.communities import Communities, interpret, together, with_lone_nodes
from gpucert.detectors.graphs import TITLES
from gpucert.errors import GpucertError, InputError
from gpucert.sampling.cpu import Sampler


class FunctionEngine:
    """Hands each noisy graph to a Python function, as a fresh matrix in canonical order."""

    def __init__(self, job: Job, function: Callable[[csr_array], Any]) -> None:
        self._job, self._function, self._sampler = job, function, Sampler(job)
        self._hint = ""
        if isinstance(function, Adapter) and function.is_own:
            others = " or ".join(kind for kind in GRAPH_KINDS if kind != function.graph)
            self._hint = (
                f"\nIt was given {TITLES[function.graph]}. If it wants another kind, set "
                f"{setting('detector_graph')} to {others}."
            )
        self._fixed_part = self._symmetric(job.fixed.edges, job.fixed.weights)

    def _symmetric(self, edges: Int32, weights: Floats | None) -> csr_array:
        values = np.ones(2 * len(edges)) if weights is None else np.repeat(weights, 2)
        entries = values, (edges.ravel(), edges[:, ::-1].ravel())
        return coo_array(entries, shape=(self._job.fixed.node_count,) * 2).tocsr()

    def count(self, samples: range) -> Int64:
        counts = np.zeros(len(self._job.victims), np.int64)
        for sample in samples:
            counts += together(self._job.victims, self.communities(sample))
        return counts

    def communities(self, sample: int) -> Communities:
        return self.cluster(self._sampler.draw(sample))

    def cluster(self, noisy: Int64, weights: Floats | None = None) -> Communities:
        job = self._job
        weights = job.weights_in(noisy) if weights is None else weights
        adjacency = self._fixed_part + self._symmetric(job.fixed.pairs.ends(noisy), weights)
        adjacency.sort_indices()
        if not job.omit_isolated:
            return self._ask(adjacency)
        linked = np.diff(adjacency.indptr) > 0
        if not linked.any():
            return np.arange(len(linked), dtype=np.int32)
        return with_lone_nodes(self._ask(_among(adjacency, linked)), linked)

    def _ask(self, adjacency: csr_array) -> Communities:
        name, node_count = self._job.detector.name, adjacency.shape[0]
        try:
            answer = self._function(adjacency)
        except (Exception, SystemExit) as error:
            raise GpucertError(
                f"the detector {name} raised {type(error).__name__}: {error}{self._hint}"
            ) from error
        try:
            communities = interpret(answer, node_count)
        except (ValueError, TypeError) as error:
            raise InputError(
                f"the detector {name} must return one label per node or a collection of node-index sets, "
                f"but it returned {error}.{self._hint}"
            ) from None
        self._hint = ""  # it has understood a graph
        return communities

    def preferred_batch(self) -> int:
        return 1


def _among(adjacency: csr_array, linked: Bools) -> csr_array:
    """The matrix without its empty rows and columns."""
    number = (np.cumsum(linked) - 1).astype(adjacency.indices.dtype)
    starts = adjacency.indptr[np.append(linked, True)]
    return csr_array((adjacency.data, number[adjacency.indices], starts), shape=(len(starts) - 1,) * 2)
