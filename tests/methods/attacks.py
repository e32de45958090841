"""Every attack on a tiny graph, with each attacked graph rebuilt from its edge list."""

import warnings
from itertools import combinations

import networkx as nx
import numpy as np
from hypothesis import strategies as st

import gpucert

NEW_ACCOUNTS = ["0new", "n2x"]  # they sort before and between the others
WEIGHTS = [1e-300, 0.01, 1.0, 3.0, 1e300]


def components(adjacency):
    return nx.connected_components(nx.from_scipy_sparse_array(adjacency))


def by_position(adjacency):
    """It would betray any node that it should not have been shown."""
    return np.random.default_rng([adjacency.shape[0], *adjacency.indices]).integers(
        2, size=adjacency.shape[0]
    )


def certified(edges, sets, named=(), **settings):
    """`edges` maps pairs to weights, or to None. Only named nodes survive without an edge."""
    weighted = any(weight is not None for weight in edges.values())
    rows = [(*sorted(pair), weight) if weighted else sorted(pair) for pair, weight in edges.items()]
    nodes = {*named, *(node for members in sets for node in members)}
    graph = nx.Graph()
    graph.add_nodes_from(nodes)
    (graph.add_weighted_edges_from if weighted else graph.add_edges_from)(rows)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", gpucert.GpucertWarning)
        read = gpucert.read_graph(graph, weight="weight" if weighted else None)
        return gpucert.certify(read, sets, backend="cpu", jobs=1, **settings).results


def flipped(edges, pairs, weight=None):
    return {pair: own for pair, own in edges.items() if pair not in pairs} | {
        pair: weight for pair in pairs if pair not in edges
    }


def attacks(pairs, most):
    return (set(chosen) for size in range(1, most + 1) for chosen in combinations(pairs, size))


def all_pairs(nodes):
    return [frozenset(pair) for pair in combinations(nodes, 2)]


def random_graph(seed, nodes, density, weighted=False):
    random, names = np.random.default_rng(seed), [f"n{node}" for node in range(nodes)]
    chosen = [pair for pair in all_pairs(names) if random.random() < density]
    return names, {pair: float(random.choice(WEIGHTS)) if weighted else None for pair in chosen}


seeds = st.integers(0, 2**32)
