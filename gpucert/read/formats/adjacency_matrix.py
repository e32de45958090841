"""Tables with a row and a column per node, with or without their names."""

import re
from array import array
from collections.abc import Iterator
from itertools import islice

import numpy as np

from gpucert.core.arrays import Int64
from gpucert.core.names import counted, quoted
from gpucert.errors import InputError
from gpucert.read.draft import Draft
from gpucert.read.formats.matrix_shape import STRUCK_OUT, below_title, entry_value, has_words
from gpucert.read.matrices import Entries, matrix_draft
from gpucert.read.options import ReadOptions
from gpucert.read.spelling import file_name
from gpucert.read.tables.table import Kind, Row, Table, filled, trimmed
from gpucert.read.vocabulary import TOTAL

_IF_EDGES = "If the rows are edges, name their ends with --columns."
_IF_TWO_MODE = "If rows and columns are different nodes, pass --bipartite."


def read_adjacency_matrix(table: Table, options: ReadOptions) -> Draft:
    head, has_header = below_title(table.head), options.header
    if not head:
        return Draft([], [], [])
    # The rows are counted first, since the shape tells whether names take up a row or a column.
    height = sum(1 for _ in _rows_from(table, head[0]))
    if has_header is None:
        has_header = _has_names_on_top(head, height) or (options.bipartite and not head[0].cells[0])
    size, body = height - has_header, head[has_header:]
    width = max((len(trimmed(row.cells)) for row in body), default=0)
    side = [row.cells[0] for row in body]
    numbered_side = has_header and not head[0].cells[0] if options.bipartite else width > size
    has_side = None in map(entry_value, side[1:]) or (numbered_side and len(set(side)) == len(side))
    across = trimmed(head[0].cells) if has_header else []
    if (
        has_side
        and across
        and (len(across) >= max(width, min(size + 1, len(head[0].cells))) or not across[0])
    ):
        del across[0]
    count = len(across) if has_header else max(width, min(len(head[0].cells), size + has_side)) - has_side
    two_mode = options.bipartite or (
        has_side and has_header and count != size and set(side).isdisjoint(across)
    )
    if count != size and not two_mode:
        raise InputError(
            f"{table.name} looks like a matrix, but it has {counted(size, 'row')} and "
            f"{counted(count, 'column')}, and an adjacency matrix is square. {_IF_TWO_MODE} {_IF_EDGES}"
        )

    down, rows, columns, values = [], array("i"), array("i"), array("d")
    for index, row in enumerate(islice(_rows_from(table, head[0]), has_header, None)):
        down.append(row.cells[0])
        for column, value in _entries(table, row, index, count, has_side):
            rows.append(index)
            columns.append(column)
            values.append(value)
    down, across = ([file_name(name, table.name) for name in names] for names in (down * has_side, across))
    if "" in down + across:
        raise InputError(f"{table.name}: a row or a column of the matrix has no name.")
    if two_mode and any(map(TOTAL.fullmatch, down[-1:] + across[-1:])):
        raise InputError(f"{table.name}: the last row or column looks like totals. Remove it.")
    row_of = _match_columns(table, down, across) if down and across and not two_mode else np.arange(count)
    if not two_mode:
        down = across = down or across
    found = np.asarray(rows), row_of[np.asarray(columns)], np.asarray(values)
    draft = matrix_draft(Entries(down or range(size), across or range(count), *found), table.name, options)
    if skipped := len(table.head) - len(head):
        draft.notes.append(f"Skipped {counted(skipped, 'line')} of title above the matrix.")
    if has_side and not has_header:
        draft.notes.append(f"Read a matrix whose first column names the nodes. {_IF_EDGES}")
    draft.facts = {"header": has_header, "names": "the matrix's own" if down else "row numbers from 0"}
    return draft


def _rows_from(table: Table, top: Row) -> Iterator[Row]:
    return (row for row in table.rows() if row.kind is not Kind.COMMENT and row.line >= top.line)


def _has_names_on_top(head: list[Row], height: int) -> bool:
    top = trimmed(head[0].cells)
    if has_words(head[0]) or (not filled(top[:1]) and len(filled(top)) == len(set(top)) - 1 > 1):
        return True
    # The names are numbers, so they must be distinct, and one for each of the other rows.
    names = top[1:] if len(top) == height else top
    if len(set(names)) != height - 1:
        return False
    return len(top) < height or (entry_value(top[0]) is None and head[-1].cells[0] in names)


def _entries(table: Table, row: Row, index: int, size: int, has_side: bool) -> Iterator[tuple[int, float]]:
    """The column and value of each entry of row `index` that is not zero."""
    cells = row.cells[has_side:]
    if len(cells) < size or any(cells[size:]):
        raise InputError(
            f"{table.place(row.line)}: this row has {counted(len(cells), 'value')}, and the matrix "
            f"needs {size:,} in each. {_IF_EDGES}"
        )
    for column, cell in enumerate(cells):
        if cell == "0" or (column == index and cell.lower() in STRUCK_OUT):
            continue
        value = entry_value(cell)
        if value is None:
            raise InputError(
                f"{table.place(row.line)}: {quoted(cell)} in column {column + has_side + 1} is not a number. "
                "Write 0 where there is no edge."
            )
        if value:
            yield column, value


def _match_columns(table: Table, down: list[str], across: list[str]) -> Int64:
    """The row that belongs to each column."""
    respelt = list(map(_loosely, across)) == list(map(_loosely, down)) and set(across) != set(down)
    if across == down or respelt:
        return np.arange(len(down))
    row_of = {name: index for index, name in enumerate(down)}
    if odd := sorted(set(across) ^ set(down)):
        raise InputError(
            f"{table.name}: {quoted(odd[0])} names a {'row' if odd[0] in row_of else 'column'} only, and an "
            f"adjacency matrix has the same nodes on both sides. {_IF_TWO_MODE} {_IF_EDGES}"
        )
    return np.array([row_of[name] for name in across])


def _loosely(name: str) -> str:
    """R rewrites the names of columns but not of rows: "Jean Valjean" to "Jean.Valjean", "1" to "X1"."""
    return re.sub(r"\W", ".", re.sub(r"^X(?=[0-9])", "", name)).casefold()
