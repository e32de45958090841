"""Tables with a row and a column per node, with or without their names."""

import re
from array import array
from collections.abc import Iterator
from functools import partial

import numpy as np

from gpucert.core.names import counted, quoted
from gpucert.errors import InputError
from gpucert.read.draft import Draft
from gpucert.read.matrices import Entries, matrix_draft
from gpucert.read.numerals import STRUCK_OUT, entry_value
from gpucert.read.options import way
from gpucert.read.spelling import file_name
from gpucert.read.tables.table import Row, Table


def read_adjacency_matrix(table: Table) -> Draft:
    decision, has_side = table.decision, table.decision.columns is not None
    body = table.uncommented()
    top = next(body, None) if decision.header else None
    head, across = table.head[bool(top) :], top.trimmed if top else []
    width = max((len(row.trimmed) for row in head), default=0)
    if has_side and across and (not across[0] or len(across) >= width):
        del across[0]
    count = len(across)
    if head and not top:
        count = max(width, min(len(head[0].cells), len(head) + has_side)) - has_side
    down, rows, columns, values = [], array("i"), array("i"), array("d")
    for index, row in enumerate(body):
        down.append(row.cells[0])
        for column, value in _entries(table, row, index, count, has_side):
            rows.append(index)
            columns.append(column)
            values.append(value)
    size, spell = len(down), partial(file_name, place=table.name, exact=decision.exact_names)
    down, across = list(map(spell, down)) if has_side else [], list(map(spell, across))
    if "" in down + across:
        raise InputError(f"{table.name}: a row or a column of the matrix has no name.")
    if not decision.bipartite and size == count:
        respelt = list(map(_loosely, across)) == list(map(_loosely, down)) and set(across) != set(down)
        down, across = down or across, down if respelt or not across else across
    found = map(np.asarray, (rows, columns, values))
    draft = matrix_draft(Entries(down or range(size), across or range(count), *found), table.name, decision)
    if has_side and not top:
        draft.notes.append(f"Read a matrix whose first column names the nodes. {_if_edges()}")
    draft.named_by = "the matrix's own" if down else "row numbers from 0"
    return draft


def _if_edges() -> str:
    return f"If the rows are edges, name their ends with {way(columns=...)}."


def _entries(table: Table, row: Row, index: int, size: int, has_side: bool) -> Iterator[tuple[int, float]]:
    """The column and value of each entry of row `index` that is not zero."""
    cells = row.cells[has_side:]
    if len(cells) < size or any(cells[size:]):
        cause = f"this row has {counted(len(cells), 'value')}, and the matrix needs {size:,} in each."
        raise table.error(row, f"{cause} {_if_edges()}")
    for column, cell in enumerate(map(str.strip, cells)):
        if cell == "0" or (column == index and cell.lower() in STRUCK_OUT):
            continue
        if (value := entry_value(cell)) is None:
            cause = f"{quoted(cell)} in column {column + has_side + 1} is not a number."
            raise table.error(row, f"{cause} Write 0 where there is no edge.")
        if value:
            yield column, value


def _loosely(name: str) -> str:
    """R rewrites the names of columns but not of rows: "Jean Valjean" to "Jean.Valjean", "1" to "X1"."""
    return re.sub(r"\W", ".", re.sub(r"^X(?=[0-9])", "", name)).casefold()
