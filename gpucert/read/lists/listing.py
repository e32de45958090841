"""Rows of nodes from a file or a Python object, with any header set apart."""

import logging
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any

import numpy as np

from gpucert.core.names import counted, listed, name_of
from gpucert.errors import InputError
from gpucert.read.files import File, read_file
from gpucert.read.formats.node_link import parse_json
from gpucert.read.formats.parquet import read_parquet
from gpucert.read.lists.lookup import Lookup
from gpucert.read.numerals import is_number
from gpucert.read.tables.delimited import DELIMITER_LINE, WHOLE_LINE, DelimitedTable
from gpucert.read.tables.delimiter import trial_splits
from gpucert.read.tables.header import TITLE_ROWS, may_be_pandas_header, shape_of
from gpucert.read.tables.sheets import SheetTable
from gpucert.read.tables.table import HEAD_ROWS, Kind, Row, Table, column, filled, trimmed
from gpucert.read.tables.vocabulary import is_heading
from gpucert.read.text import Text, decode, is_utf8
from gpucert.read.values import is_collection, is_instance, is_missing, is_path, on_host

logger = logging.getLogger(__name__)

_JSON = re.compile(r'\s*+(?:\[\s*+(?:[\["{]|-?[0-9]+\s*+[,\]])|\{\s*+")')


@dataclass(frozen=True)
class Listing:
    """`place` tells from a row's index where the user wrote it. An empty cell is "".

    Attributes
    ----------
    bare
        Whether the rows were single values in Python, rather than collections.
    keyed
        Whether the rows were a mapping's items: a key, and then its value or values.
    table
        The text that the rows were cut from, if any.
    """

    name: str
    rows: list[Sequence[Any]]
    place: Callable[[int], str]
    header: list[str] | None = None
    bare: bool = False
    keyed: bool = False
    table: Table | None = None

    def members(self, lookup: Lookup) -> list[Sequence[Any]]:
        """Each row's nodes, without the empty cells that pad a short row."""
        rows = [[cell for cell in row if cell != ""] if "" in row else row for row in self.rows]
        if self.table and lookup.could_split(chain.from_iterable(rows)):
            return [[part for cell in row for part in lookup.parts(cell)] for row in rows]
        return rows


Splitter = Callable[[Text, Lookup], Table]


def split_into_nodes(text: Text, lookup: Lookup) -> Table:
    """`text` split at the delimiter under which most rows name the graph's nodes."""

    def merit(rows: list[Row]) -> tuple[int, int]:
        found = [[cell in lookup for cell in filled(row.cells)] for row in rows]
        return sum(map(all, found)), sum(map(any, found))

    splits = list(trial_splits(text, WHOLE_LINE))
    # Among equals, a delimiter that does occur gives the better message about an unknown node.
    return max(splits, key=lambda split: (merit(split[1]), any(len(row.cells) > 1 for row in split[1])))[0]


def split_into_lines(text: Text, lookup: Lookup) -> Table:
    """As `split_into_nodes`, but lines that are nodes stay whole, even if their parts are nodes too."""
    *_, (table, rows) = trial_splits(text, WHOLE_LINE)
    return table if all(row.cells[0] in lookup for row in rows) else split_into_nodes(text, lookup)


def read_listing(
    source: Any,
    lookup: Lookup,
    noun: str,
    encoding: str | None,
    split: Splitter = split_into_nodes,
    labelled: bool = False,
) -> Listing:
    """`noun` is what a row is, such as "victim set". With `labelled`, a column may hold other things."""
    plural = re.sub("ys$", "ies", f"{noun}s")
    if not is_path(source):
        return _of_object(source, lookup, f"the {plural}", noun)
    file = read_file(source)
    if file.container == "parquet":
        return _of_object(read_parquet(file), lookup, file.name, f"{file.name}, row")
    if file.container == "npz":
        raise InputError(f"{file.name} holds NumPy arrays. Give the {plural} as text, one a line.")
    if file.container == "xlsx":
        return _of_table(SheetTable(file), lookup, labelled)
    text = _decode(file, encoding)
    if file.suffix == ".json" or (_JSON.match(text.content) and not {"[", "{"} & lookup.initials):
        return _of_object(parse_json(text), lookup, file.name, f"{file.name}, item")
    stated = DELIMITER_LINE.match(text.content)
    return _of_table(DelimitedTable(text, stated[1]) if stated else split(text, lookup), lookup, labelled)


def _decode(file: File, encoding: str | None) -> Text:
    # One --encoding serves all files, and a list may well be UTF-8 beside a graph that is not.
    return decode(file, None if is_utf8(file.data) else encoding)


def _of_table(table: Table, lookup: Lookup, labelled: bool) -> Listing:
    for note in table.notes:
        logger.info(note)
    rows = _without_comments(table, lookup)
    head = list(islice(rows, HEAD_ROWS))
    header, margin = None, 0
    if (index := _header_index(head, lookup, labelled)) is not None:
        header = trimmed(head[index].cells)
        if index or not all(map(is_heading, filled(header))) or len(header) == 1:
            above = f", and the {counted(index, 'line')} above it for a title" if index else ""
            logger.info(
                f"{table.place(head[index].line)}: took {listed(filled(header))} for a header{above}."
            )
        head = head[index + 1 :]
        if _has_index_column(header, head):
            logger.info(f"{table.name}: ignored the first column, which has no name, as numbering the rows.")
            header, margin = header if header[0] else header[1:], 1
    elif not table.spaced and _doubts_first_row(head, labelled):
        logger.info(
            f"{table.place(head[0].line)}: read {listed(head[0].cells)} as data. "
            "If it is the header that pandas writes, remove it, or save with header=False."
        )
    if head and not labelled and not margin:
        first = head[0].line
        if (numbers := table.integers(first, len(head[0].cells))) is not None:
            plain = list(zip(*numbers.T.tolist(), strict=True))
            return Listing(table.name, list(plain), lambda index: table.place(first + index), header)
    lines: list[int] = []
    cells: list[Sequence[Any]] = []
    for row in chain(head, rows):
        lines.append(row.line)
        # The garbage collector skips tuples of text, but would go through lists again and again.
        cells.append(tuple(row.cells)[margin:])
    return Listing(table.name, cells, lambda index: table.place(lines[index]), header, table=table)


def _doubts_first_row(rows: list[Row], labelled: bool) -> bool:
    """Whether a first row of 0, 1, ... stands out from those below it, as a header would."""
    if not may_be_pandas_header(rows):
        return False
    width = len(rows[0].cells)
    if labelled:
        return width > 1 and "0" in column(rows[1:], 0)  # node 0 has a row of its own
    below = {cell for row in rows[1:] for cell in row.cells}
    return below.isdisjoint(rows[0].cells) and (width > 1 or "1" not in below)


def _without_comments(table: Table, lookup: Lookup) -> Iterator[Row]:
    """A row such as "#python java" is a comment unless some node's name starts with "#"."""
    marked = []
    for row in table.rows():
        if row.kind is Kind.DATA or (row.kind is Kind.MARKED and row.cells[0][0] in lookup.initials):
            yield row
        elif row.kind is Kind.MARKED:
            marked.append(row.line)
    if marked:
        logger.info(f"{table.place(marked[0])}: skipped {counted(len(marked), 'line')} as comments.")


def _header_index(rows: list[Row], lookup: Lookup, labelled: bool) -> int | None:
    """A header names no node, and holds words that head columns. A misspelt node is no header."""
    for index, row in enumerate(rows[:-1][:TITLE_ROWS]):
        cells, below = filled(row.cells), rows[index + 1 :]
        if row.cells == ["", *map(str, range(len(cells)))] and all(other.cells[0] for other in below):
            return index  # as pandas heads its index and unnamed columns
        if cells[0] in lookup:
            return None
        if may_be_pandas_header(rows[index:]) and not any(map(is_number, column(below, 0))):
            return index
        if not any(cell in lookup for cell in below[0].cells) and all(
            map(is_heading, filled(below[0].cells))
        ):
            continue  # a title, with the header yet to come
        shapes = {shape_of(cell) for other in below for cell in other.cells}
        if any(cell in lookup or shape_of(cell) in shapes for cell in cells):
            continue
        if any(map(is_heading, cells)):
            return index
        numeric = (all(map(is_number, column(below, at))) for at in range(min(len(cells), 10)))
        if labelled and len(cells) == len(filled(below[0].cells)) > 1 and any(numeric):
            return index
    return None


def _has_index_column(header: list[str], rows: list[Row]) -> bool:
    """Whether pandas or R has numbered the rows. Beside one other column, the index holds the nodes."""
    if header[0]:
        counts = all(row.cells[0] == str(number) for number, row in enumerate(rows, 1))
        return (
            counts
            and (len(header) > 1 or header == ["x"])
            and all(len(trimmed(row.cells)) == len(header) + 1 for row in rows)
        )
    return len(header) > 2 and all(is_number(row.cells[0]) for row in rows)


def _of_object(source: Any, lookup: Lookup, name: str, noun: str) -> Listing:
    def place(index: int) -> str:
        return f"{noun} {index + 1}"

    source = on_host(source)
    if is_instance(source, "pandas", "DataFrame"):
        names = list(map(name_of, source.columns))
        cells = source.astype(object).to_numpy().tolist()
        rows = [["" if is_missing(cell) else cell for cell in row] for row in cells]
        return Listing(name, list(rows), place, None if all(map(is_number, names)) else names)
    if hasattr(source, "read") or not is_collection(source):
        raise InputError(f"{name} must be a file's path or a collection, not {type(source).__name__}.")
    if isinstance(source, Mapping) and not hasattr(source, "data"):  # NetworkX's node views are mappings
        keyed = [
            [key, *_members(value if is_collection(value) else [value])] for key, value in source.items()
        ]
        return Listing(name, list(keyed), place, keyed=True)
    items = source.tolist() if isinstance(source, np.ndarray) else list(source)
    # A tuple is one node where the graph says so, as in a grid.
    tuples_are_nodes = "(" in lookup.initials
    kinds = set(map(type, items))
    if kinds <= {tuple, list} and not tuples_are_nodes and set(map(type, chain(*items))) <= {str, int}:
        return Listing(name, items, place)
    single = [not is_collection(item) or (tuples_are_nodes and item in lookup) for item in items]
    rows = [_members([item] if alone else item) for item, alone in zip(items, single, strict=True)]
    return Listing(name, list(rows), place, bare=any(single))


def _members(collection: Any) -> list[Any]:
    # A set's order differs from run to run, and the order of a victim set shows in the certificate.
    members = sorted(collection, key=name_of) if isinstance(collection, set | frozenset) else collection
    # pandas' NA cannot be compared with anything.
    return [None if type(member).__name__ == "NAType" else member for member in members]
