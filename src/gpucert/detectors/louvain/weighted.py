"""Louvain on one weighted graph, outside any sampling."""

import numpy as np
from scipy.sparse import coo_array

from gpucert.arrays import Int32
from gpucert.detectors import Detector
from gpucert.detectors.louvain.model import Csr
from gpucert.detectors.louvain.prepare import prepare
from gpucert.detectors.louvain.runner import Runner
from gpucert.threat import FixedGraph, Threat


def weighted_louvain(node_count: int, edges: Int32, weights: Int32, detector: Detector) -> Int32:
    """Labels from 0 up, at the detector's resolution and in its vertex order."""
    no_edges = FixedGraph(node_count, edges[:0], Threat("among", node_count, np.zeros(0, np.int32)).pairs)
    model, number = prepare(no_edges, Detector("louvain", detector.resolution, detector.seed))
    ends = number[edges[weights > 0]]
    entries = np.repeat(weights[weights > 0], 2), (ends.ravel(), ends[:, ::-1].ravel())
    matrix = coo_array(entries, shape=(node_count, node_count)).tocsr()
    model = model._replace(
        graph=Csr(*(array.astype(np.int32) for array in (matrix.indptr, matrix.indices, matrix.data))),
        volumes=matrix.sum(axis=1).astype(np.int32),
        objective=model.objective._replace(volume=2 * int(weights.sum())),
    )
    return Runner(model).labels(np.zeros(0, np.int64))[number]
