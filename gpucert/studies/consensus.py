"""One partition out of many noisy ones, from how often each edge's ends were together."""

import numpy as np

from gpucert.core.arrays import Floats, Int32
from gpucert.core.detector import Detector
from gpucert.core.graph import Graph
from gpucert.detectors.louvain.weighted import weighted_louvain

_WEIGHT_STEPS = 32


def consensus(graph: Graph, agreement: Floats, detector: Detector) -> Int32:
    """Each node's community.

    Agreement is known on edges only, which keeps memory linear. Joining every edge above one half
    would chain whole communities through single undecided nodes, so Louvain runs on it as a weight.
    """
    return weighted_louvain(graph, np.rint(agreement * _WEIGHT_STEPS), detector)


def modularity(edges: Int32, labels: Int32, weights: Floats | None = None) -> float:
    ends = labels[edges]
    shares = np.ones(len(edges)) if weights is None else weights / weights.max()
    shares = shares / shares.sum()
    totals = np.bincount(ends.ravel(), np.repeat(shares / 2, 2))
    return float(shares[ends[:, 0] == ends[:, 1]].sum() - np.sum(totals**2))
