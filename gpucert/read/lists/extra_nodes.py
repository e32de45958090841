"""Adds the nodes of --nodes to a graph, whose edge list cannot mention those that have no edge."""

from typing import Any

import numpy as np

from gpucert.core.graph import Graph
from gpucert.core.names import counted, listed, name_of, quoted
from gpucert.errors import InputError
from gpucert.read.draft import Draft
from gpucert.read.lists.listing import read_listing
from gpucert.read.lists.lookup import Lookup
from gpucert.read.lists.selection import node_column
from gpucert.read.numerals import is_count, whole_number
from gpucert.read.spelling import file_name
from gpucert.read.tables.delimited import BLANKS, WHOLE_LINE, DelimitedTable
from gpucert.read.tables.delimiter import trial_splits
from gpucert.read.tables.table import Row, Table, filled
from gpucert.read.tables.vocabulary import names_nodes
from gpucert.read.text import Text
from gpucert.read.values import as_node, is_path


def add_extra_nodes(draft: Draft, source: Any, encoding: str | None, as_text: bool) -> None:
    """`as_text` says that the graph's other nodes are text, so that the new ones should be too."""
    lookup = Lookup(Graph(list(map(name_of, draft.nodes)), np.empty((0, 2), np.int32)))
    listing = read_listing(source, lookup, "extra node", encoding, _split, labelled=True)
    numbered = bool(draft.nodes) and all(map(is_count, lookup.graph.names))
    at = node_column(listing, lookup)
    new = {}
    for index, row in enumerate(listing.rows):
        place = listing.place(index)
        if at >= len(row) or row[at] == "":
            raise InputError(f"{place}: this row names no node.")
        node = as_node(row[at], place)
        if is_path(source) and isinstance(node, str):
            node = file_name((numbered and whole_number(node)) or node, place)
            if numbered and sum(map(str.isdigit, node.replace(",", " ").split())) > 1:
                raise InputError(f"{place}: {quoted(node)} looks like several nodes. Give one a line.")
        if node not in lookup:
            new[name_of(node)] = name_of(node) if as_text else node
    if new:
        draft.add_nodes(list(new.values()))
        draft.notes.append(f"Added {counted(len(new), 'node')} without edges: {listed(list(new), 3)}.")


def _split(text: Text, lookup: Lookup) -> Table:
    """Each line is one name, unless the file is evidently a table. The graph cannot vouch for new names."""
    *splits, (whole, lines) = trial_splits(text, WHOLE_LINE)
    for table, rows in splits:
        if (
            rows
            and _is_table(table, rows, lookup)
            and not any(_names_one(row, table, lookup) for row in lines)
        ):
            return table
    return whole


def _names_one(line: Row, table: DelimitedTable, lookup: Lookup) -> bool:
    return table.delimiter in line.cells[0] and line.cells[0] in lookup


def _is_table(table: DelimitedTable, rows: list[Row], lookup: Lookup) -> bool:
    if sum(len(row.cells) > 1 for row in rows) <= len(rows) / 2:
        return False
    known = sum(row.cells[0] in lookup for row in rows)
    if table.delimiter == BLANKS:
        return known >= max(2, len(rows) / 2)
    headed = any(len(row.cells) > 1 and any(map(names_nodes, row.cells)) for row in rows[:5])
    return (
        headed
        or known >= len(rows) / 2
        or table.delimiter == "\t"
        or all(len(filled(r.cells)) == 1 for r in rows)
    )
