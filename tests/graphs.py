"""Small graphs and jobs that many tests share."""

import networkx as nx
import numpy as np
from hypothesis import strategies as st

from gpucert import read_graph
from gpucert.api.planning import method_for
from gpucert.api.settings import Settings
from gpucert.core.graph import Graph
from gpucert.core.sets import NodeSets

KERNELS = ["louvain", "warm-louvain", "leiden"]
KARATE = list(nx.karate_club_graph().edges)
ATTACKERS = [2, 8, 9, 13, 19, 30]
VICTIMS = [(0, 1), (0, 33), (8, 33), (0, 19), (9, 33), (2, 9, 13)]


def graph_of(node_count, edges):
    edges = np.array(edges if isinstance(edges, np.ndarray) else list(edges), int).reshape(-1, 2)
    return Graph.build(range(node_count), edges[:, 0], edges[:, 1])


def planted(groups=6, size=20, inside=0.4, outside=0.02, seed=0):
    return read_graph(nx.planted_partition_graph(groups, size, inside, outside, seed=seed))


def job_of(graph, victims=((0, 1),), seed=1, **settings):
    return method_for(read_graph(graph), Settings(**settings)).job(NodeSets.of(victims), seed)


def noisy_edges(job, noisy):
    return np.concatenate([job.fixed.edges, job.fixed.pairs.ends(noisy)])


def as_groups(labels):
    return {frozenset(np.flatnonzero(labels == label).tolist()) for label in np.unique(labels)}


def write_lines(path, rows):
    path.write_text("".join(" ".join(map(str, np.atleast_1d(row))) + "\n" for row in rows))
    return path


@st.composite
def small_graphs(draw, most_nodes=14):
    count = draw(st.integers(3, most_nodes))
    node = st.integers(0, count - 1)
    return graph_of(count, draw(st.lists(st.tuples(node, node), max_size=3 * count)))


@st.composite
def threats(draw, graph, anywhere=True):
    """The keywords of one threat of any kind."""
    node = st.integers(0, graph.node_count - 1)
    attackers = st.lists(node, min_size=2, unique=True)
    pairs = st.lists(st.lists(node, min_size=2, max_size=2, unique=True), min_size=1)
    kinds = [
        {"attackers": attackers},
        {"attackers": attackers, "reach": st.just("all")},
        {"attacker_pairs": pairs},
    ]
    return draw(st.one_of(map(st.fixed_dictionaries, kinds + [{"anywhere": st.just(True)}] * anywhere)))
