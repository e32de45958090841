"""The simple undirected graph that every input is reduced to."""

import difflib
import hashlib
import json
import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from gpucert.core.arrays import Floats, Int32, Int64, UInt64
from gpucert.core.names import counted, name_of, quoted, sorted_order
from gpucert.core.shuffle import name_digests
from gpucert.errors import InputError


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """Nodes numbered by sorted name, and sorted edges, so that the input's order means nothing.

    Attributes
    ----------
    names
        Each node's name, in the order of `sorted_order`.
    edges
        One row (u, v) per edge, with u < v; rows are sorted and distinct.
    notes
        Sentences that say what was dropped from the input, and what was guessed about it.
    objects
        The caller's own node objects, in node order, where those are not plain text.
    weights
        Each edge's finite, positive weight, if weights were asked for.
    """

    names: Sequence[str]
    edges: Int32
    notes: tuple[str, ...] = ()
    objects: Sequence[Hashable] | None = None
    weights: Floats | None = None
    declares_nodes: bool = False

    @classmethod
    def build(
        cls,
        nodes: Sequence[Hashable],
        sources: ArrayLike,
        targets: ArrayLike,
        notes: Sequence[str] = (),
        weights: Floats | None = None,
    ) -> "Graph":
        """Reduce edges, given as positions in `nodes`, to the canonical simple graph."""
        names = [name_of(node) for node in nodes]
        all_text = all(type(node) is str and node == name for node, name in zip(nodes, names, strict=True))
        order = sorted_order(names)
        positions = order.tolist()
        names = [names[position] for position in positions]
        if "" in names:
            raise InputError("a node's name is empty, so no list of victims or attackers could name it.")
        for name, following in pairwise(names):
            if name == following:
                raise InputError(f"two different nodes are both named {quoted(name)}; rename one of them.")
        number = np.empty(len(order), np.int32)
        number[order] = np.arange(len(order))
        one, other = number[np.asarray(sources, np.intp)], number[np.asarray(targets, np.intp)]
        edges, dropped = simple_edges(one, other)
        if weights is not None:
            weights = summed_weights(pair_keys(one, other)[one != other], weights[one != other])
        objects = None if all_text else [nodes[position] for position in positions]
        return cls(names, edges, (*notes, *dropped), objects, weights)

    @property
    def node_count(self) -> int:
        return len(self.names)

    @property
    def nodes(self) -> Sequence[Hashable]:
        """The caller's own node objects, or the names where those were text."""
        return self.names if self.objects is None else self.objects

    @cached_property
    def numbers(self) -> dict[str, int]:
        """Each name's node number."""
        return dict(zip(self.names, range(len(self.names)), strict=True))

    @cached_property
    def digests(self) -> UInt64:
        return name_digests(self.names)

    @cached_property
    def sha256(self) -> str:
        """Hash of the names as a compact ASCII JSON list, then the little-endian edges and any weights."""
        digest = hashlib.sha256(json.dumps(list(self.names), separators=(",", ":")).encode())
        digest.update(np.ascontiguousarray(self.edges, "<i4").data)
        if self.weights is not None:
            digest.update(b"weights")
            digest.update(np.ascontiguousarray(self.weights, "<f8").data)
        return digest.hexdigest()

    def number(self, node: Hashable, place: str) -> int:
        """A node's number. `place` says where the user named it, for the error."""
        name = name_of(node)
        if name in self.numbers:
            return self.numbers[name]
        # difflib is slow on a million names, and a typo keeps the length and one end of a name.
        near = [
            other
            for other in self.names
            if abs(len(other) - len(name)) <= 2
            and (other[:1].lower() == name[:1].lower() or other[-2:] == name[-2:])
        ]
        closest = difflib.get_close_matches(name[:200], near[:20_000], n=1)
        hint = f" (closest: {quoted(closest[0])})" if closest else ""
        raise InputError(f"{place}: node {quoted(name)} is not in the graph{hint}.")

    def __repr__(self) -> str:
        return f"<Graph: {self.node_count:,} nodes, {len(self.edges):,} edges>"


def pair_keys(one: Int32, other: Int32) -> Int64:
    """One number per unordered pair, which sorts as the rows (smaller end, larger end) do."""
    return np.minimum(one, other).astype(np.int64) << 32 | np.maximum(one, other)


def summed_weights(keys: Int64, weights: Floats) -> Floats:
    """The sum for each distinct key, in their order. It is rounded once, so the rows' order cannot show."""
    order = np.argsort(keys)
    keys, weights = keys[order], weights[order]
    starts = np.flatnonzero(np.diff(keys, prepend=-1))
    stops = np.append(starts[1:], len(keys))[: len(starts)]
    try:
        with np.errstate(over="raise"):
            sums = np.add.reduceat(weights, starts) if len(starts) else weights
        if (weights % 1).any() or sums.max(initial=0) >= 2**53:
            for at in np.flatnonzero(stops - starts > 2).tolist():
                sums[at] = math.fsum(weights[starts[at] : stops[at]].tolist())
    except (OverflowError, FloatingPointError):
        raise InputError("the weights of a repeated edge add up to over 1.8e308. Scale them down.") from None
    sums.flags.writeable = False
    return sums


def simple_edges(sources: Int32, targets: Int32) -> tuple[Int32, list[str]]:
    """Sorted, distinct, loop-free edges, and notes on what was dropped to get them."""
    proper = sources != targets
    keys = pair_keys(sources, targets)[proper]
    keys.sort(kind="stable")  # which takes one pass over the many files that come sorted
    first = np.ones(len(keys), bool)
    first[1:] = keys[1:] != keys[:-1]
    distinct = keys[first]
    edges = np.empty((len(distinct), 2), np.int32)
    edges[:, 0], edges[:, 1] = distinct >> 32, distinct & 0xFFFFFFFF
    edges.flags.writeable = False
    notes = []
    if loops := len(sources) - len(keys):
        notes.append(f"Dropped {counted(loops, 'self-loop')}.")
    if repeats := len(keys) - len(distinct):
        notes.append(f"Merged {counted(repeats, 'repeated or reversed edge')}.")
    return edges, notes
