"""Picks out the columns of a list that hold nodes."""

import logging
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from gpucert.errors import InputError
from gpucert.io.lists.listing import Listing
from gpucert.io.lists.lookup import Lookup
from gpucert.io.numerals import is_number
from gpucert.io.tables.table import HEAD_ROWS
from gpucert.io.tables.vocabulary import end_columns, names_groups, names_measure, names_nodes, words_of
from gpucert.names import listed, name_of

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

    def merit(index: int) -> tuple[bool, bool, bool, bool, float]:
        heading, share = header[index], share_of_nodes(listing.rows, index, lookup)
        numbers = all(
            is_number(name_of(cell)) for row in listing.rows[:20] for cell in row[index : index + 1]
        )
        other = names_measure(heading) or names_groups(heading)
        # Ranks, scores and labels can be numbers that happen to be nodes, so for numbers the heading counts.
        named = names_nodes(heading) and (share > 0 or index == 0)
        return (
            share > 0.5 and not numbers,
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


def gathered(listing: Listing) -> Listing:
    """One set a row, from a table that is headed like "set,node" and so has one member a row."""
    header = listing.header or []
    groups = [index for index, heading in enumerate(header) if names_groups(heading)]
    if len(header) != 2 or len(groups) != 1 or end_columns(header) or not names_nodes(header[1 - groups[0]]):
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
