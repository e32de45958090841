from dataclasses import replace
from functools import partial

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gpucert.backends.functions import FunctionEngine
from gpucert.core.detector import Detector
from gpucert.core.draws import Parts
from gpucert.core.graph import Graph
from gpucert.core.job import Job
from gpucert.core.sets import NodeSets
from gpucert.core.threat import Threat
from gpucert.detectors.communities import together
from gpucert.detectors.igraph_leiden import leiden


def engine_for(function, node_count, edges, weights=None, parts=None, attackers=(0, 1), **options):
    graph = Graph.build(range(node_count), *np.array(edges, int).reshape(-1, 2).T)
    graph = replace(graph, weights=None if weights is None else np.array(weights, float))
    split = Threat("touching", node_count, np.array(attackers, np.int32)).split(graph)
    draw = Parts(3, np.array(parts or [0] * len(split.clean), np.int16))
    job = Job(*split, draw, Detector("mine", function=function), NodeSets.of([[0, 1]]), **options)
    return FunctionEngine(job, function), job


def recorder(seen):
    def record(adjacency):
        assert adjacency.has_canonical_format
        seen.append(adjacency.toarray().tolist())
        return [0] * adjacency.shape[0]

    return record


def test_a_sample_keeps_its_part_with_the_weights():
    seen = []
    engine, _ = engine_for(recorder(seen), 4, [(0, 1), (1, 2), (2, 3)], [5, 1e-300, 1e300], parts=[0, 1])
    engine.communities(1)
    assert seen == [[[0, 0, 0, 0], [0, 0, 1e-300, 0], [0, 1e-300, 0, 1e300], [0, 0, 1e300, 0]]]


def test_given_weights_replace_the_inputs():
    seen = []
    engine, job = engine_for(recorder(seen), 3, [(0, 1), (1, 2)], [5, 6])
    engine.cluster(job.clean, np.array([7.0, 8.0]))
    assert seen == [[[0, 7, 0], [7, 0, 8], [0, 8, 0]]]


@given(st.sets(st.tuples(st.integers(0, 8), st.integers(0, 8)).filter(lambda edge: edge[0] < edge[1])))
def test_isolated_nodes_can_be_hidden_from_the_function(edges):
    seen, graph = [], nx.Graph(list(edges))
    engine, _ = engine_for(recorder(seen), 9, list(edges), omit_isolated=True)
    labels = engine.communities(0)
    assert seen == ([nx.to_numpy_array(graph, sorted(graph)).tolist()] if edges else [])
    for node in range(9):
        assert set(np.flatnonzero(labels == labels[node])) == (set(graph) if node in graph else {node})


def test_overlapping_communities_return_to_their_nodes_beside_hidden_ones():
    engine, _ = engine_for(lambda adjacency: [{0, 1}, {1, 2}], 5, [(1, 3), (3, 4)], omit_isolated=True)
    sets = NodeSets.of([[1, 3], [3, 4], [1, 4], [0, 1], [0, 2]])
    assert together(sets, engine.communities(0)).tolist() == [True, True, False, False, False]


@pytest.mark.parametrize("scale", [1e-300, 1, 1e306])
@pytest.mark.parametrize(("weights", "partner"), [([90, 1, 1, 90], 1), ([1, 90, 90, 1], 3)])
def test_igraphs_leiden_follows_weights_of_any_scale(weights, partner, scale):
    pytest.importorskip("igraph")
    square = [(0, 1), (0, 3), (1, 2), (2, 3)]
    engine, _ = engine_for(partial(leiden, resolution=1, seed=0), 4, square, np.multiply(weights, scale))
    labels = engine.communities(0)
    assert np.flatnonzero(labels == labels[0]).tolist() == [0, partner]
