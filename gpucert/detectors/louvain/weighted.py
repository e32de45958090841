"""Louvain on one weighted graph, outside any sampling."""

import numpy as np

from gpucert.core.arrays import Int32
from gpucert.core.detector import Detector
from gpucert.core.threat import FixedGraph, Threat
from gpucert.detectors.louvain.prepare import adjacency, prepare
from gpucert.detectors.louvain.runner import Runner


def weighted_louvain(node_count: int, edges: Int32, weights: Int32, detector: Detector) -> Int32:
    """Labels from 0 up, at the detector's resolution and in its vertex order."""
    no_pairs = Threat("among", node_count, np.zeros(0, np.int32)).pairs
    no_edges = FixedGraph(node_count, edges[:0], no_pairs, np.arange(node_count, dtype=np.uint64))
    model, number = prepare(no_edges, Detector("louvain", detector.resolution, detector.seed))
    ends, weights = number[edges[weights > 0]], weights[weights > 0]
    model = model._replace(
        graph=adjacency(ends, node_count, weights),
        volumes=np.bincount(ends.ravel(), np.repeat(weights, 2), node_count).astype(np.int32),
        objective=model.objective._replace(volume=2 * int(weights.sum())),
    )
    return Runner(model).labels(np.zeros(0, np.int64))[number]
