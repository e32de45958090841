"""Adds the nodes of --nodes to a graph, whose edge list cannot mention those that have no edge."""

from gpucert.core.graph import Graph
from gpucert.core.names import counted, listed, name_of, quoted
from gpucert.errors import InputError
from gpucert.read.draft import Draft
from gpucert.read.guess.delimiter import split_text
from gpucert.read.lists.listing import Request
from gpucert.read.lists.lookup import Lookup
from gpucert.read.lists.members import SOME, node_column
from gpucert.read.lists.sources import read_listing
from gpucert.read.lists.splitting import split_new_nodes
from gpucert.read.numerals import is_count, whole_number
from gpucert.read.options import Decision, way
from gpucert.read.spelling import file_name
from gpucert.read.tables.columns import Columns, naming, narrowed, parse_wanted
from gpucert.read.values import as_node, is_path


def add_extra_nodes(draft: Draft, options: Decision, as_text: bool) -> None:
    """`as_text` says that the graph's other nodes are text, so that the new ones should be too."""
    lookup, source = Lookup(Graph.build(draft.nodes, [], [], exact=options.exact_names)), options.nodes
    wanted = parse_wanted("nodes_column", options.nodes_column, 1)
    split = (lambda text, _: split_text(text, Decision())[0]) if wanted else split_new_nodes
    listing = read_listing(source, lookup, Request("nodes", "node", options.encoding, wanted, split, True))
    numbered = bool(draft.nodes) and all(map(is_count, lookup.graph.names))
    at, table = 0, listing.columns()
    if wanted:
        at = table.named(wanted)[0].index
    elif len(table) > 1 and (table.headed or table[0].measured > lookup.share(table[0])):
        at = node_column(table, lookup, "nodes_column", once=True).index
    elif table and not table.headed:
        _check_first_column(table, lookup, may_have_header=listing.table is not None)
    new = {}
    for index, row in enumerate(listing.rows):
        place = listing.place(index)
        if at >= len(row) or row[at] == "":
            raise InputError(f"{place}: this row names no node.")
        node = as_node(row[at], place)
        if is_path(source) and isinstance(node, str):
            whole = numbered and not options.exact_names and whole_number(node)
            node = file_name(whole or node, place, options.exact_names)
            if numbered and sum(map(str.isdigit, node.replace(",", " ").split())) > 1:
                raise InputError(f"{place}: {quoted(node)} looks like several nodes. Give one a line.")
        if (name := name_of(node, options.exact_names)) not in lookup:
            new[name] = name if as_text else node
    draft.declared = True
    if new:
        draft.nodes, draft.ordered = [*draft.nodes, *new.values()], False
        draft.notes.append(f"Added {counted(len(new), 'node')} without edges: {listed(list(new), 3)}.")


def _check_first_column(table: Columns, lookup: Lookup, may_have_header: bool) -> None:
    """The graph cannot vouch for new names, but it can show that they are elsewhere, or start lower."""
    first, *others = table
    names = [*first.cells[1:], *lookup.graph.names[:: 1 + lookup.graph.node_count // 1000]]
    top = "".join(first.cells[:1])
    stands_out = not (top in lookup or _has_digit(top)) and all(map(_has_digit, names))
    if may_have_header and len(table.rows) > 2 and stands_out:
        ways = f"{way(nodes_column=top)} if it is", f"{way(nodes_column=1)} if it is a node"
        raise table.question(f"{quoted(top)} is unlike all other names, and could be a heading.", *ways)
    # Labels and counts may well be nodes too, but they repeat.
    rivals = [c for c in others if len(c.cells) > 5 and c.unique and lookup.share(c) > SOME]
    rivals = narrowed(rivals, lambda c: not c.numeric, lambda c: not c.counts_rows)
    if rivals and lookup.share(first) < SOME:
        raise table.question("which column holds the nodes?", naming("nodes_column", *([c] for c in rivals)))


def _has_digit(name: str) -> bool:
    return any(map(str.isdigit, name))
