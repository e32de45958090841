"""What is asked of a list of nodes, and its rows once any header is set apart."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, NamedTuple

from gpucert.core.names import listed
from gpucert.read.lists.lookup import Lookup
from gpucert.read.lists.splitting import split_into_nodes
from gpucert.read.tables.columns import Column, Columns
from gpucert.read.tables.table import Table
from gpucert.read.text import Text

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Listing:
    """`place` tells from a row's index where the user wrote it. An empty cell is "".

    Attributes
    ----------
    bare
        Whether the rows were single values in Python, rather than collections.
    keyed
        Whether the rows were a mapping's items: a key, and then its value or values.
    sets
        Whether each row is known to be a set of nodes.
    table
        The text that the rows were cut from, if any.
    """

    name: str
    rows: list[Sequence[Any]]
    place: Callable[[int], str]
    header: list[str] | None = None
    bare: bool = False
    keyed: bool = False
    sets: bool = False
    table: Table | None = None

    def columns(self) -> Columns:
        return Columns(self.name, self.header, self.rows, self.header or () if self.table is None else ())

    def only(self, columns: Sequence[Column], rest: bool = False) -> "Listing":
        """Just these `columns`; with `rest`, also the cells of a row that is longer than the header."""
        indices, width = [column.index for column in columns], len(self.header or ())
        if ignored := [name for index, name in enumerate(self.header or ()) if name and index not in indices]:
            logger.info(f"{self.name}: took {', '.join(map(str, columns))}, and ignored {listed(ignored)}.")
        if rest and indices == list(range(width)):
            return self
        tail = slice(width, None if rest else width)
        rows = ([row[i] if i < len(row) else "" for i in indices] + [*row[tail]] for row in self.rows)
        return replace(self, rows=list(rows))

    def members(self, lookup: Lookup) -> list[Sequence[Any]]:
        """Each row's nodes, without the empty cells that pad a short row."""
        rows = [[cell for cell in row if cell != ""] if "" in row else row for row in self.rows]
        if self.table and lookup.could_split(c for c in chain.from_iterable(rows) if type(c) is str):
            return [[part for cell in row for part in lookup.parts(str(cell))] for row in rows]
        return rows


class Request(NamedTuple):
    """`noun` is what a row is, and `wanted` the columns that the user names.

    With `labelled`, a column holds other things than nodes even where there is no header.
    """

    setting: str
    noun: str
    encoding: str | None
    wanted: Sequence[str] = ()
    split: Callable[[Text, Lookup], Table] = split_into_nodes
    labelled: bool = False

    @property
    def naming(self) -> str:
        """The setting that names the columns."""
        return f"{self.setting}_column{'' if self.setting in ('attackers', 'nodes') else 's'}"
