"""Rows of nodes from a file or a Python object, with any header set apart."""

import logging
import os
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np

from gpucert.core.names import counted, listed, name_of
from gpucert.errors import InputError
from gpucert.read.files import open_files
from gpucert.read.formats.containers import read_parquet
from gpucert.read.formats.node_link import parse_json
from gpucert.read.frames import frame_of
from gpucert.read.lists.lookup import Lookup
from gpucert.read.numerals import is_number
from gpucert.read.tables.columns import Column, Columns, flag_for
from gpucert.read.tables.delimited import WHOLE_LINE, DelimitedTable
from gpucert.read.tables.delimiter import stated_delimiter, trial_splits
from gpucert.read.tables.header import has_headings, heads_pandas_index, may_be_pandas_header
from gpucert.read.tables.sheets import SheetTable
from gpucert.read.tables.table import (
    HEAD_ROWS,
    TITLE_ROWS,
    Kind,
    Row,
    Table,
    column,
    filled,
    shape_of,
    trimmed,
)
from gpucert.read.text import Text, is_utf8
from gpucert.read.values import is_collection, is_instance, is_missing, is_path, on_host
from gpucert.read.vocabulary import is_heading, words_of

logger = logging.getLogger(__name__)

_JSON = re.compile(r'\s*+(?:\[\s*+(?:[\["{]|-?[0-9]+\s*+[,\]])|\{\s*+")')
_TITLES = {"--victims": "sets rings", "--attackers": "suspects bots", "--nodes": "vertices"}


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
        cells = (
            [row[i] if i < len(row) else "" for i in indices] + list(row[width:]) * rest for row in self.rows
        )
        return replace(self, rows=list(cells))

    def members(self, lookup: Lookup) -> list[Sequence[Any]]:
        """Each row's nodes, without the empty cells that pad a short row."""
        rows = [[cell for cell in row if cell != ""] if "" in row else row for row in self.rows]
        if self.table and lookup.could_split(c for c in chain.from_iterable(rows) if type(c) is str):
            return [[part for cell in row for part in lookup.parts(str(cell))] for row in rows]
        return rows


def split_into_nodes(text: Text, lookup: Lookup) -> Table:
    """`text` split at the delimiter under which most rows name the graph's nodes."""

    def merit(rows: list[Row]) -> tuple[bool, int, int]:
        found = [[cell in lookup for cell in filled(row.cells)] for row in rows]
        headed = len(rows) > 1 and len(rows[0].cells) > 1 and all(map(is_heading, rows[0].cells))
        return (
            headed and len({len(row.cells) for row in rows}) == 1,
            sum(map(all, found)),
            sum(map(any, found)),
        )

    splits = list(trial_splits(text, WHOLE_LINE))
    # Among equals, a delimiter that does occur gives the better message about an unknown node.
    return max(splits, key=lambda split: (merit(split[1]), any(len(row.cells) > 1 for row in split[1])))[0]


def split_into_lines(text: Text, lookup: Lookup) -> Table:
    """As `split_into_nodes`, but lines that are nodes stay whole, even if their parts are nodes too."""
    *_, (table, rows) = trial_splits(text, WHOLE_LINE)
    return table if all(row.cells[0] in lookup for row in rows) else split_into_nodes(text, lookup)


class Request(NamedTuple):
    """`noun` is what a row is, and `wanted` the columns that the user names.

    With `labelled`, a column holds other things than nodes even where there is no header.
    """

    flag: str
    noun: str
    encoding: str | None
    wanted: Sequence[str] = ()
    split: Callable[[Text, Lookup], Table] = split_into_nodes
    labelled: bool = False


def read_listing(source: Any, lookup: Lookup, request: Request) -> Listing:
    plural = re.sub("ys$", "ies", f"{request.noun}s")
    if not is_path(source):
        return _of_object(source, lookup, f"the {plural}", request.noun)
    path, sheet = os.fsdecode(source), None
    if not os.path.exists(path) and os.path.isfile(path.rpartition("#")[0]):
        path, _, sheet = path.rpartition("#")
    file, *_ = files = open_files(path)
    if file.container == "parquet":
        return _of_object(read_parquet(files), lookup, path, f"{path}, row")
    if file.container == "xlsx":
        titled = set(f"{request.flag[2:]} {request.noun} {plural} {_TITLES.get(request.flag, '')}".split())
        table: Table = SheetTable(
            file,
            sheet,
            f"{request.flag} {path}#{{}}",
            lambda title, _: titled & set(words_of(title)),
            lambda _, rows: any(cell in lookup for row in rows[:HEAD_ROWS] for cell in row.cells),
            skip=None,
        )
        return _of_table(table, lookup, request)
    if file.container:
        raise InputError(f"{file.name} holds arrays, as {file.container}. Give the {plural} as a table.")
    # One --encoding serves all files, and a list may well be UTF-8 beside a graph that is not.
    text = Text(files, None if is_utf8(file) else request.encoding)
    if file.suffix == ".json" or (_JSON.match(text.head) and not (lookup.starts("[") or lookup.starts("{"))):
        return _of_object(parse_json(text), lookup, file.name, f"{file.name}, item")
    if re.match(r"(?i)(?:\s*+%.*+|\s*+\*partition.*+)*+\s*+\*vertices\s", text.head):  # Pajek's .clu
        labels = [[line.strip()] for _, line in text.lines() if line.strip()[:1] not in "%*"]
        return Listing(text.name, list(labels), lambda index: f"{text.name}, vertex {index + 1}")
    stated = stated_delimiter(text)
    listing = _of_table(
        DelimitedTable(text, stated) if stated else request.split(text, lookup), lookup, request
    )
    for note in text.notes:
        logger.info(note)
    return listing


def _of_table(table: Table, lookup: Lookup, request: Request) -> Listing:
    for note in table.notes:
        logger.info(note)
    head = list(islice((row for row in table.rows() if _is_data(row, lookup)), HEAD_ROWS))
    top, header = None, None
    if (index := _header_index(head, lookup, request)) is not None:
        top, head, header = head[index], head[index + 1 :], trimmed(head[index].cells)
        if index or not any(map(is_heading, header)) or len(header) == 1:
            above = f", and the {counted(index, 'line')} above it for a title" if index else ""
            logger.info(f"{table.place(top.line)}: took {listed(filled(header))} for a header{above}.")
        # R numbers the rows in a first column that has no heading.
        if (len(header) > 1 or header == ["x"]) and all(
            row.cells[0] == str(number) and len(trimmed(row.cells)) == len(header) + 1
            for number, row in enumerate(head, 1)
        ):
            header = ["", *header]
    elif head[1:] and not (
        request.labelled or any(cell in lookup or is_number(cell) for cell in head[0].cells)
    ):
        flag = f"{request.flag}-column{'s' * (request.noun != 'attacker')}"
        below = Columns(table.name, head[0].cells, (row.cells for row in head[1:]))
        nodes = [c for c in below if lookup.knows(c) and c.spelling == c.heading]
        example = flag_for(flag, *nodes[: 1 if request.noun == "attacker" else None]) if nodes else flag
        advice = f"If this line is a header, name the columns by their headings, with {example}."
        Lookup(lookup.graph, advice).sets(
            [lookup.parts(filled(head[0].cells)[0])], lambda _: table.place(head[0].line)
        )
    elif not table.spaced and _doubts_first_row(head, request.labelled):
        logger.info(
            f"{table.place(head[0].line)}: read {listed(head[0].cells)} as data. "
            "If it is the header that pandas writes, remove it, or save with header=False."
        )
    lines, cells, marked, plain = list[int](), list[Sequence[Any]](), [], 0
    for block in table.blocks(head[0].line) if head else ():
        if not request.labelled and (numbers := block.integers(len(head[0].cells))) is not None:
            lines += range(block.line, block.line + len(numbers))
            plain += len(numbers)
            cells += zip(*numbers.T.tolist(), strict=True)
            continue
        for row in block.rows():
            if not _is_data(row, lookup):
                marked += [row.line] * (row.kind is Kind.MARKED)
            elif row.line >= head[0].line and not table.repeats_header(row, top):
                lines.append(row.line)
                cells.append(tuple(row.cells))  # the garbage collector would go through lists again and again
    if marked:
        logger.info(f"{table.place(marked[0])}: skipped {counted(len(marked), 'line')} as comments.")
    text = table if header or len(cells) > plain else None  # plain numbers need no second look
    return Listing(table.name, cells, lambda index: table.place(lines[index]), header, table=text)


def _doubts_first_row(rows: list[Row], labelled: bool) -> bool:
    """Whether a first row of 0, 1, ... stands out from those below it, as a header would."""
    if not may_be_pandas_header(rows):
        return False
    width = len(rows[0].cells)
    if labelled:
        return width > 1 and "0" in column(rows[1:], 0)  # node 0 has a row of its own
    below = {cell for row in rows[1:] for cell in row.cells}
    return below.isdisjoint(rows[0].cells) and (width > 1 or "1" not in below)


def _is_data(row: Row, lookup: Lookup) -> bool:
    """A row such as "#python java" is a comment unless some node's name starts with "#"."""
    return row.kind is Kind.DATA or (row.kind is Kind.MARKED and lookup.starts(row.cells[0][0]))


def _header_index(rows: list[Row], lookup: Lookup, request: Request) -> int | None:
    """A header names no node, and holds words that head columns. A misspelt node is no header."""
    headings = [name for name in request.wanted if not name.isdigit()]
    for index, row in enumerate(rows[:TITLE_ROWS]):
        if has_headings(row.cells, headings):
            return index
    for index, row in enumerate(rows[:-1][:TITLE_ROWS]):
        cells, below = filled(row.cells), rows[index + 1 :]
        if heads_pandas_index(row.cells, below):
            return index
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
        if any(is_heading(cell) or words_of(cell)[-1:] == ["id"] for cell in cells):
            return index
        # Words above a column that holds no nodes: amounts, dates or, where labels are expected, numbers.
        for values in filter(None, (column(below, at) for at in range(min(len(cells), 50)))):
            figures = all("0" in shape_of(cell) and cell not in lookup for cell in values)
            numbers = (request.labelled or request.wanted) and all(map(is_number, values))
            if (figures or numbers) and len(cells) == len(below[0].cells) > 1:
                return index
    return None


def _of_object(source: Any, lookup: Lookup, name: str, noun: str) -> Listing:
    def place(index: int) -> str:
        return f"{noun} {index + 1}"

    source = on_host(source)
    if isinstance(source, list) and source and all(type(item) is dict for item in source):
        source = frame_of(source)
    if isinstance(source, dict) and isinstance(source.get("communities"), list):  # CDlib's JSON
        return replace(_of_object(source["communities"], lookup, name, noun), sets=True)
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
    tuples_are_nodes = lookup.starts("(")
    kinds = set(map(type, items))
    if kinds <= {tuple, list} and not tuples_are_nodes and set(map(type, chain(*items))) <= {str, int}:
        return Listing(name, items, place)
    single = [not is_collection(item) or (tuples_are_nodes and item in lookup) for item in items]
    rows = [_members([item] if alone else item) for item, alone in zip(items, single, strict=True)]
    return Listing(name, list(rows), place, bare=any(single), sets=kinds <= {set, frozenset})


def _members(collection: Any) -> list[Any]:
    # A set's order differs from run to run, and the order of a victim set shows in the certificate.
    members = sorted(collection, key=name_of) if isinstance(collection, set | frozenset) else collection
    # pandas' NA cannot be compared with anything.
    return [None if type(member).__name__ == "NAType" else member for member in members]
