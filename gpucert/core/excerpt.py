"""The part of a graph around a few nodes, small enough to draw whatever the graph's size."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import chain, zip_longest
from typing import NamedTuple

import numpy as np

from gpucert.core.arrays import Int64
from gpucert.core.graph import Graph

_MOST_CENTRES, _MOST_NEIGHBOURS, _MOST_EDGES = 100, 80, 3000
_EDGES_AT_ONCE = 2**22  # bounds the temporary arrays


class Excerpt(NamedTuple):
    """`edges` are all those between `nodes`, as positions in it. The centres have `neighbours` in all."""

    nodes: list[int]
    edges: list[tuple[int, int]]
    neighbours: int


def around(graph: Graph, groups: Sequence[Sequence[int]]) -> Excerpt:
    """The first members of each group, and then their closest neighbours. It takes one pass of the edges."""
    in_turn = chain.from_iterable(zip_longest(*(group[:_MOST_CENTRES] for group in groups)))
    centres = list(dict.fromkeys(node for node in in_turn if node is not None))[:_MOST_CENTRES]
    others = neighbours_of(graph, centres)
    # A member that was left out stays out, so that the members on show are exactly the centres.
    nodes = centres + others[~np.isin(others, [*chain(*groups)])][:_MOST_NEIGHBOURS].tolist()
    edges = edges_between(graph, nodes)
    if len(edges) > _MOST_EDGES:
        kept = max(len(centres), sorted(later for _, later in edges)[_MOST_EDGES])
        nodes, edges = nodes[:kept], [edge for edge in edges if edge[1] < kept]
    return Excerpt(nodes, edges, len(others))


def neighbours_of(graph: Graph, centres: Sequence[int]) -> Int64:
    """Each centre in turn names its next: those that most centres share first, and then the heaviest."""
    edges, is_centre = graph.edges, np.zeros(graph.node_count, bool)
    is_centre[list(centres)] = True
    found = [_rows_from(graph, centres)] + [
        first + np.flatnonzero(is_centre[edges[first : first + _EDGES_AT_ONCE, 1]])
        for first in range(0, len(edges), _EDGES_AT_ONCE)
    ]
    rows = np.concatenate(found)
    rows = rows[~is_centre[edges[rows]].all(axis=1)]
    one, other = edges[rows].T
    centre, outer = np.where(is_centre[one], [one, other], [other, one])
    nodes, position, shared = np.unique(outer, return_inverse=True, return_counts=True)
    weights = np.ones(len(rows)) if graph.weights is None else graph.weights[rows]
    order = np.lexsort((-weights, -shared[position], centre))
    turn = np.full(len(nodes), len(rows))
    np.minimum.at(turn, position[order], np.arange(len(rows)) - np.searchsorted(centre[order], centre[order]))
    return nodes[np.lexsort((-shared, turn))].astype(np.int64)


def edges_between(graph: Graph, nodes: Sequence[int]) -> list[tuple[int, int]]:
    """Sorted pairs of positions in `nodes`, the smaller first."""
    position = np.full(graph.node_count, -1, np.int32)
    position[list(nodes)] = np.arange(len(nodes))
    ends = position[graph.edges[_rows_from(graph, nodes)]]
    return sorted((min(pair), max(pair)) for pair in ends[ends[:, 1] >= 0].tolist())


def _rows_from(graph: Graph, nodes: Sequence[int]) -> Int64:
    """The edges whose smaller end is one of these. NumPy's own search would first copy the column."""
    smaller = graph.edges[:, 0]
    ranges = [np.arange(bisect_left(smaller, node), bisect_left(smaller, node + 1)) for node in nodes]
    return np.concatenate([np.empty(0, np.int64), *ranges])
