"""Leiden, through the igraph extra."""

import numpy as np
from scipy.sparse import csr_array

from gpucert.core.arrays import Int32
from gpucert.detectors.graphs import WEIGHT, as_igraph
from gpucert.detectors.seeding import generators_seeded


def leiden(adjacency: csr_array, resolution: float, seed: int) -> Int32:
    """Modularity Leiden, started from the same random state on every sample (soundness rule 5)."""
    graph, weights = as_igraph(adjacency), None
    if (adjacency.data != 1).any():  # modularity ignores their scale, but igraph's sums can overflow
        weights = (np.array(graph.es[WEIGHT]) / adjacency.data.max()).tolist()
    with generators_seeded(seed):
        found = graph.community_leiden("modularity", weights, resolution=resolution, n_iterations=2)
    return np.array(found.membership, np.int32)
