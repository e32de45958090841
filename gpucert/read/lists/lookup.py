"""Finds the nodes that a list names."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from functools import cache, cached_property
from itertools import chain, compress, repeat
from operator import ne
from typing import Any

import numpy as np

from gpucert.core.arrays import Int64
from gpucert.core.graph import Graph
from gpucert.core.names import name_of, order_key
from gpucert.core.sets import NodeSets
from gpucert.errors import InputError
from gpucert.read.numerals import is_count, whole_number
from gpucert.read.options import way
from gpucert.read.tables.columns import Column
from gpucert.read.values import is_missing

_DELIMITER = re.compile("[ \t,;|]+")


def without_edges() -> str:
    return f"If it is a node without edges, declare it with {way(nodes=...)}."  # an edge list cannot hold one


class Lookup:
    """A graph's names. `advice` ends the message about a node that the graph lacks."""

    def __init__(self, graph: Graph, advice: str = "") -> None:
        self.graph, self.advice = graph, advice or ("" if graph.declares_nodes else without_edges())
        some = graph.names[:: 1 + graph.node_count // 100]
        self.numeric = sum(map(str.isdigit, some)) > len(some) / 2
        self.share = cache(self._share)

    def find(self, node: Any) -> int | None:
        if is_missing(node):
            return None  # not the node named "nan"
        if (number := self.graph.find(node)) is not None or self.graph.exact_names:
            return number
        whole = whole_number(name_of(node))  # a spreadsheet or pandas may have turned 7 into 7.0
        return self.graph.find(whole) if whole else None

    @cached_property
    def padded(self) -> set[str]:
        """The names that start or end with a space, as only exact names can."""
        return set(compress(self.graph.names, map(ne, self.graph.names, map(str.strip, self.graph.names))))

    def _share(self, column: Column) -> float:
        """How much of a column's head is nodes."""
        return sum(cell in self for cell in column.cells) / max(1, len(column.cells))

    def knows(self, column: Column) -> bool:
        """Whether it is mostly nodes, so that a misspelt one gets its own error and changes no choice."""
        return self.share(column) > 0.5

    def starts(self, text: str) -> bool:
        """Whether some name starts with `text`, which is no digit."""
        at = bisect_left(self.graph.names, order_key(text), key=order_key)
        return "".join(self.graph.names[at : at + 1]).startswith(text)

    def __contains__(self, node: Any) -> bool:
        return self.find(node) is not None

    def number(self, node: Any, place: str) -> int:
        if is_missing(node):
            raise InputError(f"{place}: a node is missing ({node}).")
        if isinstance(node, str) and not node:
            raise InputError(f"{place}: the cell for the node is empty.")
        number = self.find(node)
        try:
            return self.graph.number(node, place) if number is None else number
        except InputError as error:
            raise InputError(f"{error} {self.advice}".rstrip()) from None

    def sets(self, rows: Sequence[Sequence[Any]], place: Callable[[int], str] | None) -> NodeSets:
        """`rows` as node numbers. An unknown name is refused with its row's `place`, or else it is -1."""
        starts = np.zeros(len(rows) + 1, np.int64)
        np.cumsum(np.fromiter(map(len, rows), np.int64, len(rows)), out=starts[1:])
        cells = list(chain.from_iterable(rows))
        # Most cells are a name as it stands, or an integer. The others get a closer look.
        numbers = np.full(len(cells), -1, np.int32)
        kinds = set(map(type, cells)) if len(cells) > self.graph.node_count / 20 else {object}
        if kinds == {int} and 0 <= min(cells) <= max(cells) < 10**18:
            numbers[:] = self._find_integers(np.array(cells, np.int64))
        elif kinds <= {str, int}:
            numbers = np.fromiter(map(self.graph.numbers.get, map(str, cells), repeat(-1)), np.int32)
        for index in np.flatnonzero(numbers < 0).tolist():
            if (number := self.find(cells[index])) is None and place:
                row = int(np.searchsorted(starts, index, "right")) - 1
                number = self.number(cells[index], place(row))
            numbers[index] = -1 if number is None else number
        return NodeSets(starts, numbers)

    def _find_integers(self, wanted: Int64) -> Int64:
        """Node numbers, or -1. Plain numbers lead the node order, and a search beats a large dict."""
        names = self.graph.names
        count = bisect_left(names, True, key=lambda name: not is_count(name) or name != str(int(name)))
        ids = np.append(np.array(names[:count], np.int64), 10**18)
        found = np.searchsorted(ids, wanted)
        return np.where(ids[found] == wanted, found, -1)

    def could_split(self, cells: Iterable[str]) -> bool:
        """Whether a line was typed with another delimiter than the rest: cells hold one, and no name does."""
        return bool(_DELIMITER.search("".join(cells)) and not _DELIMITER.search("".join(self.graph.names)))

    def parts(self, cell: str) -> list[str]:
        parts = [part for part in _DELIMITER.split(cell) if part]
        return parts if any(part in self for part in parts) else [cell]
