"""Victim sets, attackers and attacker pairs, from files or Python objects."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from gpucert.core.arrays import Int32
from gpucert.core.graph import Graph, simple_edges
from gpucert.core.names import counted, listed, name_of, quoted
from gpucert.core.sets import NodeSets, victim_set
from gpucert.errors import InputError
from gpucert.read.lists.listing import Listing, Request
from gpucert.read.lists.lookup import Lookup
from gpucert.read.lists.members import check_all_members, choose_victims, node_column, pair_columns, suggested
from gpucert.read.lists.sources import read_listing
from gpucert.read.lists.splitting import split_into_lines, split_into_nodes
from gpucert.read.numerals import whole_number
from gpucert.read.options import Decision, Wanted, way
from gpucert.read.tables.columns import Column, parse_wanted
from gpucert.read.tables.delimited import DelimitedTable
from gpucert.read.text import Text
from gpucert.read.values import is_path
from gpucert.read.vocabulary import Topic, stem_of

logger = logging.getLogger(__name__)

_YES_OR_NO = {"1", "true", "t", "yes", "y", "x", "0", "-1", "false", "f", "no", "n", ""}
_BENIGN = {"human", "genuine", "real", "benign", "honest", "legit", "legitimate", "normal"}
_VERDICT_HEADINGS = {"is", "flag", "label", "class", "status", "bot", "attacker"}


def read_victims(
    source: Any, graph: Graph, *, encoding: str | None = None, columns: Wanted = None, by: Wanted = None
) -> NodeSets:
    """Victim sets in the order given. `columns` hold members, and rows with the same `by` form one set."""
    lookup = Lookup(graph)
    listing, is_one_set = _victim_rows(source, lookup, encoding, columns, by)
    sets = lookup.sets(listing.rows, listing.place)
    if is_one_set:
        names = dict.fromkeys(graph.names[node] for node in sets.nodes.tolist())
        return NodeSets.of([victim_set(graph, names, listing.name)])
    sizes = np.diff(sets.starts)
    keys = np.sort(np.repeat(np.arange(len(sets)), sizes) << 32 | sets.nodes)
    faulty = np.concatenate([np.flatnonzero(sizes < 2), keys[1:][keys[1:] == keys[:-1]] >> 32])
    if len(faulty):  # found in bulk; victim_set says what is wrong
        index = int(faulty.min())
        nodes = sets.nodes[sets.starts[index] : sets.starts[index + 1]].tolist()
        victim_set(graph, [graph.names[node] for node in nodes], listing.place(index))
    return sets


def read_victims_and_absent(
    source: Any, graph: Graph, *, encoding: str | None = None, columns: Wanted = None, by: Wanted = None
) -> tuple[list[list[int]], list[list[str]]]:
    """As `read_victims`, but gives each set's distinct nodes, however few, and its unknown names."""
    lookup = Lookup(graph)
    listing, is_one_set = _victim_rows(source, lookup, encoding, columns, by)
    rows = [list(chain(*listing.rows))] if is_one_set else listing.rows
    sets = list(lookup.sets(rows, None))
    absent = [[name_of(row[at], True) for at, n in enumerate(sets[i]) if n < 0] for i, row in enumerate(rows)]
    return [list(dict.fromkeys(node for node in nodes if node >= 0)) for nodes in sets], absent


def _victim_rows(
    source: Any, lookup: Lookup, encoding: str | None, columns: Wanted, by: Wanted
) -> tuple[Listing, bool]:
    """The members by the row, and whether all rows together are one set."""
    wanted, keyed = parse_wanted("victims_columns", columns, None), parse_wanted("victims_by", by, 1)
    listing = _read(source, lookup, Request("victims", "victim set", encoding, wanted + keyed))
    table = listing.columns()
    members, key = table.named(wanted), next(iter(table.named(keyed)), None)
    if key and (key in members or len(table) < 2):
        raise InputError(f"{listing.name}: column {key} cannot hold both the sets and their members.")
    if key and not members:
        del table[key.index : key.index + 1]
        members = [node_column(table, lookup, "victims_columns")]
    elif not members and len(table.names) > 1:
        members, key = choose_victims(table, lookup)
    elif not members and is_path(source):
        check_all_members(table, lookup)
    if key:
        listing = _gathered(listing.only([key, *members]))
    elif members:
        listing = listing.only(members, rest=not wanted)
    rows = listing.members(lookup)
    is_one_set = not key and (is_path(source) or table.headed) and len(rows) > 1 and {*map(len, rows)} == {1}
    if is_one_set:
        logger.info(f"{listing.name}: took its {len(rows):,} nodes, one a row, for a single victim set.")
    return replace(listing, rows=rows), is_one_set


def _gathered(listing: Listing) -> Listing:
    """One set a row, from rows that start with the name of their set."""
    members: dict[str, dict[Any, None]] = {}
    firsts = []
    for index, (key, *cells) in enumerate(listing.rows):
        if key == "" or all(cell == "" for cell in cells):
            raise InputError(f"{listing.place(index)}: this row lacks its set or its node.")
        firsts += [index] * (name_of(key) not in members)
        members.setdefault(name_of(key), {}).update(dict.fromkeys(name_of(cell, True) for cell in cells))
    rows: list[Sequence[Any]] = list(map(list, members.values()))
    return Listing(listing.name, rows, lambda at: f"the set that starts at {listing.place(firsts[at])}")


def read_nodes(source: Any, graph: Graph, *, encoding: str | None = None, column: Wanted = None) -> Int32:
    """Attackers as sorted, distinct node numbers: from a file with one node a line, or a collection."""
    lookup, wanted = Lookup(graph), parse_wanted("attackers_column", column, 1)
    listing = _read(source, lookup, Request("attackers", "attacker", encoding, wanted, split_into_lines))
    table = listing.columns()
    if wanted:
        rows = listing.only(table.named(wanted)).rows
    elif len(table.names) > 1:
        marks = (c for c in table if _marks_attackers(c, len(table.rows)))
        if mark := next((c for c in marks if c.numeric or lookup.share(c) < 1), None):
            raise InputError(
                f"{listing.name}: column {mark} holds {listed(sorted(mark.values))}, so it seems to tell "
                "attackers from other nodes. Keep only the attackers' rows. If every row is one, name the "
                f"column of nodes with {way(attackers_column=...)}."
            )
        rows = listing.only([node_column(table, lookup, "attackers_column")]).rows
    else:
        rows = listing.members(lookup)
    if len(table.names) > 1:
        logger.info(f"{listing.name}: the node of every row is an attacker.")
    # One entry more than there are nodes may be the header that pandas writes.
    is_as_long = graph.node_count > 2 and sum(map(len, rows)) - graph.node_count in (0, 1)
    if is_as_long and all(_plain(cell) in ("0", "1", "true", "false") for cell in chain.from_iterable(rows)):
        raise InputError(
            f"{listing.name}: this looks like a mask, with a 0 or 1 for each node. List the attackers "
            "themselves: for nodes numbered from 0, numpy.flatnonzero(mask) gives them."
        )
    # A single line can only be a list of nodes. In several, a second column could be a score or a label.
    if len(rows) > 1 and (wide := next((i for i, row in enumerate(rows) if len(row) > 1), None)) is not None:
        raise InputError(
            f"{listing.place(wide)}: expected one node, and found {listed(list(map(name_of, rows[wide])))}. "
            f"Name the column of attackers with {suggested(table, lookup, 'attackers_column')}. "
            f"Pairs of nodes go to {way(attacker_pairs=...)}."
        )
    return np.unique(lookup.sets(rows, listing.place).nodes)


def _marks_attackers(column: Column, rows: int) -> bool:
    values = set(map(_plain, column.values)) | ({""} if len(column.cells) < rows else set())
    words = set(stem_of(column.heading))
    if len(values) < 2 or not words or column.topic is Topic.QUANTITY:
        return False
    if values & _BENIGN or (words & _VERDICT_HEADINGS and len(values - {""}) <= 2 and not column.names_nodes):
        return True
    numbers_things = column.topic in (Topic.NODE, Topic.ID, Topic.RECORD) and not words & _VERDICT_HEADINGS
    return values <= _YES_OR_NO and not (numbers_things or words & {"cluster", "community", "group", "id"})


def _plain(cell: Any) -> str:
    return whole_number(text := name_of(cell)) or text.lower()


def read_pairs(source: Any, graph: Graph, *, encoding: str | None = None, columns: Wanted = None) -> Int32:
    """Attackable pairs as sorted, distinct rows (u, v) of node numbers, with u < v."""
    lookup, wanted = Lookup(graph), parse_wanted(flag := "attacker_pairs_columns", columns, 2)
    listing = _read(source, lookup, Request("attacker_pairs", "attacker pair", encoding, wanted))
    table = listing.columns()
    if wanted or len(table.names) > 1:
        listing = listing.only(table.named(wanted) or pair_columns(table, lookup, flag), rest=not wanted)
    rows = listing.members(lookup)
    if (odd := next((index for index, row in enumerate(rows) if len(row) != 2), None)) is not None:
        raise InputError(
            f"{listing.place(odd)}: a pair has two nodes, not {counted(len(rows[odd]), 'cell')}. "
            f"In a wider table, name them with {suggested(table, lookup, flag)}."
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
    rows = DelimitedTable(Text.of("--set", f"set,{text}"), Decision(delimiter=",", exact_names=True)).rows()
    cells = [cell for row in rows for cell in row.cells if cell.strip()][1:]
    names = [cell if cell in lookup and f'"{cell}"' in text else cell.strip() for cell in cells]
    if len(names) == 1 and names[0] not in lookup:  # parted by something other than commas?
        table = split_into_nodes(Text.of("--set", text), lookup)
        others = [cell for row in table.uncommented() for cell in row.filled]
        if others and all(name in lookup for name in others):
            return others
    for unknown in [name for name in names if name not in lookup][:1]:
        if whole := next((n for n in graph.names if "," in n and n in text and unknown in n), None):
            raise InputError(f"--set: a name with a comma needs double quotes: --set '{quoted(whole)},...'.")
    return names


def _read(source: Any, lookup: Lookup, request: Request) -> Listing:
    listing, noun = read_listing(source, lookup, request), request.noun
    if not listing.rows:
        raise InputError(f"{listing.name}: at least one {noun} is needed, but there are no {noun}s.")
    if listing.keyed:
        raise InputError(f"{listing.name}: list the {noun}s, not a mapping: keys or values could be meant.")
    if listing.bare and noun != "attacker":
        rule = f"each {noun} is a collection of nodes, so even a single one goes in a list"
        raise InputError(f'{listing.name}: {rule}: [("a", "b")], not ["a", "b"].')
    return listing
