"""Generated graphs and victim sets to take timings on."""

import numpy as np

from gpucert.core.arrays import Int32
from gpucert.core.graph import Graph
from gpucert.core.sets import NodeSets


def planted_graph(nodes: int, edges: int, communities: int, seed: int = 0) -> tuple[Graph, Int32]:
    """Equal communities in shuffled order, with a fifth of about `edges` edges between them."""
    random = np.random.default_rng(seed)
    sources = random.integers(nodes, size=edges)
    size = nodes / communities
    inside = ((sources // size + random.random(edges)) * size).astype(np.int64) % nodes
    targets = np.where(random.random(edges) < 0.8, inside, random.integers(nodes, size=edges))
    number = random.permutation(nodes)
    labels = np.empty(nodes, np.int32)
    labels[number] = np.arange(nodes) // size
    return Graph.build(range(nodes), number[sources], number[targets]), labels


def million_edges() -> Graph:
    """200,000 nodes in communities of 20. Louvain takes about as long on it as on DBLP, a real graph."""
    graph, _ = planted_graph(200_000, 1_270_000, 10_000)  # a fifth of these are loops or repeats
    kept = np.random.default_rng(0).choice(len(graph.edges), 1_000_000, replace=False)
    return Graph(graph.names, graph.edges[np.sort(kept)])


def victim_pairs(graph: Graph, count: int) -> NodeSets:
    """Edges of the graph, drawn at random."""
    return NodeSets.of_rows(graph.edges[np.random.default_rng(0).integers(len(graph.edges), size=count)])
