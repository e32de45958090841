"""One partition out of many noisy ones, from how often each edge's ends were together."""

import numpy as np

from gpucert.core.arrays import Floats, Int32
from gpucert.core.detector import Detector
from gpucert.core.graph import Graph
from gpucert.detectors.louvain.weighted import weighted_louvain

_WEIGHT_STEPS = 32


def consensus(graph: Graph, agreement: Floats, detector: Detector) -> tuple[Int32, Int32]:
    """Each node's community, numbered by falling size, and each community's representative.

    Agreement is known on edges only, which keeps memory linear. Joining every edge above one half
    would chain whole communities through single undecided nodes, so Louvain runs on it as a weight.
    """
    found = weighted_louvain(graph, np.rint(agreement * _WEIGHT_STEPS), detector)
    community = np.argsort(np.argsort(-np.bincount(found), kind="stable")).astype(np.int32)[found]
    # The representative is the member that agrees most with its neighbours in the community.
    inside = community[graph.edges[:, 0]] == community[graph.edges[:, 1]]
    support = np.bincount(graph.edges[inside].ravel(), np.repeat(agreement[inside], 2), graph.node_count)
    ranked = np.lexsort((-support, community))
    return community, ranked[np.unique(community[ranked], return_index=True)[1]].astype(np.int32)


def modularity(edges: Int32, labels: Int32) -> float:
    ends = labels[edges]
    return float(np.mean(ends[:, 0] == ends[:, 1]) - np.sum((np.bincount(ends.ravel()) / ends.size) ** 2))
