"""One sample as a user would write it on each peer library: copy the fixed graph, add edges, cluster."""

import random
from collections.abc import Callable

import igraph
import networkit
import numpy as np
from scipy.sparse import csr_matrix
from sknetwork.clustering import Louvain

from gpucert.core.arrays import Int32
from gpucert.core.threat import FixedGraph

Cluster = Callable[[Int32, int], np.ndarray]  # the noisy attackable edges and a seed, to labels


def on_igraph(fixed: FixedGraph, algorithm: Callable = igraph.Graph.community_multilevel) -> Cluster:
    base = igraph.Graph(fixed.node_count, fixed.edges.astype(np.int64))

    def cluster(added: Int32, seed: int) -> np.ndarray:
        random.seed(seed)
        graph = base.copy()
        graph.add_edges(added.tolist())
        return np.array(algorithm(graph).membership)

    return cluster


def on_igraph_leiden(fixed: FixedGraph) -> Cluster:
    return on_igraph(fixed, lambda graph: graph.community_leiden("modularity", n_iterations=2))


def on_networkit(fixed: FixedGraph) -> Cluster:
    networkit.setNumberOfThreads(1)
    base = networkit.Graph(fixed.node_count)
    base.addEdges(tuple(fixed.edges.T.astype(np.uint64, order="C")))

    def cluster(added: Int32, seed: int) -> np.ndarray:
        networkit.setSeed(seed, False)
        graph = networkit.Graph(base)
        graph.addEdges(tuple(added.T.astype(np.uint64, order="C")))
        return np.array(networkit.community.PLM(graph).run().getPartition().getVector())

    return cluster


def on_scikit_network(fixed: FixedGraph) -> Cluster:
    def symmetric(edges: Int32) -> csr_matrix:
        entries = np.ones(edges.size), (edges.ravel(), edges[:, ::-1].ravel())
        return csr_matrix(entries, shape=(fixed.node_count,) * 2)

    base = symmetric(fixed.edges)
    louvain = Louvain(modularity="newman", return_probs=False, return_aggregate=False)
    return lambda added, seed: louvain.fit_predict(base + symmetric(added))


PEERS = {
    "igraph": on_igraph,
    "PLM": on_networkit,
    "scikit-network": on_scikit_network,
    "igraph Leiden": on_igraph_leiden,
}
