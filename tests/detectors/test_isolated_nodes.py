"""Soundness rule 2: to a built-in detector, a node without edges and an absent one are the same."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gpucert
from gpucert.api.planning import method_for
from gpucert.api.settings import Settings
from gpucert.backends import cpu
from gpucert.core.graph import Graph
from gpucert.studies.consensus import consensus
from tests.graphs import KARATE, KERNELS, graph_of, job_of, planted, small_graphs, threats

every = pytest.mark.parametrize("detector", KERNELS)


def spread(graph):
    """Named 1, 3, 5 and so on, so that other names fit anywhere between."""
    return Graph.build(range(1, 2 * graph.node_count, 2), *graph.edges.T)


def with_loners(graph, loners):
    return replace(Graph.build([*graph.names, *loners], *graph.edges.T), weights=graph.weights)


def by_first_member(labels):
    _, first, inverse = np.unique(labels, return_index=True, return_inverse=True)
    return first[inverse]


def assert_blind(graph, loners, edges=None, **settings):
    """`edges` are the attackable ones of the sample; by default a third of the input's are missing."""
    larger = with_loners(graph, loners)
    position = np.array([larger.numbers[name] for name in graph.names], np.int32)
    job, larger_job = job_of(graph, **settings), job_of(larger, **settings)
    noisy = np.delete(job.clean, np.s_[::3]) if edges is None else edges(job)
    ends = position[job.fixed.pairs.ends(noisy)]
    same = method_for(larger, Settings(**settings)).threat.index_of(ends)
    labels, more = cpu.start(job).cluster(noisy), cpu.start(larger_job).cluster(same)
    assert np.array_equal(by_first_member(labels), by_first_member(more[position]))
    assert len(np.unique(more)) == len(np.unique(labels)) + len(loners)


def renamed(threat):
    return {
        key: (2 * np.array(value) + 1).tolist() if isinstance(value, list) else value
        for key, value in threat.items()
    }


@every
@given(
    data=st.data(), graph=small_graphs(30), resolution=st.sampled_from([0.5, 1, 2]), weighted=st.booleans()
)
def test_nodes_without_edges_change_no_other_label(detector, data, graph, resolution, weighted):
    """The sample also links nodes that have no edge in the input, and strands some that have."""
    threat = renamed(data.draw(threats(graph, anywhere=detector != "warm-louvain")))
    names = st.integers(0, graph.node_count).map(lambda half: 2 * half) | st.sampled_from(["!", "a", "zz"])
    loners = data.draw(st.lists(names, min_size=1, unique=True))
    random = np.random.default_rng(data.draw(st.integers(0, 1000)))
    graph = spread(graph)
    if weighted:
        graph = replace(graph, weights=random.lognormal(0, 2, len(graph.edges)))

    def edges(job):
        return np.union1d(job.clean[::2], random.integers(job.fixed.pairs.size, size=5))

    assert_blind(graph, loners, edges, detector=detector, resolution=resolution, **threat)


@every
@pytest.mark.parametrize("reach", ["among", "all"])
def test_they_move_no_node_of_a_large_cluster_to_another_band(detector, reach):
    graph = spread(planted(5, 300, 0.055, 0.025))
    attackers = list(range(1, 3000, 100))
    assert_blind(graph, range(0, 2000, 2), detector=detector, attackers=attackers, reach=reach)


@pytest.mark.parametrize(
    ("detector", "linked", "threat"),
    [
        ("louvain", 480_000, {"anywhere": True}),
        ("louvain", 520_000, {"anywhere": True}),
        *(
            (name, linked, {"attackers": [1, 3], "reach": "all"})
            for name in KERNELS[1:]
            for linked in (480_000, 520_000)
        ),
    ],
)
def test_they_count_toward_neither_the_size_for_blocks_nor_a_block(detector, linked, threat):
    """Blocks begin above 500,000 nodes, which the smaller graph passes only with its loners."""
    nodes, random = np.arange(linked), np.random.default_rng(0)
    edges = np.column_stack(
        [np.tile(nodes, 2), (np.tile(nodes, 2) + random.integers(1, 9, 2 * linked)) % linked]
    )
    assert_blind(spread(graph_of(linked, edges)), range(0, 900_000, 20), detector=detector, **threat)


@every
def test_a_deletion_that_takes_a_node_out_of_the_edge_list_reverses_no_verdict(detector):
    edges = [*((one + 1, other + 1) for one, other in KARATE), (35, 36), (36, 37), (0, 35)]
    settings = {"attackers": [35, 36, 37], "reach": "all", "samples": 500, "seed": 1, "backend": "cpu"}
    sets = [(1, node) for node in range(2, 35)]
    before, after = (
        gpucert.certify(each, sets, detector=detector, **settings) for each in (edges, edges[:-1])
    )
    covered = [pair for pair in zip(before.results, after.results, strict=True) if pair[0].radius]
    assert ("1", "10") in [tuple(map(str, first.nodes)) for first, _ in covered]
    assert all(first.verdict == second.verdict for first, second in covered)


def test_the_consensus_ignores_them_too():
    graph = spread(gpucert.read_graph(nx.gnm_random_graph(200, 600, seed=0)))
    larger, agreement = with_loners(graph, range(0, 100, 2)), np.random.default_rng(0).random(600)
    detector = job_of(graph, anywhere=True).detector
    labels, more = (consensus(each, agreement, detector) for each in (graph, larger))
    position = [larger.numbers[name] for name in graph.names]
    assert np.array_equal(by_first_member(labels), by_first_member(more[position]))
