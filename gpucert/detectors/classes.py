"""Classes of nodes that share a community in every one of several clusterings."""

import numpy as np

from gpucert.core.arrays import Int32
from gpucert.jit import kernel


def common_classes(one: Int32, other: Int32) -> Int32:
    """For each node, the first node that has the same label in `one` and the same label in `other`.

    It compares the labels themselves, as a collision of hashes would certify two strangers together.
    """
    one, other = (np.ascontiguousarray(labels, np.int32) for labels in (one, other))
    classes, following = np.empty(len(one), np.int32), np.empty(len(one), np.int32)
    heads, firsts = (np.full(int(labels.max()) + 1, -1, np.int32) for labels in (one, other))
    _refine(one, other, heads, following, firsts, classes)
    return classes


@kernel
def _refine(one: Int32, other: Int32, heads: Int32, following: Int32, firsts: Int32, classes: Int32) -> None:
    """Chain the nodes of each label of `one` in order, and split each chain by the labels of `other`."""
    for node in range(len(one) - 1, -1, -1):
        following[node] = heads[one[node]]
        heads[one[node]] = node
    for label in range(len(heads)):
        node = heads[label]
        while node >= 0:
            first = firsts[other[node]]
            if first < 0 or one[first] != label:
                first = firsts[other[node]] = node
            classes[node] = first
            node = following[node]
