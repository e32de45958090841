"""Takes each node's labels from a listing that has a row for each node."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from gpucert.core.graph import Graph
from gpucert.core.names import counted, name_of, quoted
from gpucert.errors import InputError
from gpucert.read.lists.listing import Listing, Request
from gpucert.read.lists.lookup import Lookup
from gpucert.read.lists.members import label_columns, node_column
from gpucert.read.numerals import is_number
from gpucert.read.options import way
from gpucert.read.tables.columns import Columns, naming, narrowed
from gpucert.read.values import is_collection

logger = logging.getLogger(__name__)


def read_labels(listing: Listing, lookup: Lookup, request: Request) -> list[tuple[int, Sequence[Any]]]:
    """Each row's node and its labels."""
    rows, table, flag = listing.rows, listing.columns(), request.naming
    if not request.wanted and not listing.keyed and all(len(row) == 1 for row in rows):
        return _labels_in_node_order(listing, lookup.graph)
    if request.wanted:
        node, label = table.named(request.wanted)
        listing = replace(listing.only([node, label]), header=None, table=None)
        node, label = replace(node, index=0), replace(label, index=1)
    elif len(table.names) > 1:
        is_series = len(table.names) == 2 and (not table.names[0] or table.names == ["node", "label"])
        if is_series or not any(map(lookup.share, table)):  # the error is then about the first unknown node
            node = table[0] if is_series else narrowed(table, lambda column: column.names_nodes)[0]
        else:
            node = node_column(table, lookup, flag, once=True)
        label, *rivals = label_columns(table, node) or [table[node.index == 0]]
        if rivals:
            doubt = f"column {node} holds the nodes, but which holds their labels?"
            raise table.question(doubt, naming(flag))
        if len(table.names) > 2:
            logger.info(f"{listing.name}: took the nodes from column {node}, and their labels from {label}.")
    else:
        if not listing.keyed:
            _check_only_labels(table, lookup, flag)
        swapped = not listing.keyed and lookup.share(table.at(0)) < 0.5 < lookup.share(table.at(1))
        node, label = table.at(swapped), table.at(not swapped)
    cells = [row[node.index : node.index + 1] or [""] for row in listing.rows]
    nodes = lookup.sets(cells, listing.place).nodes
    return [(number, _labels(listing, at, label.index, flag)) for at, number in enumerate(nodes.tolist())]


def _labels(listing: Listing, index: int, label: int, flag: str) -> Sequence[Any]:
    row, header = listing.rows[index], listing.header or []
    if listing.keyed:
        return row[1:]
    if listing.table and len(row) <= label:
        raise InputError(f"{listing.place(index)}: this row has no label. Remove it if the node has none.")
    last = max(len(header), 2) - 1
    extra = [cell for cell in row[last + 1 :] if cell != ""]
    if not extra:
        value = row[label] if label < len(row) else ""
        return list(value) if is_collection(value) else [value]
    if score := next((c for c in map(name_of, extra) if is_number(c) and not c.lstrip("-").isdigit()), None):
        raise InputError(
            f"{listing.place(index)}: {quoted(score)} after the label looks like a score, not a community. "
            f"Pass {way(**{flag: '1,2'})} to ignore it, or quote a label that holds it."
        )
    if label == last and not header and all(is_number(name_of(cell)) for cell in row[label:] if cell != ""):
        return row[label:]
    if label == last and listing.table and listing.table.spaced:
        return [" ".join(row[label:])]
    raise InputError(
        f"{listing.place(index)}: expected a node and its label, and found {counted(len(row), 'cell')}. "
        f"Quote a label that holds the delimiter, or name the two columns with {way(**{flag: ...})}."
    )


def _labels_in_node_order(listing: Listing, graph: Graph) -> list[tuple[int, Sequence[Any]]]:
    """One label a line, as METIS and Pajek write a partition. Only numbers give nodes an order."""
    names, order = graph.names, graph.file_order
    if order is None and names[0] in ("0", "1") and names[-1] == str(int(names[0]) + len(names) - 1):
        order = range(len(names))
    if order is None or len(listing.rows) != len(order):
        raise InputError(
            f"{listing.name} has one value a line, but not one for each of the nodes 1, 2, ... Give a "
            "node and its label on each line, or the nodes of one community."
        )
    first, last = quoted(names[order[0]]), quoted(names[order[-1]])
    logger.info(f"{listing.name}: took the lines for the labels of nodes {first} to {last}, in order.")
    return list(zip(order, listing.rows, strict=True))


def _check_only_labels(table: Columns, lookup: Lookup, flag: str) -> None:
    """Without a header a row is a node and all its labels, unless whole columns are something else."""
    if len(table) < 3 or not all(len(column.cells) == len(table.rows) > 5 for column in table):
        return
    varied = [column for column in table if len(column.values) > len(column.cells) / 2]
    labels = [column for column in table if column not in varied]
    nodes = [column for column in varied if lookup.knows(column)]
    if labels and nodes and any(c.overlap(labels[0]) < 0.25 for c in varied if c.index):
        nodes = narrowed(nodes, lambda c: not c.numeric, lambda c: not c.counts_rows)
        readings = [(node, label) for node in nodes for label in labels if not label.measured]
        raise table.question("which columns hold the nodes and their labels?", naming(flag, *readings))
