"""Clusters noisy graphs with cuGraph, one call each.

Graphs packed into one call would share its stopping tests, and so depend on each other (soundness rule 3).
"""

import cudf
import cupy
import numpy as np
import pylibcugraph

from gpucert.backends.cugraph.edge_lists import EdgeLists
from gpucert.backends.gpu.memory import DeviceArray, upload
from gpucert.backends.gpu.sampler import Batch
from gpucert.core.arrays import Int32
from gpucert.core.detector import Detector
from gpucert.core.sets import NodeSets
from gpucert.core.shuffle import shuffled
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
        # cuGraph's Louvain takes no seed, but its ties go by vertex number (soundness rule 5).
        self._number = shuffled(fixed.node_count, detector.seed, "vertices")
        self._edge_lists = EdgeLists(fixed, self._number)
        self._vertices = cupy.arange(fixed.node_count, dtype=np.int32)
        self._handle = pylibcugraph.ResourceHandle()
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
        for edges in self._edge_lists.of(batch):
            labels = self._cluster(edges)
            # A set is together when no member, from its first to its last, strays from the first.
            strays = cupy.cumsum(labels[self._members] != labels[self._leaders])
            counts += strays[self._firsts] == strays[self._lasts]
        return counts

    def labels(self, batch: Batch) -> Int32:
        (edges,) = self._edge_lists.of(batch)
        return cupy.asnumpy(self._cluster(edges))[self._number]

    def release(self) -> None:
        """Nothing outlives a batch."""

    def _cluster(self, edges: cudf.DataFrame | None) -> DeviceArray:
        if edges is None:  # cuGraph would divide by a total weight of zero
            return self._vertices
        vertices, clusters, _ = self._detect(self._graph(edges))
        cupy.cuda.runtime.deviceSynchronize()
        if len(vertices) != len(self._vertices):
            raise GpucertError(
                f"cuGraph labelled {len(vertices):,} of {len(self._vertices):,} nodes. Use --backend cpu."
            )
        labels = cupy.empty(len(vertices), np.int32)
        labels[vertices] = clusters  # its rows come in no promised order
        return labels

    def _graph(self, edges: cudf.DataFrame) -> pylibcugraph.SGGraph:
        """The list is already symmetric and simple, so the checks of `cugraph.Graph` are passed by."""
        if len(edges) > _MOST_ENTRIES:
            raise InputError(
                f"a noisy graph with {len(edges) // 2:,} edges is too large for cuGraph. Use less noise."
            )
        weights = cupy.ones(len(edges), np.float64)  # float32 rounds modularity by as much as _THRESHOLD
        cupy.cuda.runtime.deviceSynchronize()  # cuGraph has a stream of its own, and ignores an array's
        return pylibcugraph.SGGraph(
            resource_handle=self._handle,
            graph_properties=pylibcugraph.GraphProperties(is_symmetric=True, is_multigraph=False),
            src_or_offset_array=edges["source"],
            dst_or_index_array=edges["target"],
            weight_array=weights,
            vertices_array=self._vertices,  # or isolated nodes would be dropped
            renumber=False,
        )

    def _detect(self, graph: pylibcugraph.SGGraph) -> tuple[DeviceArray, DeviceArray, float]:
        common = {
            "resource_handle": self._handle,
            "graph": graph,
            "max_level": _MAX_LEVEL,
            "resolution": self._detector.resolution,
            "do_expensive_check": False,
        }
        if self._detector.name == "leiden":
            return pylibcugraph.leiden(random_state=self._detector.seed, theta=_THETA, **common)
        return pylibcugraph.louvain(threshold=_THRESHOLD, **common)
