"""Rows that hold a node and then all its neighbours: NetworkX's lists, and with a relation between, SIF."""

import re

import numpy as np

from gpucert.core.names import counted
from gpucert.errors import InputError
from gpucert.read.draft import Draft
from gpucert.read.options import ReadOptions
from gpucert.read.tables.bulk import Ends
from gpucert.read.tables.delimited import BLANKS, DelimitedTable
from gpucert.read.tables.delimiter import trial_splits
from gpucert.read.tables.table import Kind, Row, Table, filled
from gpucert.read.text import Text

_COLON = re.compile(r'^([^\s:"]++):(?=\s|$)', re.MULTILINE)


def split_adjacency_list(text: Text, skip: int | None) -> Table:
    """Rows differ in length, so the best delimiter is the one that makes neighbours into nodes with rows."""

    def merit(rows: list[Row]) -> tuple[int, bool]:
        nodes = {row.cells[0] for row in rows}
        return sum(cell in nodes for row in rows for cell in row.cells[1:]), any(r.cells[1:] for r in rows)

    splits = list(trial_splits(text, skip=skip))
    spaced = splits[-1][1]
    if spaced and all(_COLON.match(row.cells[0]) for row in spaced) and '"' not in text.content:  # "1: 2, 3"
        table = DelimitedTable(
            Text.of(text.name, _COLON.sub(r"\1", text.content).replace(",", " ")), BLANKS, skip
        )
        table.facts = {}
        return table
    return max(splits, key=lambda split: merit(split[1]))[0]


def read_adjacency_list(table: Table, options: ReadOptions) -> Draft:
    rows = [row for row in table.rows() if row.kind is not Kind.COMMENT][bool(options.header) :]
    neighbours = {cell for row in rows if row.kind is Kind.DATA for cell in row.cells[1:]}
    kept = [row for row in rows if row.kind is Kind.DATA or row.cells[0] in neighbours]
    start, sources, targets = 2 if options.format == "sif" else 1, list[str](), list[str]()
    for row in kept:
        others = filled(row.cells[start:])
        if not row.cells[0] or (not others and any(row.cells[1:])):
            raise InputError(
                f"{table.place(row.line)}: the row lacks its node, or a target for its relation."
            )
        sources += [row.cells[0]] * len(others)
        targets += others
    ends, nodes = Ends(table.name), [row.cells[0] for row in kept]
    ends.add(sources + nodes, targets + nodes)  # a node without neighbours is numbered too
    draft = ends.draft()
    draft.sources, draft.targets = (np.asarray(e)[: len(sources)] for e in (draft.sources, draft.targets))
    draft.declared = True
    if skipped := len(rows) - len(kept):
        draft.notes.append(f"Skipped {counted(skipped, 'line')} starting with # or % as comments.")
    if options.bipartite:
        draft.part_sides()
    return draft
