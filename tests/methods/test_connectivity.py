import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gpucert.methods.connectivity import components, edge_connectivity
from tests.methods.attacks import seeds


def links_in(graph, random):
    """Under random numbers and in random order, since both steer the search."""
    number = dict(zip(graph, random.permutation(len(graph)).tolist(), strict=True))
    links = [(number[node], {number[other] for other in graph[node]}) for node in graph]
    return dict(links[index] for index in random.permutation(len(links)))


def clumps(random):
    """Dense clumps and ring lattices with few edges between them: cuts lie below the least degree."""
    graph = nx.Graph()
    for _ in range(random.integers(1, 6)):
        size, seed = int(random.integers(7, 20)), int(random.integers(2**31))
        if random.random() < 0.5:
            clump = nx.gnp_random_graph(size, random.uniform(0.5, 1), seed)
        else:
            clump = nx.watts_strogatz_graph(size, 6, random.uniform(0, 0.2), seed)
        before, graph = len(graph), nx.disjoint_union(graph, clump)
        for _ in range(random.integers(1, 7) if before else 0):
            graph.add_edge(int(random.integers(before)), int(random.integers(before, len(graph))))
    return graph


def test_edge_connectivity_is_networkxs_where_a_cut_is_below_the_least_degree_and_where_none_is():
    random, below = np.random.default_rng(0), []
    for graph in filter(nx.is_connected, (clumps(random) for _ in range(300))):
        expected = nx.edge_connectivity(graph)
        assert [edge_connectivity(links_in(graph, random)) for _ in range(3)] == [expected] * 3
        below.append(expected < min(degree for _, degree in graph.degree))
    assert 0.2 < np.mean(below) < 0.8


@settings(max_examples=200)
@given(st.integers(2, 14), st.floats(0.1, 1), seeds)
def test_components_and_their_edge_connectivity_are_networkxs(size, density, seed):
    links = links_in(nx.gnp_random_graph(size, density, seed), np.random.default_rng(seed))
    graph, found = nx.Graph(links), components(links)
    assert sorted(map(sorted, found)) == sorted(map(sorted, nx.connected_components(graph)))
    for component in found:
        if len(component) > 1:
            inner = {node: links[node] for node in component}
            assert edge_connectivity(inner) == nx.edge_connectivity(graph.subgraph(component))


@pytest.mark.parametrize("bridges", [1, 3, 5, 6, 7])
def test_two_long_ring_lattices_are_as_strong_as_their_bridges_or_their_degree(bridges):
    lattice = nx.circulant_graph(1500, [1, 2, 3])
    graph = nx.disjoint_union(lattice, lattice)
    graph.add_edges_from((200 * bridge, 1500 + 170 * bridge) for bridge in range(bridges))
    assert edge_connectivity(links_in(graph, np.random.default_rng(bridges))) == min(bridges, 6)
