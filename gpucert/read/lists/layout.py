"""Tells the two layouts of ground truth apart: a node and its label a row, or a community a row."""

from collections.abc import Sequence
from typing import Any

from gpucert.core.names import name_of
from gpucert.errors import InputError
from gpucert.read.lists.listing import Listing
from gpucert.read.lists.lookup import Lookup
from gpucert.read.lists.members import member_columns
from gpucert.read.numerals import counts_up
from gpucert.read.options import way
from gpucert.read.vocabulary import Topic, end_columns, topic_of

LAYOUTS = ("labels", "lines")


def guess_layout(listing: Listing, lookup: Lookup, setting: str) -> str:
    """Labels are often numbers that are also nodes, so the shape of the table has to tell."""
    header = listing.header or []
    topics = list(map(topic_of, header))
    node_columns = topics.count(Topic.NODE) + topics.count(Topic.ID)
    has_ends = node_columns > 1 and end_columns(header, possible=True)
    if listing.sets or has_ends or {"members", "nodes"} & set(map(str.lower, header)):
        return "lines"
    if Topic.GROUP in topics or (node_columns and len(header) > 1):
        return "labels"
    if len(header) > 2:
        return "lines" if member_columns(listing.columns(), lookup) else "labels"
    rows = [row for row in listing.members(lookup) if row]
    layout = _keyed_layout(rows, lookup) if listing.keyed else _layout(rows, lookup)
    if layout is None:
        ways = " or ".join(way(**{f"{setting}_layout": layout}) for layout in LAYOUTS)
        doubt = "could give each node's label, or each community's nodes"
        raise InputError(f"{listing.name} {doubt}. Pass {ways}.")
    return layout


def _mostly_nodes(cells: Sequence[Any], lookup: Lookup) -> bool:
    """Mostly, so that a misspelt node gets its own error instead of changing the layout."""
    sample = cells[:: max(1, len(cells) // 5000)]
    return sum(cell in lookup for cell in sample) > len(sample) / 2


def _keyed_layout(rows: list[Sequence[Any]], lookup: Lookup) -> str | None:
    keys, values = [row[0] for row in rows], [cell for row in rows for cell in row[1:]]
    if all(len(row) <= 2 for row in rows):
        return "labels"
    if not all(key in lookup for key in keys) and _mostly_nodes(values, lookup):
        return "lines"
    return None if all(value in lookup for value in values) else "labels"


def _layout(rows: list[Sequence[Any]], lookup: Lookup) -> str | None:
    firsts, rest = [row[0] for row in rows], [cell for row in rows for cell in row[1:]]
    pairs = sum(len(row) == 2 for row in rows)
    if not rest or not _mostly_nodes(rest, lookup):
        return "labels"
    if not _mostly_nodes(firsts, lookup):
        return "labels" if pairs == len(rows) else "lines"
    each_once = len(set(map(name_of, firsts))) == len(rows)
    if pairs == len(rows):
        distinct_rest = len(set(map(name_of, rest)))
        shared_labels = distinct_rest <= len(rows) / 2 or len(rows) == lookup.graph.node_count > distinct_rest
        return "labels" if (each_once and shared_labels) or not all(cell in lookup for cell in rest) else None
    if pairs > 0.8 * len(rows) and len(rows) > 5:
        return None  # perhaps labels with a broken row
    # A row for most nodes, or a column with few values, suggests labels beside other columns.
    seconds = {name_of(row[1]) for row in rows if len(row) > 1}
    lasts = {name_of(row[-1]) for row in rows}
    if each_once and len(rows) > 3 and min(len(seconds), len(lasts)) <= len(rows) / 2:
        return None
    if len(rows) > 3 and counts_up(list(map(name_of, firsts)), 0, 1):
        return None  # perhaps each community's number comes first
    return "lines"
