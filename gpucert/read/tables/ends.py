"""Chooses the columns of an edge list: its two ends, and its weights."""

from typing import NamedTuple

from gpucert.errors import InputError
from gpucert.read.numerals import is_count
from gpucert.read.options import ReadOptions
from gpucert.read.tables.columns import Column, Columns, flag_for, parse_wanted
from gpucert.read.tables.rivals import Pair, likeliest
from gpucert.read.vocabulary import Topic, end_columns, stem_of

ARROWS = {"-", "--", "->", "-->", "<->", "=>", "→"}


class Reading(NamedTuple):
    """`rivals` holds all the columns that could be ends, where nothing but their values has chosen."""

    ends: Pair
    weight: Column | None
    rivals: list[Column]


def choose_reading(table: Columns, options: ReadOptions) -> Reading:
    weight = _weight_column(table, options.weight)
    reading = _choose_ends(table, weight, table.named(parse_wanted("--columns", options.columns, 2)))
    if weight in reading.ends:
        raise InputError(f"{table.place}: column {weight} cannot hold both the weights and an end.")
    return reading


def _choose_ends(table: Columns, weight: Column | None, named: list[Column]) -> Reading:
    if named:
        return Reading((named[0], named[1]), weight, [])
    present = [c for c in table if c is not weight and (c.values - ARROWS or c.heading or c.index == 0)]
    if len(present) > 2 and table.headed and present[0].heading.lower() in ("", "unnamed: 0", "index"):
        del present[0]
    if len(present) < 2:
        return Reading((table.at(0), table.at(1)), weight, [])
    _check_not_neighbours(table, present)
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
        ways = "--format adjacency if it is a matrix", "name the ends of edges with --columns"
        raise table.question("several columns hold 0 and 1, not nodes.", *ways)
    if len(allowed) > 1:
        return Reading(likeliest(table, first, allowed), weight, allowed * (tuple(allowed[:2]) == first))
    if table.headed and (odd := next((column for column in first if column.quantity), None)):
        anyway = f"{flag_for('--columns', *first)} if it is an end"
        raise table.question(f"column {odd} seems to hold amounts or dates, not nodes.", anyway)
    return Reading(first, weight, [])


def _check_not_neighbours(table: Columns, present: list[Column]) -> None:
    """Refuse "id,friend1,friend2,friend3", but not "id,node1,node2"."""
    node, *others = present
    family = [
        c for c in others if c.heading[-1:].isdigit() and stem_of(c.heading) == stem_of(others[0].heading)
    ]
    fewest = 3 if others[0].topic in (Topic.NODE, Topic.ID) else 2
    if (
        len(family) >= fewest
        and stem_of(node.heading) != stem_of(family[0].heading)
        and node.overlap(family[0])
    ):
        raise table.question(
            "each row seems to hold a node and several of its neighbours.",
            "--format adjlist --header if it does",
            f"{flag_for('--columns', *family[:2])} if those are the ends of an edge",
        )


def _weight_column(table: Columns, wanted: str | int | None) -> Column | None:
    if wanted is None or (wanted == "count" and "count" not in map(str.lower, table.names)):
        return None
    unheaded = table.width > 2 and not any(table.names[2:]) and not is_count(str(wanted))
    if unheaded and (wanted == "weight" or holds_attributes(table[2])):
        return table[2]
    return table.named(parse_wanted("--weight", wanted, 1))[0]


def holds_attributes(column: Column) -> bool:
    """Whether the cells are dicts, as NetworkX writes them."""
    return bool(column.cells) and all(cell[0] + cell[-1] == "{}" for cell in column.cells)
