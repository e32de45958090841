"""Louvain on one weighted graph, outside any sampling."""

import numpy as np

from gpucert.core.arrays import Floats, Int32
from gpucert.core.detector import Detector
from gpucert.core.graph import Graph
from gpucert.core.threat import FixedGraph, Threat
from gpucert.detectors.louvain.prepare import in_keyed_order
from gpucert.detectors.louvain.runner import Runner


def weighted_louvain(graph: Graph, weights: Floats, detector: Detector) -> Int32:
    """Labels from 0 up, at the detector's resolution and in its vertex order. Weight 0 means no edge."""
    # With every node in a pair, no leaf is folded: that pays only over many samples.
    pairs, kept = Threat("anywhere", graph.node_count, np.zeros(0, np.int32)).pairs, weights > 0
    fixed = FixedGraph(graph.node_count, graph.edges[kept], pairs, graph.digests, weights[kept])
    model, number, _ = in_keyed_order(fixed, detector)
    return Runner(model).of_fixed_graph()[0][number]
