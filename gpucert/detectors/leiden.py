"""Leiden, through the igraph extra."""

import random
import threading
from types import ModuleType

import numpy as np
from scipy.sparse import csr_array, triu

from gpucert.core.arrays import Int32
from gpucert.errors import InputError

_GENERATOR_LOCK = threading.Lock()  # igraph has one random generator for the whole process


def import_igraph() -> ModuleType:
    try:
        import igraph
    except ImportError:
        raise InputError(
            'the leiden detector needs igraph on the CPU: install the igraph extra (pip install ".[igraph]").'
        ) from None
    return igraph


def leiden(adjacency: csr_array, resolution: float, seed: int) -> Int32:
    """Modularity Leiden, started from the same random state on every sample (soundness rule 5)."""
    igraph = import_igraph()
    upper = triu(adjacency, format="coo")
    graph = igraph.Graph(adjacency.shape[0], zip(upper.row.tolist(), upper.col.tolist(), strict=True))
    # Modularity ignores the weights' scale, but igraph's sums of them can overflow.
    weights = None if (upper.data == 1).all() else (upper.data / upper.data.max()).tolist()
    with _GENERATOR_LOCK:
        igraph.set_random_number_generator(random.Random(seed))
        try:
            found = graph.community_leiden("modularity", weights, resolution=resolution, n_iterations=2)
        finally:
            igraph.set_random_number_generator(random)
    return np.array(found.membership, np.int32)
