"""How tightly knit each class of a partition is. It ranks the classes, and proves nothing."""

from typing import NamedTuple

import numpy as np

from gpucert.core.arrays import Floats, Int32, Int64
from gpucert.core.graph import Graph


class Knit(NamedTuple):
    """For each label: its nodes, the edges inside it and those that leave it, and their weights if any."""

    size: Int64
    inner_edges: Int64
    outer_edges: Int64
    tightness: Floats
    inner_weight: Floats | None
    outer_weight: Floats | None


def knit_of(graph: Graph, labels: Int32) -> Knit:
    """Tightness is mean inner degree, times density, times the share of edge ends that stay inside.

    Any one of these alone would rank a small ring below large towns, or below triangles.
    """
    size = np.bincount(labels)
    one, other = labels[graph.edges[:, 0]], labels[graph.edges[:, 1]]
    is_inner = one == other

    def totals(weights: Floats | None) -> tuple[Floats, Floats]:
        """No total passes the largest number that JSON can hold."""
        inner, outer = (is_inner, ~is_inner) if weights is None else (weights * is_inner, weights * ~is_inner)
        with np.errstate(over="ignore"):
            leaving = np.bincount(one, outer, len(size)) + np.bincount(other, outer, len(size))
        return np.nan_to_num(np.bincount(one, inner, len(size))), np.nan_to_num(leaving)

    inner, outer = totals(None)
    ends = 2 * inner
    density = ends / np.maximum(size * (size - 1), 1)
    tightness = ends / np.maximum(size, 1) * density * (ends / np.maximum(ends + outer, 1))
    weights = (None, None) if graph.weights is None else totals(graph.weights)
    return Knit(size, inner.astype(np.int64), outer.astype(np.int64), tightness, *weights)
