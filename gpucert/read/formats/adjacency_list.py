"""Rows that hold a node and then all its neighbours, as NetworkX's write_adjlist writes them."""

import re
from array import array
from dataclasses import replace

from gpucert.core.names import counted
from gpucert.errors import InputError
from gpucert.read.draft import Draft
from gpucert.read.formats.edge_list import named_draft
from gpucert.read.tables.delimited import BLANKS, DelimitedTable
from gpucert.read.tables.delimiter import trial_splits
from gpucert.read.tables.table import Kind, Row, Table, filled
from gpucert.read.text import Text

_COLON = re.compile(r'^([^\s:"]++):(?=\s|$)', re.MULTILINE)


def split_adjacency_list(text: Text) -> Table:
    """Rows differ in length, so the best delimiter is the one that makes neighbours into nodes with rows."""

    def merit(rows: list[Row]) -> tuple[int, bool]:
        nodes = {row.cells[0] for row in rows}
        return sum(cell in nodes for row in rows for cell in row.cells[1:]), any(
            row.cells[1:] for row in rows
        )

    splits = list(trial_splits(text))
    spaced = splits[-1][1]
    if spaced and all(_COLON.match(row.cells[0]) for row in spaced) and '"' not in text.content:  # "1: 2, 3"
        return DelimitedTable(
            replace(text, content=_COLON.sub(r"\1", text.content).replace(",", " ")), BLANKS
        )
    return max(splits, key=lambda split: merit(split[1]))[0]


def read_adjacency_list(table: Table, has_header: bool | None) -> Draft:
    rows = [row for row in table.rows() if row.kind is not Kind.COMMENT][bool(has_header) :]
    neighbours = {cell for row in rows if row.kind is Kind.DATA for cell in row.cells[1:]}
    kept = [row for row in rows if row.kind is Kind.DATA or row.cells[0] in neighbours]
    position: dict[str, int] = {}
    ends = array("i")
    for row in kept:
        name = row.cells[0]
        if not name:
            raise InputError(f"{table.place(row.line)}: the row does not start with a node.")
        node = position.setdefault(name, len(position))
        for neighbour in filled(row.cells[1:]):
            ends.extend((node, position.setdefault(neighbour, len(position))))
    skipped = len(rows) - len(kept)
    notes = [f"Skipped {counted(skipped, 'line')} starting with # or % as comments."] if skipped else []
    return named_draft(list(position), ends, table.name, notes)
