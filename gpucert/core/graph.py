"""The simple undirected graph that every input is reduced to."""

import difflib
import hashlib
import json
import math
from bisect import bisect_left
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import compress
from operator import eq
from typing import cast

import numpy as np
from numpy.typing import ArrayLike

from gpucert.core.arrays import Floats, Int32, Int64, UInt64
from gpucert.core.names import counted, listed, name_of, order_key, quoted, sorted_order
from gpucert.core.shuffle import name_digests
from gpucert.errors import InputError


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """A simple undirected graph, as `read_graph` returns it. Every function takes one in place of a file.

    Its nodes are numbered by sorted name and its edges are sorted, so the input's order means nothing.

    Attributes
    ----------
    names : sequence of str
        Each node's name, as text.
    edges : numpy.ndarray
        One row (u, v) for each edge, with u < v. Both are positions in `names`.
    weights : numpy.ndarray or None
        Each edge's finite, positive weight, if weights were asked for.
    notes : tuple of str
        Sentences that say what was dropped from the input, and what was guessed about it.
    where : tuple of str
        The conditions that the source's rows had to meet.
    exact_names : bool
        Whether names were taken as written. A node is then found by no other spelling.
    file_name : str or None
        The name of the file that it was read from.

    Examples
    --------
    >>> import gpucert
    >>> graph = gpucert.read_graph([("bob", "cy"), ("bob", "ann"), ("ann", "bob")])
    >>> graph.names, graph.edges.tolist()
    (['ann', 'bob', 'cy'], [[0, 1], [1, 2]])
    >>> graph.notes
    ('Merged 1 repeated or reversed edge.',)
    """

    names: Sequence[str]
    edges: Int32
    notes: tuple[str, ...] = ()
    objects: Sequence[Hashable] | None = None  # the caller's own nodes, where those are not plain text
    weights: Floats | None = None
    file_name: str | None = field(default=None, kw_only=True)
    declares_nodes: bool = False
    file_order: Sequence[int] | None = None  # where other files go by its numbers, as Pajek's do
    where: tuple[str, ...] = ()
    exact_names: bool = False

    @classmethod
    def build(
        cls,
        nodes: Sequence[Hashable],
        sources: ArrayLike,
        targets: ArrayLike,
        notes: Sequence[str] = (),
        weights: Floats | None = None,
        exact: bool = False,
    ) -> "Graph":
        """Reduce edges, given as positions in `nodes`, to the canonical simple graph."""
        all_text = set(map(type, nodes)) <= {str}
        plain = all_text and (exact or all(map(str.isascii, cast(Sequence[str], nodes))))
        names = cast(list[str], list(nodes)) if plain else [name_of(node, exact) for node in nodes]
        order = sorted_order(names)
        positions = order.tolist()
        objects = None if all_text and names == list(nodes) else list(map(nodes.__getitem__, positions))
        names = list(map(names.__getitem__, positions))
        if not all(names):
            raise InputError("a node's name is empty, so no list of victims or attackers could name it.")
        if name := next(compress(names, map(eq, names, names[1:])), None):
            raise InputError(f"two different nodes are both named {quoted(name)}; rename one of them.")
        if (order[1:] < order[:-1]).any():
            number = np.empty(len(order), np.int32)
            number[order] = np.arange(len(order))
            sources, targets = number[np.asarray(sources, np.int32)], number[np.asarray(targets, np.int32)]
        graph = cls.of_ordered(names, sources, targets, notes, weights)
        return replace(graph, objects=objects, exact_names=exact)

    @classmethod
    def of_ordered(
        cls,
        names: Sequence[str],
        sources: ArrayLike,
        targets: ArrayLike,
        notes: Sequence[str] = (),
        weights: Floats | None = None,
    ) -> "Graph":
        """As `build`, for distinct names that are in node order already."""
        one, other = np.asarray(sources, np.int32), np.asarray(targets, np.int32)
        edges, dropped = simple_edges(one, other)
        if weights is not None:
            weights = summed_weights(pair_keys(one, other)[one != other], weights[one != other])
        return cls(names, edges, (*notes, *dropped), None, weights)

    @property
    def node_count(self) -> int:
        """The number of nodes."""
        return len(self.names)

    @property
    def nodes(self) -> Sequence[Hashable]:
        """The nodes as you gave them, in the order of `names`."""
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
        """The hash of the names, the edges and any weights, by which a certificate knows its graph."""
        digest = hashlib.sha256(json.dumps(list(self.names), separators=(",", ":")).encode())
        digest.update(np.ascontiguousarray(self.edges, "<i4").data)
        if self.weights is not None:
            digest.update(b"weights")
            digest.update(np.ascontiguousarray(self.weights, "<f8").data)
        return digest.hexdigest()

    @cached_property
    def _searches(self) -> Iterator[int]:
        return iter(range(2**62))

    def find(self, name: Hashable) -> int | None:
        """A node's number. It searches until enough have been asked for to repay making a dict."""
        name = name_of(name, self.exact_names)
        if next(self._searches) > self.node_count // 30:
            return self.numbers.get(name)
        at = bisect_left(self.names, order_key(name), key=order_key)
        return at if at < self.node_count and self.names[at] == name else None

    def number(self, node: Hashable, place: str) -> int:
        """A node's number. `place` says where the user named it, for the error."""
        if (number := self.find(node)) is not None:
            return number
        name = name_of(node, self.exact_names)
        # difflib is slow on a million names, and a typo keeps the length and one end of a name.
        near = [
            other
            for other in self.names
            if abs(len(other) - len(name)) <= 2
            and (other[:1].lower() == name[:1].lower() or other[-2:] == name[-2:])
        ]
        closest = difflib.get_close_matches(name[:200], near[:20_000], n=1)
        hint = f" (closest: {quoted(closest[0])})" if closest else ""
        rows = f" Only the rows that meet {listed(self.where)} were read." if self.where else ""
        raise InputError(f"{place}: node {quoted(name)} is not in the graph{hint}.{rows}")

    def __repr__(self) -> str:
        return f"<Graph: {self.node_count:,} nodes, {len(self.edges):,} edges>"


def pair_keys(one: Int32, other: Int32) -> Int64:
    """One number per unordered pair, which sorts as the rows (smaller end, larger end) do."""
    keys = np.minimum(one, other).astype(np.int64)
    keys <<= 32
    keys |= np.maximum(one, other)
    return keys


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
    keys = pair_keys(sources, targets)[sources != targets]
    if (keys[1:] < keys[:-1]).any():  # many files come sorted
        keys.sort()
    first = np.ones(len(keys), bool)
    first[1:] = keys[1:] != keys[:-1]
    keys = keys[first]
    edges = np.empty((len(keys), 2), np.int32)
    edges[:, 0] = keys >> 32
    edges[:, 1] = keys  # which keeps the low half
    edges.flags.writeable = False
    notes = []
    if loops := len(sources) - len(first):
        notes.append(f"Dropped {counted(loops, 'self-loop')}.")
    if repeats := len(first) - len(keys):
        notes.append(f"Merged {counted(repeats, 'repeated or reversed edge')}.")
    return edges, notes
