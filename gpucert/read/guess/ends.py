"""Chooses the two columns that hold the ends of edges, in a file or a frame."""

from collections.abc import Callable
from itertools import combinations
from typing import Any, NamedTuple

from gpucert.errors import InputError
from gpucert.read.guess.rivals import Pair, undoubted
from gpucert.read.numerals import is_count
from gpucert.read.options import ReadOptions, way
from gpucert.read.tables.columns import Column, Columns, naming, parse_wanted
from gpucert.read.vocabulary import Topic, end_columns, stem_of

ARROWS = {"-", "--", "->", "-->", "<->", "=>", "→"}


class Reading(NamedTuple):
    """`rivals` holds all the columns that could be ends, where nothing but their values has chosen."""

    ends: Pair
    weight: Column | None
    rivals: list[Column]


def choose_reading(table: Columns, options: ReadOptions) -> Reading:
    weight = table.weights(options.weight)
    named = table.named(parse_wanted("columns", options.columns, 2))
    reading = Reading((named[0], named[1]), weight, []) if named else _choose_ends(table, weight)
    if weight in reading.ends:
        raise InputError(f"{table.place}: column {weight} cannot hold both the weights and an end.")
    return reading


def _choose_ends(table: Columns, weight: Column | None) -> Reading:
    present = [c for c in table if c is not weight and (c.values - ARROWS or c.heading or c.index == 0)]
    if len(present) > 2 and table.headed and present[0].heading.lower() in ("", "unnamed: 0", "index"):
        del present[0]
    if len(present) < 2:
        return Reading((table.at(0), table.at(1)), weight, [])
    _check_one_edge_a_row(table, present)
    first = present[0], present[1]
    allowed = [c for c in present if not (c.quantity or (c.topic is Topic.RECORD and c.unique))]
    if all(c.numeric and c.measured and c.topic is None for c in first) and first[0].overlap(first[1]):
        allowed = [*first, *allowed]  # fractions that come up at both ends may be names, such as "1.10"
    pool = allowed if len(allowed) > 1 else [c for c in present if c.topic is not Topic.QUANTITY]
    headings = [column.heading * (column in pool) for column in table]
    headed = end_columns(headings, possible=True)
    # A pair such as "valid_from,valid_to" is found only for standing first, so its values must bear it out.
    if headed and (len(allowed) < 3 or headed == end_columns(headings, possible=True, leading=False)):
        return Reading((table[headed[0]], table[headed[1]]), weight, [])
    if sum(c.binary for c in table) + table.headed > 2 and (first[0].binary or first[1].binary):
        ways = f"{way(format='adjacency')} if it is a matrix", naming("columns")
        raise table.question("several columns hold 0 and 1, not nodes.", *ways)
    if len(allowed) > 1:
        return Reading(settle_ends(table, first, allowed), weight, allowed * (tuple(allowed[:2]) == first))
    if table.headed and (odd := next((column for column in first if column.quantity), None)):
        anyway = f"{naming('columns', first)} if it is an end"
        raise table.question(f"column {odd} seems to hold amounts or dates, not nodes.", anyway)
    return Reading(first, weight, [])


def _check_one_edge_a_row(table: Columns, present: list[Column]) -> None:
    """Refuse "id,friend1,friend2,friend3" (but not "id,node1,node2"), and edges that run down columns."""
    node, *others = present
    stem = stem_of(others[0].heading)
    family = [c for c in others if c.heading[-1:].isdigit() and stem_of(c.heading) == stem]
    fewest = 3 if others[0].topic in (Topic.NODE, Topic.ID) else 2
    if len(family) >= fewest and stem_of(node.heading) != stem and node.overlap(family[0]):
        ends = naming("columns", *combinations(family, 2))
        ways = f"{way(format='adjlist', header=True)} if it does", f"{ends} if not"
        raise table.question("each row seems to hold a node and several of its neighbours.", *ways)
    is_flat = not table.headed and 1 < len(table.rows) < min(4, table.width - 2)
    if is_flat and all(is_count(cell) for column in table for cell in column.cells[:2]):
        doubt = "each edge seems to be a column, as in an edge_index. If so, save the table transposed."
        raise table.question(doubt, f"{naming('columns', present[:2])} if each row is one edge")


def settle_ends(table: Columns, first: Pair, allowed: list[Column]) -> Pair:
    """The pair that needs no question. Else the question, with a suggestion if one reading alone is left."""
    if ends := undoubted(table, first, allowed):
        return ends
    readings = [] if (found := _readings(allowed)) == [first] else found
    ways = [naming("columns", *readings), "name two others"][: 1 + (len(readings) == 1)]
    if not table.headed and readings == [(table[0], table.at(2))] and len(set(map(len, table.rows))) > 1:
        ways[0] = f"{way(format='sif')} if a row holds a node, a relation and its targets"
    raise table.question("which two columns hold the ends of edges?", *ways)


def _readings(allowed: list[Column]) -> list[Pair]:
    """The pairs that show the strongest sign of holding nodes. What may be chance is no sign."""
    pairs = [(one, other) for one, other in combinations(allowed, 2) if not one.renames(other)]
    linked = {column for pair in pairs if pair[0].overlap(pair[1]) > 0.9 for column in pair}
    of_rows = {c for c in allowed if (c.counts_rows or (c.stamp and c.unique)) and not c.names_nodes}
    pairs = [pair for pair in pairs if (of_rows - linked).isdisjoint(pair)]
    signs: list[Callable[[Column, Column], Any]] = [
        lambda a, b: a.shares_words(b) and not (a.few or b.few) and len(a.values | b.values) > 4,
        lambda a, b: (a.names_nodes and b.names_nodes) or end_columns([a.heading, b.heading]),
        lambda a, b: a.likeness(b) > 0.5 and ((a.coded and b.coded) or (a.overlap(b) > 0.75 and not a.few)),
        lambda a, b: len(pairs) == 1,
    ]
    return next(filter(None, ([pair for pair in pairs if sign(*pair)] for sign in signs)), [])
