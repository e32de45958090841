"""Rows of text cells, whatever file they came from."""

import re
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from itertools import dropwhile, islice, takewhile
from operator import not_
from typing import Any, NamedTuple

from numpy.typing import NDArray

from gpucert.errors import InputError
from gpucert.read.options import Decision

HEAD_ROWS = 1000
TITLE_ROWS = 30
_HEAD_CELLS = 200_000


class Kind(Enum):
    DATA = auto()
    COMMENT = auto()
    MARKED = auto()  # "#python,java" is a comment, or a row whose first name starts with "#"


class Row(NamedTuple):
    """Cells are unquoted, and trimmed unless names are exact. Those of a comment lack its marker."""

    line: int
    cells: list[str]
    kind: Kind = Kind.DATA

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @property
    def trimmed(self) -> list[str]:
        """The cells less the empty ones at the end."""
        return list(dropwhile(not_, reversed(self.cells)))[::-1]

    def headings(self, wanted: Sequence[str]) -> list[str]:
        """A header's cells, less the marker of a comment unless the user names the column with it."""
        cells = [cell.strip() for cell in self.cells]
        is_marked = self.kind is Kind.MARKED and cells[0].casefold() not in map(str.casefold, wanted)
        return [cells[0].lstrip("#%").strip(), *cells[1:]] if is_marked else cells


@dataclass
class Block:
    """Some rows of a table. Where they are regular, whole columns can be had without going through them."""

    rows: Callable[[], Iterable[Row]]
    line: int
    verbatim = False

    def integers(self, width: int) -> NDArray[Any] | None:
        """The rows, one to each line from `line` on, if each is `width` plain numbers."""
        return None

    def columns(self, width: int, wanted: Sequence[int]) -> list[Any] | None:
        """The `wanted` columns as Arrow arrays of text, if each row is `width` plain cells."""
        return None


class Table(ABC):
    name: str
    decision: Decision
    spaced = False
    """Whether blanks part the cells, so that a name with a space would fall in two."""
    tolerated = False
    """Whether a row has been let through that pinned flags would refuse."""

    @abstractmethod
    def blocks(self, start: int = 0) -> Iterator[Block]:
        """Every row that is not blank. A block begins at line `start`, if blocks can be had in bulk."""

    @abstractmethod
    def under(self, decision: Decision) -> "Table":
        """The same source, cut into rows as `decision` says."""

    @abstractmethod
    def place(self, line: int) -> str:
        """Where a row is, for a message."""

    def rows(self) -> Iterator[Row]:
        return (row for block in self.blocks() for row in block.rows())

    def uncommented(self) -> Iterator[Row]:
        return (row for row in self.rows() if row.kind is not Kind.COMMENT)

    def error(self, row: Row, cause: str) -> InputError:
        return InputError(f"{self.place(row.line)}: {cause}")

    def repeats_header(self, row: Row, header: Row | None) -> bool:
        return header is not None and row.cells == header.cells

    def starts_part(self, line: int) -> bool:
        """Whether a later file of a folder begins at `line`."""
        return False

    def check_positions(self) -> None:  # noqa: B027
        """Comes before taking columns by position, in case a row can have shifted them."""

    @cached_property
    def preamble(self) -> list[Row]:
        """The comments and marked rows above the first plain one."""
        return list(islice(takewhile(lambda row: row.kind is not Kind.DATA, self.rows()), HEAD_ROWS))

    @cached_property
    def head(self) -> list[Row]:
        """The first rows, on which guesses rest, less what may be comments."""
        rows, cells = [], 0
        for row in islice(self.uncommented(), HEAD_ROWS):
            rows.append(row)
            if (cells := cells + len(row.cells)) > _HEAD_CELLS and len(rows) > 5:
                break
        plain = [row for row in rows if row.kind is Kind.DATA]
        if not plain:
            return rows
        width = usual(len(row.cells) for row in plain)
        return [r for r in rows if r.kind is Kind.DATA or (r.line > plain[0].line and len(r.cells) == width)]


def usual(widths: Iterable[int]) -> int:
    """The commonest width, the first seen among equals, or 0 if there is none."""
    counts = Counter(widths)
    return max(counts, key=counts.__getitem__, default=0)


def column(rows: Iterable[Row], index: int) -> list[str]:
    """The cells of one column that are not empty."""
    return [row.cells[index] for row in rows if index < len(row.cells) and row.cells[index]]


def overlap(rows: Sequence[Row], one: int, other: int) -> float:
    """The share of their values that two columns have in common. The two ends of edges tend to have many."""
    left, right = set(column(rows, one)), set(column(rows, other))
    return len(left & right) / max(1, len(left | right))


def shape_of(cell: str) -> str:
    """What "node1" and "node7" have in common, or "a" and "c"."""
    return re.sub(r"\b[^\W\d_]\b", "a", re.sub(r"[0-9]+", "0", cell))
