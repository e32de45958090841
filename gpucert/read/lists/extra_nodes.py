"""Adds the nodes of --nodes to a graph, whose edge list cannot mention those that have no edge."""

import shlex

from gpucert.core.graph import Graph
from gpucert.core.names import counted, listed, name_of, quoted
from gpucert.errors import InputError
from gpucert.read.draft import Draft
from gpucert.read.lists.listing import Request, read_listing
from gpucert.read.lists.lookup import Lookup
from gpucert.read.lists.members import SOME, node_column
from gpucert.read.numerals import is_count, is_measurement, is_number, whole_number
from gpucert.read.options import ReadOptions
from gpucert.read.spelling import file_name
from gpucert.read.tables.columns import Column, Columns, flag_for, narrowed, parse_wanted
from gpucert.read.tables.delimited import WHOLE_LINE
from gpucert.read.tables.delimiter import sniff_table, trial_splits
from gpucert.read.tables.table import Table
from gpucert.read.text import Text
from gpucert.read.values import as_node, is_path
from gpucert.read.vocabulary import Topic, topic_of


def add_extra_nodes(draft: Draft, options: ReadOptions, as_text: bool) -> None:
    """`as_text` says that the graph's other nodes are text, so that the new ones should be too."""
    lookup, source = Lookup(Graph.build(draft.nodes, [], [])), options.nodes
    wanted = parse_wanted("--nodes-column", options.nodes_column, 1)
    split = (lambda text, _: sniff_table(text, None)) if wanted else _split
    listing = read_listing(source, lookup, Request("--nodes", "node", options.encoding, wanted, split, True))
    numbered = bool(draft.nodes) and all(map(is_count, lookup.graph.names))
    at, table = 0, listing.columns()
    if wanted:
        at = table.named(wanted)[0].index
    elif len(table) > 1 and (table.headed or table[0].measured > lookup.share(table[0])):
        at = node_column(table, lookup, lambda column: flag_for("--nodes-column", column), once=True).index
    elif not table.headed and table.rows:
        _check_first_column(table, lookup, is_path(source))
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
    draft.declared = True
    if new:
        draft.nodes, draft.ordered = [*draft.nodes, *new.values()], False
        draft.notes.append(f"Added {counted(len(new), 'node')} without edges: {listed(list(new), 3)}.")


def _check_first_column(table: Columns, lookup: Lookup, may_have_header: bool) -> None:
    """The graph cannot vouch for new names, but it can show that they are elsewhere, or start lower."""
    first, *others = table
    names = [*first.cells[1:], *lookup.graph.names[:: 1 + lookup.graph.node_count // 1000]]
    top = table.rows[0]
    if (
        may_have_header
        and len(table.rows) > 2
        and not any(map(_has_digit, top))
        and all(map(_has_digit, names))
    ):
        raise table.question(
            f"{quoted(str(top[0]))} is unlike all other names, and could be a heading.",
            f"--nodes-column {shlex.quote(str(top[0]))} if it is",
            "--nodes-column 1 if it is a node",
        )
    # Labels and counts may well be nodes too, but they repeat.
    rivals = [c for c in others if len(c.cells) > 5 and c.unique and lookup.share(c) > SOME]
    rivals = narrowed(rivals, lambda c: not c.numeric, lambda c: not c.counts_rows)
    if rivals and lookup.share(first) < SOME:
        flags = (flag_for("--nodes-column", column) for column in (rivals[0], first))
        raise table.question("which column holds the nodes?", *flags)


def _has_digit(name: object) -> bool:
    return any(map(str.isdigit, str(name)))


def _split(text: Text, lookup: Lookup) -> Table:
    """Each line is one name, unless the file is evidently a table. The graph cannot vouch for new names."""
    *splits, (whole, lines) = trial_splits(text, WHOLE_LINE)
    names = [line.cells[0] for line in lines if line.cells[0] in lookup]
    for table, rows in splits:
        if sum(len(row.cells) > 1 for row in rows) <= len(rows) / 2 or any(
            table.delimiter in n for n in names
        ):
            continue
        if table.spaced and sum(row.cells[0] in lookup for row in rows) >= max(2, len(rows) / 2):
            return table
        columns = Columns(text.name, None, (row.cells for row in rows))
        if not table.spaced and (
            table.delimiter == "\t"
            or any(
                {Topic.NODE, Topic.ID} & set(map(topic_of, row.cells)) for row in rows[:5] if row.cells[1:]
            )
            or any(
                lookup.share(c) >= 0.5 or (_holds_figures(c) and f"{table.delimiter} " not in text.head)
                for c in columns
            )
            or not any(column.cells for column in columns[1:])
        ):
            return table
    return whole


def _holds_figures(column: Column) -> bool:
    return len(column.cells) > 1 and all(is_number(cell) or is_measurement(cell) for cell in column.cells[1:])
