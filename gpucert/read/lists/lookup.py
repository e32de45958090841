"""Finds the nodes that a list names."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import chain, repeat
from typing import Any

import numpy as np

from gpucert.core.arrays import Int64
from gpucert.core.graph import Graph
from gpucert.core.names import name_of
from gpucert.core.sets import NodeSets
from gpucert.errors import InputError
from gpucert.read.numerals import is_count, whole_number
from gpucert.read.values import is_missing

_DELIMITERS = " \t,;|"
_ANY_DELIMITER = re.compile(f"[{_DELIMITERS}]+")


class Lookup:
    """A graph's names. `advice` ends the message about a node that the graph lacks."""

    def __init__(self, graph: Graph, advice: str = "") -> None:
        self.graph, self.numbers, self.advice = graph, graph.numbers, advice

    def find(self, node: Any) -> int | None:
        if is_missing(node):
            return None  # not the node named "nan"
        name = name_of(node)
        number = self.numbers.get(name)
        # A spreadsheet or pandas may have turned 7 into 7.0.
        return self.numbers.get(whole_number(name) or name) if number is None else number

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

    def sets(self, rows: Sequence[Sequence[Any]], place: Callable[[int], str]) -> NodeSets:
        """`rows` as node numbers. `place` tells from a row's index where the user wrote it."""
        starts = np.zeros(len(rows) + 1, np.int64)
        np.cumsum(np.fromiter(map(len, rows), np.int64, len(rows)), out=starts[1:])
        cells = list(chain.from_iterable(rows))
        # Most cells are a name as it stands, or an integer. The others get a closer look.
        numbers = np.full(len(cells), -1, np.int32)
        kinds = set(map(type, cells))
        if kinds == {int} and len(cells) > len(self.numbers) / 10 and 0 <= min(cells) <= max(cells) < 10**18:
            numbers[:] = self._find_integers(np.array(cells, np.int64))
        elif kinds <= {str, int}:
            numbers[:] = np.fromiter(map(self.numbers.get, map(str, cells), repeat(-1)), np.int32, len(cells))
        for index in np.flatnonzero(numbers < 0).tolist():
            if (number := self.find(cells[index])) is None:
                row = int(np.searchsorted(starts, index, "right")) - 1
                number = self.number(cells[index], place(row))
            numbers[index] = number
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
        return _has_delimiter("".join(cells)) and not _has_delimiter("".join(self.graph.names))

    def parts(self, cell: str) -> list[str]:
        parts = [part for part in _ANY_DELIMITER.split(cell) if part]
        return parts if any(part in self for part in parts) else [cell]

    @cached_property
    def initials(self) -> set[str]:
        return {name[:1] for name in self.graph.names}


def _has_delimiter(text: str) -> bool:
    return any(delimiter in text for delimiter in _DELIMITERS)
