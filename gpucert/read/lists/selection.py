"""Picks out the columns of a list that hold nodes."""

import logging
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from gpucert.core.names import listed, name_of, quoted
from gpucert.errors import InputError
from gpucert.read.lists.listing import Listing
from gpucert.read.lists.lookup import Lookup
from gpucert.read.numerals import is_number
from gpucert.read.tables.table import HEAD_ROWS
from gpucert.read.tables.vocabulary import (
    end_columns,
    names_groups,
    names_measure,
    names_nodes,
    names_partners,
    words_of,
)

logger = logging.getLogger(__name__)


def share_of_nodes(rows: Sequence[Sequence[Any]], index: int, lookup: Lookup) -> float:
    """How much of a column's top is nodes of the graph."""
    head = rows[:HEAD_ROWS]
    return sum(index < len(row) and row[index] in lookup for row in head) / max(1, len(head))


def node_column(listing: Listing, lookup: Lookup) -> int:
    """The column that lists nodes, in a table with one node a row."""
    header = listing.header
    if header is None:
        return 0

    def merit(index: int) -> tuple[bool, bool, bool, bool, bool, float]:
        heading, head = header[index], listing.rows[:HEAD_ROWS]
        nodes = [cell for row in head for cell in row[index : index + 1] if cell in lookup]
        share = len(nodes) / max(1, len(head))
        other = names_measure(heading) or names_groups(heading)
        # Ranks, scores and labels can be numbers that happen to be nodes, so for numbers the heading counts.
        named = names_nodes(heading) and (share > 0 or index == 0)
        return (
            share > 0.5 and named and not other,
            share > 0.5 and not all(is_number(name_of(node)) for node in nodes),
            not other,
            named,
            bool(heading) and (share > 0 or heading == "0"),
            share,
        )

    return max(range(min(len(header), 50)), key=merit)


def members_only(listing: Listing) -> Listing:
    """A table with one set a row, less columns such as "set_id" and "score", whose numbers are no nodes."""
    header = listing.header
    if header is None or len(header) < 3:
        return listing
    ends = end_columns(header, possible=True) or ()
    # The columns of members are alike: "node1", "node2", "node3".
    stems = [[word for word in words_of(heading) if len(word) > 1 and word.isalpha()] for heading in header]
    alike = Counter(map(tuple, stems))
    lone = [index for index, stem in enumerate(stems) if index not in ends and alike[tuple(stem)] == 1]
    others = [
        index
        for index in lone
        if ends or stems[index] == ["id"] or names_measure(header[index]) or names_groups(header[index])
    ]
    if not others or len(header) - len(others) < 2:
        return listing
    logger.info(f"{listing.name}: ignored {listed([header[index] for index in others])}, as not being nodes.")
    rows: list[Sequence[Any]] = [[c for i, c in enumerate(row) if i not in others] for row in listing.rows]
    return replace(listing, rows=rows, header=[h for i, h in enumerate(header) if i not in others])


def check_not_long_form(listing: Listing, advice: str) -> None:
    """Refuse a table like "case,account", whose case numbers would pass for nodes."""
    header = listing.header or []
    others = [index for index, heading in enumerate(header) if not names_nodes(heading)]
    if len(header) != 2 or len(others) != 1 or names_partners(header[others[0]]):
        return
    keys = [name_of(row[others[0]]) for row in listing.rows if len(row) > others[0]]
    if len(set(keys)) < len(keys):
        raise InputError(
            f"{listing.name}: column {quoted(header[others[0]])} repeats, and could hold nodes or say which "
            f'rows belong together. {advice} If each row is a pair, head them "node1" and "node2".'
        )


def gathered(listing: Listing) -> Listing:
    """One set a row, from a table that is headed like "set,node" and so has one member a row."""
    header = listing.header or []
    groups = [index for index, heading in enumerate(header) if names_groups(heading)]
    if len(header) != 2 or len(groups) != 1 or end_columns(header) or not names_nodes(header[1 - groups[0]]):
        check_not_long_form(listing, 'If each row is one member of a set, head the columns "set" and "node".')
        return listing
    members: dict[str, list[Any]] = {}
    firsts = []
    for index, row in enumerate(listing.rows):
        if len(row) < 2 or "" in row[:2] or any(cell != "" for cell in row[2:]):
            raise InputError(
                f"{listing.place(index)}: going by the header, a row holds one set and one node."
            )
        if (key := name_of(row[groups[0]])) not in members:
            firsts.append(index)
        members.setdefault(key, []).append(row[1 - groups[0]])
    return Listing(
        listing.name, list(members.values()), lambda at: f"the set that starts at {listing.place(firsts[at])}"
    )
