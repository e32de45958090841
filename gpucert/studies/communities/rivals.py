"""Which other community each one is most likely to be a part of."""

import numpy as np
from scipy.sparse import coo_array

from gpucert.core.arrays import Int32
from gpucert.core.graph import Graph
from gpucert.detectors.joining import best_columns

NO_RIVAL = -1


def rivals_of(graph: Graph, labels: Int32) -> Int32:
    """The neighbouring community with which each shares the most edges beyond what their degrees predict.

    With weights, those are counted in place of edges. A community that no edge leaves has `NO_RIVAL`.
    """
    count, (one, other) = int(labels.max()) + 1, labels[graph.edges].T
    weights = np.ones(len(one)) if graph.weights is None else graph.weights / graph.weights.max()
    degrees = np.bincount(one, weights, count) + np.bincount(other, weights, count)
    crossing = one != other
    shared = coo_array((weights[crossing], (one[crossing], other[crossing])), shape=(count, count)).tocsr()
    excess = (shared + shared.T).tocsr()
    rows = np.repeat(np.arange(count), np.diff(excess.indptr))
    excess.data -= degrees[rows] * degrees[excess.indices] / degrees.sum()
    rivals = np.full(count, NO_RIVAL, np.int32)
    linked, best = best_columns(excess)
    rivals[linked] = best
    return rivals
