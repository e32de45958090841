"""Victim sets, attackers and attacker pairs, from files or Python objects."""

import logging
from collections.abc import Sequence
from typing import Any

import numpy as np

from gpucert.core.arrays import Int32
from gpucert.core.graph import Graph, simple_edges
from gpucert.core.names import counted, listed, quoted
from gpucert.core.sets import NodeSets, victim_set
from gpucert.errors import InputError
from gpucert.read.lists.flags import check_no_flag_column, check_no_mask
from gpucert.read.lists.listing import Listing, read_listing, split_into_lines, split_into_nodes
from gpucert.read.lists.lookup import Lookup
from gpucert.read.lists.selection import check_not_long_form, gathered, members_only, node_column
from gpucert.read.tables.delimited import DelimitedTable
from gpucert.read.tables.table import Kind
from gpucert.read.text import Text

logger = logging.getLogger(__name__)


def read_victims(source: Any, graph: Graph, *, encoding: str | None = None) -> NodeSets:
    """Victim sets in the order given: from a file with one set a line, or a collection of collections."""
    lookup = Lookup(graph)
    listing = gathered(members_only(_read_groups(source, lookup, "victim set", encoding)))
    sets = lookup.sets(listing.members(lookup), listing.place)
    sizes = np.diff(sets.starts)
    keys = np.sort(np.repeat(np.arange(len(sets)), sizes) << 32 | sets.nodes)
    faulty = np.concatenate([np.flatnonzero(sizes < 2), keys[1:][keys[1:] == keys[:-1]] >> 32])
    if len(faulty):  # found in bulk; victim_set says what is wrong
        index = int(faulty.min())
        members = sets.nodes[sets.starts[index] : sets.starts[index + 1]]
        victim_set(graph, [graph.names[node] for node in members], listing.place(index))
    return sets


def read_nodes(source: Any, graph: Graph, *, encoding: str | None = None) -> Int32:
    """Attackers as sorted, distinct node numbers: from a file with one node a line, or a collection."""
    lookup = Lookup(graph)
    listing = read_listing(source, lookup, "attacker", encoding, split_into_lines)
    if not listing.rows:
        raise InputError(f"{listing.name}: there are no attackers.")
    if listing.keyed:
        raise InputError(
            f"{listing.name}: a mapping could mean its keys or its values. Give a list of nodes."
        )
    if listing.header and len(listing.header) > 1:
        at = node_column(listing, lookup)
        others = [index for index, heading in enumerate(listing.header) if heading and index != at]
        check_no_flag_column(listing, listing.header, others)
        if others:
            ignored = listed([listing.header[index] for index in others])
            logger.info(f"{listing.name}: ignored {ignored}, so the node of every row is an attacker.")
        rows: list[Sequence[Any]] = [row[at : at + 1] or [""] for row in listing.rows]
    else:
        rows = listing.members(lookup)
    check_no_mask(listing.name, rows, graph.node_count)
    # A single line can only be a list of nodes. In several, a second column could be a score or a label.
    if len(rows) > 1 and (wide := next((i for i, row in enumerate(rows) if len(row) > 1), None)) is not None:
        raise InputError(
            f"{listing.place(wide)}: expected one node, and found {len(rows[wide])} cells. Give one attacker "
            'a line, or head their column "node". Pairs of nodes go to --attacker-pairs.'
        )
    return np.unique(lookup.sets(rows, listing.place).nodes)


def read_pairs(source: Any, graph: Graph, *, encoding: str | None = None) -> Int32:
    """Attackable pairs as sorted, distinct rows (u, v) of node numbers, with u < v."""
    lookup = Lookup(graph)
    listing = members_only(_read_groups(source, lookup, "attacker pair", encoding))
    check_not_long_form(listing, "Give both nodes of a pair in one row.")
    rows = listing.members(lookup)
    for index, row in enumerate(rows):
        if len(row) != 2:
            raise InputError(
                f"{listing.place(index)}: a pair has two nodes, not {counted(len(row), 'cell')}."
            )
    sources, targets = lookup.sets(rows, listing.place).nodes.reshape(-1, 2).T
    if len(loops := np.flatnonzero(sources == targets)):
        name = quoted(graph.names[sources[loops[0]]])
        raise InputError(f"{listing.place(int(loops[0]))}: node {name} is paired with itself.")
    return simple_edges(sources, targets)[0]


def split_set(text: str, graph: Graph) -> list[str]:
    """The names in `--set a,b`. A name that holds a comma goes in double quotes, as in CSV."""
    lookup = Lookup(graph)
    # The first cell keeps a name that starts with "#" from making the line a comment.
    rows = DelimitedTable(Text("--set", f"set,{text}"), ",").rows()
    names = [cell for row in rows for cell in row.cells if cell][1:]
    if len(names) == 1 and names[0] not in lookup:  # parted by something other than commas?
        table = split_into_nodes(Text("--set", text), lookup)
        others = [cell for row in table.rows() if row.kind is not Kind.COMMENT for cell in row.cells if cell]
        if others and all(name in lookup for name in others):
            return others
    unknown = [name for name in names if name not in lookup]
    if unknown and (
        whole := next((n for n in graph.names if "," in n and n in text and unknown[0] in n), None)
    ):
        raise InputError(
            f"--set: a name with a comma needs double quotes, as in --set '{quoted(whole)},...'."
        )
    return names


def _read_groups(source: Any, lookup: Lookup, noun: str, encoding: str | None) -> Listing:
    listing = read_listing(source, lookup, noun, encoding)
    if not listing.rows:
        raise InputError(f"{listing.name}: at least one {noun} is needed, and there is none.")
    if listing.keyed:
        raise InputError(f"{listing.name}: expected a list of {noun}s, not a mapping. Pass its values.")
    if listing.bare:
        raise InputError(
            f"{listing.name}: each {noun} is a collection of nodes, so even a single one goes in a list: "
            '[("a", "b")], not ["a", "b"].'
        )
    return listing
