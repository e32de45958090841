"""pylibcugraph. Its rows come back shuffled, and its clusters under arbitrary numbers."""

import numpy as np
from scipy.sparse import coo_array

from tests.standins.arrays import allocate, contiguous
from tests.standins.machine import machine, require, stands_for
from tests.standins.sweeps import sweeping_louvain

__version__ = "26.10.00"


class ResourceHandle:
    @stands_for("pylibcugraph.ResourceHandle.__init__")
    def __init__(self):
        self._resource = machine.resource  # it may keep scratch memory


class GraphProperties:
    @stands_for("pylibcugraph.GraphProperties.__init__")
    def __init__(self, is_symmetric, is_multigraph):
        self.is_simple_undirected = is_symmetric and not is_multigraph


class SGGraph:
    @stands_for("pylibcugraph.SGGraph.__init__")
    def __init__(
        self,
        resource_handle,
        graph_properties,
        src_or_offset_array,
        dst_or_index_array,
        weight_array,
        vertices_array,
        renumber,
    ):
        require(not machine.busy, "cuGraph's stream would not wait for the arrays")
        require(isinstance(resource_handle, ResourceHandle), "that is no handle")
        require(graph_properties.is_simple_undirected, "Louvain needs a symmetric graph")
        sources, targets, vertices = (
            contiguous(array, np.int32) for array in (src_or_offset_array, dst_or_index_array, vertices_array)
        )
        weights = contiguous(weight_array, np.float64)
        require(len(sources) == len(targets) == len(weights), "the arrays differ in length")
        require(renumber or np.array_equal(vertices, np.arange(len(vertices))), "vertices must be 0..V-1")
        require(((weights > 0) & (weights < 1e100)).all(), "a weight would vanish, or its square overflow")
        self.adjacency = coo_array((weights, (sources, targets)), shape=(len(vertices),) * 2).tocsr()
        require(self.adjacency.nnz == len(sources), "an edge is listed twice")
        require((self.adjacency != self.adjacency.T).nnz == 0, "an edge goes one way only")
        require(not self.adjacency.diagonal().any(), "a loop would count half")
        self.handle, self.edge_list = resource_handle, (sources.copy(), targets.copy(), weights.copy())


def _cluster(handle, graph, resolution):
    require(handle is graph.handle, "the graph belongs to another handle")
    require(graph.adjacency.nnz > 0, "without edges, modularity is NaN")
    machine.graphs.append(graph.edge_list)
    labels = (machine.detector or sweeping_louvain)(graph.adjacency, resolution)
    random = np.random.default_rng(len(machine.graphs))
    rows, names = random.permutation(len(labels)), random.permutation(len(labels))
    return allocate(rows.astype(np.int32)), allocate(names[labels[rows]].astype(np.int32)), 0.0


@stands_for("pylibcugraph.louvain")
def louvain(resource_handle, graph, max_level, threshold, resolution, do_expensive_check):
    return _cluster(resource_handle, graph, resolution)


@stands_for("pylibcugraph.leiden")
def leiden(resource_handle, random_state, graph, max_level, resolution, theta, do_expensive_check):
    require(isinstance(random_state, int), "without a seed, the clock gives one")
    return _cluster(resource_handle, graph, resolution)
