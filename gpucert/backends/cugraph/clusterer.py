"""Clusters noisy graphs with cuGraph, one call each.

Graphs packed into one call would share its stopping tests, and so depend on each other (soundness rule 3).
"""

import cupy
import numpy as np
import pylibcugraph

from gpucert.backends.cugraph.edge_lists import EdgeList, EdgeLists
from gpucert.backends.cugraph.pool import pooled
from gpucert.backends.gpu.memory import DeviceArray, upload
from gpucert.backends.gpu.sampler import Batch
from gpucert.core.advice import advice
from gpucert.core.arrays import Int32
from gpucert.core.detector import Detector
from gpucert.core.sets import NodeSets
from gpucert.core.shuffle import keyed, shuffled
from gpucert.core.threat import FixedGraph
from gpucert.errors import GpucertError, InputError

_MAX_LEVEL, _THRESHOLD, _THETA = 100, 1e-7, 1.0  # the defaults of cugraph.louvain and cugraph.leiden
_MOST_ENTRIES = 2**31 - 2  # of a graph with int32 vertices
_CALL_BYTES_PER_EDGE, _CALL_BYTES_PER_NODE = 256, 128  # a guess: the list, the graph and its copies
_BYTES_PER_NOISY_EDGE = 32  # its two ends, and the indices that find them


class CugraphClusterer:
    largest_batch = 256  # enough to hide the sampler's launches
    is_parallel = False

    def __init__(self, fixed: FixedGraph, detector: Detector, victims: NodeSets) -> None:
        self._fixed, self._detector = fixed, detector
        self._number = _numbers(fixed, detector)
        self._edge_lists = EdgeLists(fixed, self._number, keep_isolated=detector.revision == 1)
        members, firsts, lasts = self._number[victims.nodes], victims.starts[:-1], victims.starts[1:] - 1
        leaders = np.repeat(members[firsts], np.diff(victims.starts))
        self._members, self._leaders, self._firsts, self._lasts = upload((members, leaders, firsts, lasts))

    def memory(self, noisy_edges: int) -> tuple[int, int]:
        edges, nodes = len(self._fixed.edges) + noisy_edges, self._fixed.node_count
        return (
            edges * _CALL_BYTES_PER_EDGE + nodes * _CALL_BYTES_PER_NODE,
            noisy_edges * _BYTES_PER_NOISY_EDGE,
        )

    def count(self, batch: Batch) -> DeviceArray:
        counts = cupy.zeros(len(self._firsts), np.int64)
        with pooled():
            handle = pylibcugraph.ResourceHandle()  # it may keep memory of the pool
            for edges in self._edge_lists.of(batch):
                labels = self._cluster(handle, edges)
                del edges  # or it would lie beside the next list
                # A set is together when no member, from its first to its last, strays from the first.
                strays = cupy.cumsum(labels[self._members] != labels[self._leaders])
                counts += strays[self._firsts] == strays[self._lasts]
        return counts

    def labels(self, batch: Batch) -> Int32:
        with pooled():
            (edges,) = self._edge_lists.of(batch)
            return cupy.asnumpy(self._cluster(pylibcugraph.ResourceHandle(), edges))[self._number]

    def release(self) -> None:
        """Nothing outlives a batch."""

    def _cluster(self, handle: pylibcugraph.ResourceHandle, edges: EdgeList | None) -> DeviceArray:
        """Labels by node number. A node that cuGraph is not shown keeps its own number, and so is alone."""
        labels = cupy.arange(self._fixed.node_count, dtype=np.int32)
        if edges is None:  # cuGraph would divide by a total weight of zero
            return labels
        vertices, clusters, _ = self._detect(handle, _graph(handle, edges))
        cupy.cuda.runtime.deviceSynchronize()
        nodes = edges.nodes
        if len(vertices) != len(nodes):
            raise GpucertError(
                f"cuGraph labelled {len(vertices):,} of {len(nodes):,} nodes. Use {advice(backend='cpu')}."
            )
        if cupy.asnumpy(clusters.max()) >= len(nodes):  # CuPy would wrap the index around, and merge two
            raise GpucertError(
                f"cuGraph numbered more clusters than there are nodes. Use {advice(backend='cpu')}."
            )
        labels[nodes[vertices]] = nodes[clusters]  # its rows come in no promised order
        return labels

    def _detect(
        self, handle: pylibcugraph.ResourceHandle, graph: pylibcugraph.SGGraph
    ) -> tuple[DeviceArray, DeviceArray, float]:
        common = {
            "resource_handle": handle,
            "graph": graph,
            "max_level": _MAX_LEVEL,
            "resolution": self._detector.resolution,
            "do_expensive_check": False,
        }
        if self._detector.name == "leiden":
            return pylibcugraph.leiden(random_state=self._detector.seed, theta=_THETA, **common)
        return pylibcugraph.louvain(threshold=_THRESHOLD, **common)


def _numbers(fixed: FixedGraph, detector: Detector) -> Int32:
    """cuGraph's Louvain takes no seed, but its ties go by vertex number (soundness rules 2 and 5)."""
    if detector.revision == 1:
        return shuffled(fixed.node_count, detector.seed, "vertices")
    number = np.empty(fixed.node_count, np.int32)
    order = np.argsort(keyed(fixed.digests, detector.seed, "vertices"), kind="stable")
    number[order] = np.arange(len(order))
    return number


def _graph(handle: pylibcugraph.ResourceHandle, edges: EdgeList) -> pylibcugraph.SGGraph:
    """The list is already symmetric and simple, so the checks of `cugraph.Graph` are passed by."""
    frame, vertices = edges.frame, cupy.arange(len(edges.nodes), dtype=np.int32)
    if len(frame) > _MOST_ENTRIES:
        raise InputError(
            f"a graph with {len(frame) // 2:,} edges is too large for cuGraph, whose limit is "
            f"{_MOST_ENTRIES // 2:,}."
        )
    cupy.cuda.runtime.deviceSynchronize()  # cuGraph has a stream of its own, and ignores an array's
    return pylibcugraph.SGGraph(
        resource_handle=handle,
        graph_properties=pylibcugraph.GraphProperties(is_symmetric=True, is_multigraph=False),
        src_or_offset_array=frame["source"],
        dst_or_index_array=frame["target"],
        weight_array=frame["weight"],
        vertices_array=vertices,
        renumber=False,
    )
