"""The one rule that chooses columns, in every kind of table.

Take what the user names. Else take the only reading that the headings and the values both allow. Else ask.
That a column's numbers happen to be nodes is no evidence; that it never repeats, or holds times or amounts,
is. This module has the evidence and the question; `guess/ends.py` and `lists/members.py` say what each
kind of table needs.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, zip_longest
from operator import ne
from typing import Any, TypeVar

from gpucert.core.names import counted, listed, name_of, quoted
from gpucert.errors import InputError
from gpucert.read.numerals import counts_up, is_count, is_measurement, is_number
from gpucert.read.options import Wanted, way
from gpucert.read.spelling import matching
from gpucert.read.tables.table import HEAD_ROWS, TITLE_ROWS, shape_of
from gpucert.read.values import is_missing
from gpucert.read.vocabulary import Topic, topic_of
from gpucert.read.where import Condition, conditions_of

T = TypeVar("T")
Test = Callable[[T], Any]

_WIDEST = 50


@dataclass(eq=False)
class Column:
    """`cells` are those of the table's head, less the empty ones. A flag calls the column by `spelling`.

    `counts` are the numbers of its values and its cells in the whole table, once those are known.
    """

    index: int
    heading: str
    spelling: str
    cells: list[str]
    counts: tuple[int, int] | None = None

    def __str__(self) -> str:
        return quoted(self.heading) if self.heading else self.spelling

    @cached_property
    def values(self) -> set[str]:
        return set(self.cells)

    @cached_property
    def topic(self) -> Topic | None:
        return topic_of(self.heading)

    @cached_property
    def numeric(self) -> bool:
        return self._mostly(is_number)

    @cached_property
    def measured(self) -> bool:
        """Whether the values are times or amounts. Under "source" or "node", 1.10 is a name."""
        return self._mostly(is_measurement) and not (self.numeric and self.names_nodes)

    @property
    def quantity(self) -> bool:
        return self.topic is Topic.QUANTITY or self.measured

    @property
    def names_nodes(self) -> bool:
        return self.topic in (Topic.NODE, Topic.PARTNER)

    @property
    def binary(self) -> bool:
        """Whether it holds 0 and 1, and beside them at most a stray cell."""
        strays = [cell for cell in self.cells if cell not in ("0", "1")]
        return {"0", "1"} <= self.values and len(strays) <= (len(self.cells) > 5)

    @property
    def holds_attributes(self) -> bool:
        """Whether the cells are dicts, as NetworkX writes them."""
        return bool(self.cells) and all(cell[0] + cell[-1] == "{}" for cell in self.cells)

    @property
    def unique(self) -> bool:
        return len(self.values) > 0.95 * len(self.cells)

    @property
    def serial(self) -> bool:
        """Whether it never repeats. The first two columns are not judged by a head, which may be sparse."""
        distinct, cells = self.counts or (len(self.values) * (self.index > 1), len(self.cells))
        return distinct > 0.95 * cells and cells >= (5 if self.heading else 20)  # a few differ by chance

    @property
    def rises(self) -> bool:
        return self.cells == sorted(self.cells, key=lambda cell: (len(cell), cell))

    @cached_property
    def coded(self) -> bool:
        """Whether the cells are codes or numbers longer than years, which do not look alike by chance."""
        return self._mostly(lambda cell: len(cell) > 3 + cell.isdigit() and "0" in shape_of(cell))

    @property
    def stamp(self) -> bool:
        """Whether the cells are long codes or long rising numbers, as references and times are."""
        return self.coded and len(self.cells[0]) > 5 and (self.rises or not self.numeric)

    @property
    def few(self) -> bool:
        """Whether it has only as many values as a column of kinds or currencies does."""
        distinct, cells = self.counts or (len(self.values), len(self.cells) * (not self.unfair))
        return distinct <= 12 and distinct**2 < cells - 1

    @cached_property
    def unfair(self) -> bool:
        """Whether the head shows only the first values of a sorted column."""
        repeats = self.counts is None and self.index == 0 and len(self.values) < len(self.cells) / 2
        return repeats and sum(map(ne, self.cells, self.cells[1:])) < len(self.values)

    @property
    def counts_rows(self) -> bool:
        return counts_up(self.cells, 0, 1)

    @cached_property
    def _forms(self) -> Counter[str]:
        """Numbers go by their length, codes by their letters, and words are all alike."""
        return Counter(
            "0" * len(cell) if is_number(cell) else shape if "0" in (shape := shape_of(cell)) else ""
            for cell in self.cells[:: 1 + len(self.cells) // 200]
        )

    def overlap(self, other: "Column") -> float:
        return len(self.values & other.values) / max(1, len(self.values | other.values))

    def shares_words(self, other: "Column") -> bool:
        """A symbol may equal its full name, but only within a row, which shows no node at both ends."""
        rows = zip_longest(self.cells, other.cells)
        crossing = {cell for row in rows if row[0] != row[1] for cell in row}
        return not all(map(is_number, self.values & other.values & crossing))

    def renames(self, other: "Column") -> bool:
        """Whether the two are one thing, as a gene's id and symbol are: their repeats always coincide."""
        rows = set(zip_longest(self.cells, other.cells))
        coincide = len(rows) == len(self.values) == len(other.values) < len(self.cells) / 2
        return self.cells == other.cells or (coincide and not self.overlap(other))

    def likeness(self, other: "Column") -> float:
        """From 0 to 1, how much the cells of two columns look alike."""
        return (self._forms & other._forms).total() / max(1, self._forms.total(), other._forms.total())

    def _mostly(self, test: Callable[[str], bool]) -> bool:
        return sum(map(test, self.cells[:200])) > len(self.cells[:200]) / 2


class Columns(list[Column]):
    """A table's columns. A frame has `labels`, which go before positions."""

    def __init__(self, place: str, names: list[str] | None, rows: Iterable[Any], labels: Sequence[str] = ()):
        self.place, self.headed, self.labels = place, names is not None, labels
        self.rows = list(islice(rows, HEAD_ROWS))
        self.cut = len(self.rows) > HEAD_ROWS - TITLE_ROWS
        self.names = list(names or ())
        self.width = max([len(self.names), *map(len, self.rows)])
        super().__init__(map(self.at, range(min(self.width, _WIDEST))))

    def at(self, index: int) -> Column:
        if index < len(self):
            return self[index]
        heading = "".join(self.names[index : index + 1])
        callable_by_it = self.names.count(heading) == 1 and re.fullmatch(r"(?!\d+$|-)[^,]+", heading)
        spelling = heading if callable_by_it else str(index + 1)
        if self.labels and self.labels.count(label := "".join(self.labels[index : index + 1])) == 1:
            spelling = label
        cells = (row[index] for row in self.rows if index < len(row))
        texts = (cell if type(cell) is str else "" if is_missing(cell) else name_of(cell) for cell in cells)
        column = Column(index, heading, spelling, list(filter(None, texts)))
        column.counts = None if self.cut else (len(column.values), len(column.cells))
        return column

    def named(self, wanted: Sequence[str]) -> list[Column]:
        found = list(map(self.one, wanted))
        if len({column.index for column in found}) < len(found):
            raise InputError(f"{self.place}: {listed(wanted)} names the same column twice.")
        return found

    def one(self, wanted: str) -> Column:
        if self.labels.count(wanted) == 1:
            return self.at(self.labels.index(wanted))
        if is_count(wanted) and 1 <= int(wanted) <= self.width:
            return self.at(int(wanted) - 1)
        if len(matches := matching(self.names, wanted)) > 1:
            raise InputError(f"{self.place}: several columns are named {quoted(wanted)}. Give positions.")
        if matches:
            return self.at(self.names.index(matches[0]))
        there = f"the columns {listed(self.names, 20)}" if self.names else counted(self.width, "column")
        hint = f"It has {there}; positions count from 1."
        raise InputError(f"{self.place}: there is no column {quoted(wanted)}. {hint}")

    def weights(self, wanted: str | int | None) -> Column | None:
        if wanted is None or (wanted == "count" and "count" not in map(str.lower, self.names)):
            return None
        unheaded = self.width > 2 and not any(self.names[2:]) and not is_count(str(wanted))
        if unheaded and (wanted == "weight" or self[2].holds_attributes):
            return self[2]
        return self.named(parse_wanted("weight", wanted, 1))[0]

    def tested(self, where: str | Sequence[str] | None) -> list[tuple[Condition, Column]]:
        """Each condition of --where, with the column that it tests."""
        return [(condition, self.one(condition.column)) for condition in conditions_of(where)]

    def question(self, doubt: str, *ways_out: str) -> InputError:
        """An error that shows the columns. The `ways_out` are settings, each with the case that it is for."""
        shown = [column for column in self if column.cells or column.heading][:20]
        width = max((len(column.heading[:30]) for column in shown), default=0)
        lines = [f"  {c.index + 1:>2}  {c.heading[:30]:<{width}}  {listed(c.cells[:3])}" for c in shown]
        joint = ", or " if sum(map(len, ways_out)) < 100 else ",\nor "
        return InputError("\n".join([f"{self.place}: {doubt}", *lines, f"Pass {joint.join(ways_out)}."]))


def parse_wanted(setting: str, wanted: Wanted, count: int | None) -> list[str]:
    """The `count` columns that the user asked for, or none."""
    if wanted is None:
        return []
    parts = wanted.split(",") if isinstance(wanted, str) and count != 1 else wanted
    names = [str(part).strip() for part in (parts if isinstance(parts, list | tuple) else [parts])]
    if not (names and all(names)) or count not in (None, len(names)):
        what = {1: "one name or position", 2: "two names or positions"}.get(count or 0, "names or positions")
        raise InputError(f"{way(**{setting: ...})} takes {what}, not {quoted(str(wanted))}.")
    return names


def naming(setting: str, *readings: Sequence[Column]) -> str:
    """`setting` with the columns of the sole reading that is left. Among several, none is suggested."""
    if len(readings) != 1:
        return f"{way(**{setting: ...})} with the right headings or positions"
    return way(**{setting: ",".join(column.spelling for column in readings[0])})


def narrowed(candidates: Iterable[T], *tests: Test[T], to: int = 1) -> list[T]:
    """The candidates that pass each test in turn, but for a test that would leave fewer than `to`."""
    left = list(candidates)
    for test in tests:
        if len(left) > to and len(passed := list(filter(test, left))) >= to:
            left = passed
    return left


def choose_part(place: str, titles: list[str], wanted: str | None, ask: str, *tests: Test[str]) -> str:
    """The same rule for a sheet, a variable or a network. `ask` is the setting that names one."""
    left = narrowed(titles, *tests) if wanted is None else matching(titles, wanted)
    if len(left) == 1:
        return left[0]
    if not titles:
        raise InputError(f"{place} is empty: nothing in it can be read as a graph or a table.")
    doubt = "several parts that could be meant" if wanted is None else f"no {quoted(wanted)}, only"
    raise InputError(f"{place} has {doubt}: {listed(left or titles, 20)}. Name one with {ask}.")
