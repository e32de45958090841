"""Which node pairs an attacker may flip, and the split of a graph along that line."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from gpucert.core.arrays import Bools, Floats, Int32, Int64, UInt64
from gpucert.core.graph import Graph, pair_keys

Kind = Literal["among", "touching", "pairs", "anywhere", "accounts"]

_EDGES_AT_ONCE = 2**22  # bounds the temporary arrays


class PairIndex(NamedTuple):
    """Numbers the attackable pairs 0, 1, 2, ... without listing them, as there can be trillions.

    Row r holds the indices from ``starts[r]`` up to ``starts[r + 1]``, and index i of that row is
    the pair ``(heads[r], partners[i + shifts[r]])``.
    """

    starts: Int64
    shifts: Int64
    heads: Int32
    partners: Int32

    @property
    def size(self) -> int:
        return int(self.starts[-1])

    def ends(self, indices: Int64) -> Int32:
        """The pairs with these indices, one a row."""
        rows = np.searchsorted(self.starts, indices, side="right") - 1
        return np.column_stack([self.heads[rows], self.partners[indices + self.shifts[rows]]])

    def ends_in_slices(self, indices: Int64) -> Iterator[tuple[slice, Int32]]:
        """`ends` a slice at a time, for more pairs than should be held at once."""
        for first in range(0, len(indices), _EDGES_AT_ONCE):
            some = slice(first, first + _EDGES_AT_ONCE)
            yield some, self.ends(indices[some])

    def renumbered(self, number: Int32) -> "PairIndex":
        return self._replace(heads=number[self.heads], partners=number[self.partners])

    def reach(self, node_count: int) -> Bools:
        """Which nodes are an end of some attackable pair."""
        reached = np.zeros(node_count, bool)
        reached[self.heads] = reached[self.partners] = True
        return reached


@dataclass(frozen=True, eq=False)
class Threat:
    """The attackable pairs.

    `members` holds the sorted attackers for the kinds "among" and "touching", sorted rows (u, v)
    with u < v for "pairs", and nothing for "anywhere" and "accounts". Those two span the same pairs,
    but under "accounts" all the flips at one node count as one change.
    """

    kind: Kind
    node_count: int
    members: Int32

    @property
    def is_everywhere(self) -> bool:
        return self.kind in ("anywhere", "accounts")

    @cached_property
    def pairs(self) -> PairIndex:
        if self.kind == "pairs":
            heads, starts = np.unique(self.members[:, 0], return_index=True)
            starts = np.append(starts, len(self.members)).astype(np.int64)
            return PairIndex(starts, np.zeros(len(heads), np.int64), heads, self.members[:, 1].copy())
        # The other kinds are the first rows of a triangle: each head with every node listed after it.
        listed = self.members
        if self.kind != "among":
            others = np.ones(self.node_count, bool)
            others[self.members] = False
            listed = np.concatenate([self.members, np.flatnonzero(others)], dtype=np.int32)
        rows = np.arange(self.node_count if self.is_everywhere else len(self.members), dtype=np.int64)
        starts = np.concatenate([[0], np.cumsum(len(listed) - 1 - rows)])
        return PairIndex(starts, rows + 1 - starts[:-1], listed[: len(rows)].copy(), listed.copy())

    def sha256(self) -> str:
        return hashlib.sha256(self.members.astype("<i4").tobytes()).hexdigest()

    @cached_property
    def _positions(self) -> Int32:
        """Each node's place among the partners, or their number if it is not one."""
        listed = self.pairs.partners
        position = np.full(self.node_count, len(listed), np.int32)
        position[listed] = np.arange(len(listed))
        return position

    def index_of(self, pairs: Int32) -> Int64:
        """The index of each row (u, v) among the attackable pairs, or -1 where it is not one."""
        if self.kind == "pairs":
            known, keys = pair_keys(*self.members.T), pair_keys(*pairs.T)
            found = np.minimum(np.searchsorted(known, keys), len(known) - 1)
            return np.where(known[found] == keys, found, -1)
        listed, position = self.pairs.partners, self._positions
        one, other = position[pairs[:, 0]], position[pairs[:, 1]]
        row, column = np.minimum(one, other), np.maximum(one, other)
        inside = (row < len(self.pairs.heads)) & (row < column) & (column < len(listed))
        indices = np.full(len(pairs), -1, np.int64)
        indices[inside] = column[inside] - self.pairs.shifts[row[inside]]
        return indices

    def split(self, graph: Graph) -> "Split":
        indices = np.empty(len(graph.edges), np.int64)
        for first in range(0, len(indices), _EDGES_AT_ONCE):
            some = slice(first, first + _EDGES_AT_ONCE)
            indices[some] = self.index_of(graph.edges[some])
        is_fixed = indices < 0
        clean = indices[~is_fixed] if is_fixed.any() else indices
        fixed = FixedGraph(self.node_count, graph.edges[is_fixed], self.pairs, graph.digests)
        if graph.weights is None:
            clean.sort(kind="stable")  # one pass where the edges come in this order anyway
            return Split(fixed, clean, None)
        order = np.argsort(clean, kind="stable")
        return Split(
            replace(fixed, weights=graph.weights[is_fixed]), clean[order], graph.weights[~is_fixed][order]
        )


@dataclass(frozen=True, eq=False)
class FixedGraph:
    """All that a detector may know ahead of a sample (soundness rule 1).

    It says which pairs are attackable, but not which of them are edges of the input. Orders and ties
    come from `digests`, the nodes' names as words, and never from their positions (soundness rule 2).
    """

    node_count: int
    edges: Int32
    pairs: PairIndex
    digests: UInt64
    weights: Floats | None = None


class Split(NamedTuple):
    """What no attacker can change; and the attackable edges, as sorted indices, with any weights."""

    fixed: FixedGraph
    clean: Int64
    weights: Floats | None
