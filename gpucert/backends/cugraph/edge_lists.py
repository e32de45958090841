"""Noisy graphs as cuDF edge lists."""

from collections.abc import Iterator
from typing import NamedTuple

import cudf
import cupy
import numpy as np

from gpucert.backends.cugraph.weights import as_whole_numbers
from gpucert.backends.gpu.memory import DeviceArray, upload
from gpucert.backends.gpu.sampler import Batch
from gpucert.core.arrays import Int32
from gpucert.core.threat import FixedGraph


class EdgeList(NamedTuple):
    """A graph for cuGraph. Vertex v of `frame` is the node with the number ``nodes[v]``."""

    frame: cudf.DataFrame
    nodes: DeviceArray


class _Edges(NamedTuple):
    """Each edge once."""

    one: DeviceArray
    other: DeviceArray
    weights: DeviceArray | None


class EdgeLists:
    """Lists the fixed edges, then the noisy ones by pair index, each in both directions.

    So a list does not show which of its edges were kept and which were added (soundness rule 1).
    """

    def __init__(self, fixed: FixedGraph, number: Int32, *, keep_isolated: bool) -> None:
        self._pairs = upload(fixed.pairs.renumbered(number))
        one, other = number[fixed.edges].T
        self._fixed = upload(_Edges(one, other, fixed.weights))
        always_listed = np.full(fixed.node_count, keep_isolated)
        always_listed[one] = always_listed[other] = True
        self._always_listed = upload(always_listed)

    def of(self, batch: Batch) -> Iterator[EdgeList | None]:
        """One list for each state, or None where the graph has no edge at all."""
        heads, partners = self._ends(batch.pairs)
        for state in batch.slices():
            weights = None if batch.weights is None else batch.weights[state]
            yield self._joined(_Edges(heads[state], partners[state], weights))

    def _ends(self, indices: DeviceArray) -> tuple[DeviceArray, DeviceArray]:
        pairs = self._pairs
        rows = cupy.searchsorted(pairs.starts, indices, side="right") - 1
        return pairs.heads[rows], pairs.partners[indices + pairs.shifts[rows]]

    def _joined(self, noisy: _Edges) -> EdgeList | None:
        parts = [part for part in (self._fixed, noisy) if len(part.one)]
        if not parts:
            return None
        nodes, vertex = self._vertices(noisy)
        frames = []
        for part, weights in zip(parts, _weights(parts), strict=True):
            one, other = vertex[part.one], vertex[part.other]
            frames += [
                cudf.DataFrame({"source": source, "target": target, "weight": weights})
                for source, target in ((one, other), (other, one))
            ]
        return EdgeList(cudf.concat(frames, ignore_index=True), nodes)

    def _vertices(self, noisy: _Edges) -> tuple[DeviceArray, DeviceArray]:
        """The nodes that cuGraph is shown, in order, and the place of each among them.

        The least gain for which it moves a vertex depends on the number of vertices, so it must
        not see a node without edges (soundness rule 2).
        """
        listed = self._always_listed.copy()
        listed[noisy.one] = listed[noisy.other] = np.True_
        nodes = cupy.flatnonzero(listed).astype(np.int32)
        vertex = cupy.empty(len(listed), np.int32)
        vertex[nodes] = cupy.arange(len(nodes), dtype=np.int32)
        return nodes, vertex


def _weights(parts: list[_Edges]) -> list[DeviceArray]:
    """In float64, as float32 rounds modularity by as much as the gain at which a level stops."""
    if parts[0].weights is None:
        return [cupy.ones(len(part.one), np.float64) for part in parts]
    return as_whole_numbers([part.weights for part in parts])
