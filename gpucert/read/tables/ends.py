"""Chooses the columns of an edge list: its two ends, and its weights."""

from itertools import combinations
from typing import NamedTuple, TypeAlias

import numpy as np

from gpucert.core.names import counted, name_of
from gpucert.errors import InputError
from gpucert.read.draft import Draft
from gpucert.read.numerals import is_count
from gpucert.read.options import ReadOptions
from gpucert.read.tables.columns import Column, Columns, flag_for, parse_wanted
from gpucert.read.vocabulary import Topic, end_columns, names_weights, stem_of
from gpucert.read.weights import amount_of, dropped_note

Pair: TypeAlias = tuple[Column, Column]

_ARROWS = {"-", "--", "->", "-->", "<->", "=>", "→"}
_CLEAR = 1.0
"""The evidence that a pair needs, and its lead over all others, to be taken from behind the first two."""


class Reading(NamedTuple):
    """`rivals` holds all the columns that could be ends, where nothing but their values has chosen."""

    ends: Pair
    weight: Column | None
    rivals: list[Column]


def choose_reading(table: Columns, options: ReadOptions) -> Reading:
    weight = _weight_column(table, options.weight)
    if named := table.named(parse_wanted("--columns", options.columns, 2)):
        if weight in named:
            raise InputError(f"{table.place}: column {weight} cannot hold both the weights and an end.")
        return Reading((named[0], named[1]), weight, [])
    present = [c for c in table if c is not weight and (c.values - _ARROWS or c.heading or c.index == 0)]
    if len(present) > 2 and table.headed and present[0].heading.lower() in ("", "unnamed: 0", "index"):
        del present[0]
    if len(present) < 2:
        return Reading((table.at(0), table.at(1)), weight, [])
    _check_not_neighbours(table, present)
    first = present[0], present[1]
    allowed = [c for c in present if not (c.quantity or (c.topic is Topic.RECORD and c.unique))]
    if all(c.numeric and c.measured and c.topic is None for c in first) and first[0].overlap(first[1]):
        allowed = [*first, *allowed]  # fractions that come up at both ends may be names, such as "1.10"
    pool = allowed if len(allowed) > 1 else present
    if headed := end_columns([column.heading * (column in pool) for column in table], possible=True):
        return Reading((table[headed[0]], table[headed[1]]), weight, [])
    if len(allowed) > 1:
        return Reading(_likeliest(table, first, allowed), weight, allowed * (tuple(allowed[:2]) == first))
    if table.headed and (odd := next((column for column in first if column.quantity), None)):
        anyway = f"{flag_for('--columns', *first)} if it is an end"
        raise table.question(f"column {odd} seems to hold amounts or dates, not nodes.", anyway)
    return Reading(first, weight, [])


def _evidence(table: Columns, one: Column, other: Column) -> float:
    """How much speaks for two columns as the ends of edges, apart from where they stand."""
    if one.cells == other.cells:
        return -9
    serial = any(column.serial and not column.names_nodes for column in (one, other))
    few = one.few + other.few
    alike = 1.0 if one.unfair or other.unfair else one.likeness(other)
    # Small numbers and few words meet by chance, and under a header the rows' numbers meet anything.
    shared = len(one.values & other.values) / (len(one.values | other.values) + 5)
    if len(one.values | other.values) < 3 and one.index > 1:  # such as yes and no
        shared = 0
    elif one.shares_words(other):
        shared = min(2, 10 * shared) / (1 + few)
    elif one.unfair or other.unfair or (serial and table.headed and other.index == 1):
        shared = 0
    headed = one.names_nodes and other.names_nodes and alike > 0.5 and (not few or one.numeric)
    partners = headed and Topic.PARTNER in (one.topic, other.topic)
    return 2.5 * shared + 0.5 * alike + 1.25 * headed + 1.25 * partners - 2 * serial - (0, 1.25, 0.5)[few]


def _likeliest(table: Columns, first: Pair, allowed: list[Column]) -> Pair:
    """The first two columns, unless another pair beats them; where they are ruled out, a clear winner."""
    evidence = {pair: _evidence(table, *pair) for pair in combinations(allowed, 2)}
    best, *others = sorted(evidence, key=evidence.__getitem__, reverse=True)
    if first in evidence:
        rivals = [pair for pair in (best, *others) if pair != first and _beats(table, pair, first, evidence)]
        if not rivals:
            return first
        best = rivals[0]
    elif evidence[best] >= _CLEAR + max([0, *map(evidence.__getitem__, others)]):
        return best
    advice = [flag_for("--columns", *best), "name two others"]
    if not table.headed and best[1].index == 2 and len(set(map(len, table.rows))) > 1:
        advice[0] = "--format sif if a row holds a node, a relation and its targets"
    raise table.question(
        f"which columns hold the ends of edges? {best[0]} and {best[1]} seem likelier than the first two.",
        *advice,
    )


def _beats(table: Columns, pair: Pair, first: Pair, evidence: dict[Pair, float]) -> bool:
    """Each of the first two columns has a point for its place, unless it evidently numbers the rows."""
    displaced = [column for column in first if column not in pair]
    if any(_numbers_rows(table, column, first) for column in displaced):
        return evidence[pair] > min(evidence[first], -1)
    # Without a header, the commonest third column is a weight, whose small numbers may well be nodes.
    place = len(displaced) + 0.5 * (not table.headed and first[0] in pair and pair[1].numeric)
    kinds = len(table.rows) > 7 and any(column.few for column in displaced)
    return evidence[pair] > max(evidence[first] + place, -0.5 if kinds else 0.5)


def _numbers_rows(table: Columns, column: Column, first: Pair) -> bool:
    """Whether one of the first two columns never repeats, and rises or looks unlike the other."""
    one, other = first
    if not column.serial or column.names_nodes or one.shares_words(other) or one.overlap(other) > 0.9:
        return False
    if not table.headed and (
        len(column.cells) < 8 or one.overlap(other) > 0.15
    ):  # as children and parents do
        return False
    return one.likeness(other) < 0.5 or column.cells == sorted(
        column.cells, key=lambda cell: (len(cell), cell)
    )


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
            "--format adjlist --header",
            "name the two ends of an edge with --columns",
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


def conclude(table: Columns, reading: Reading, draft: Draft, options: ReadOptions) -> None:
    """Hold the choice against all the rows, and say what it leaves out."""
    (source, target), rows = reading.ends, np.size(draft.sources)
    seen = np.zeros((2, len(draft.nodes)), bool)
    if table.headed or table.width > 2:  # otherwise there is no choice, and nothing is left out
        seen[0][np.asarray(draft.sources, np.int32)] = seen[1][np.asarray(draft.targets, np.int32)] = True
    sizes = seen.sum(axis=1).tolist()
    source.counts, target.counts = ((size, rows) for size in sizes)
    if reading.rivals:
        _likeliest(table, reading.ends, reading.rivals)
    used = {column.index for column in (source, target, reading.weight) if column}
    if others := [c for c in table if c.index not in used and c.values - {"{}"} - _ARROWS]:
        shown = ", ".join(map(str, others[:5])) + f" and {len(others) - 5:,} more" * (len(others) > 5)
        draft.notes.append(f"Ignored column{'s' * (len(others) > 1)} {shown}.")
        if reading.rivals and not (table.headed or others[0].numeric) and others[0].likeness(target) > 0.5:
            draft.notes.append("If each row lists a node and all its neighbours, pass --format adjlist.")
    if options.weight is None:
        draft.notes += _weight_notes(table, others, min(sizes) > 2 and 2 * rows >= sizes[0] * sizes[1])
    elif reading.weight:
        draft.facts["weight"] = options.weight
        draft.notes += ['Added up the column "count", and not the rows.'] * (options.weight == "count")
    both = "".join(name_of(draft.nodes[node]) for node in np.flatnonzero(seen.all(axis=0))[:1])
    if options.bipartite:
        draft.part_sides()
    elif is_count(both) and _name_two_kinds(source, target):
        draft.notes.append(
            f"An id that is in both {source} and {target}, such as {both}, is one node. "
            "If the columns number different things, pass --bipartite."
        )
    draft.facts["columns"] = [c.spelling if c.spelling == c.heading else c.index + 1 for c in reading.ends]


def _weight_notes(table: Columns, others: list[Column], every_pair: bool) -> list[str]:
    """A table with a row for `every_pair` of nodes has its ties in a column of zeros and ones."""
    amounts = [c for c in others if any(amount_of(c.cells[0], mark) >= 0 for mark in ".,")]
    offered = [c for c in amounts if every_pair and len(c.values) < 3]
    offered += [c for c in amounts if names_weights(c.heading) or (not c.heading and c.index == 2)]
    if not (offered := offered + amounts * every_pair):
        return dropped_note(["weight" for c in others if holds_attributes(c) and "'weight'" in c.cells[0]])
    notes = dropped_note([offered[0].spelling])
    if zeros := sum(amount_of(cell, ".") == 0 for cell in offered[0].cells):
        notes[0] += (
            f" Kept {counted(zeros, 'edge')} of weight 0 among {'the first ' * table.cut}"
            f"{counted(len(table.rows), 'row')}{', so the graph is complete or nearly so' * every_pair}"
            "; that flag leaves them out."
        )
    return notes


def _name_two_kinds(one: Column, other: Column) -> bool:
    """Whether two headings speak of different things, as "userId" and "movieId" do."""
    left, right = (set(stem_of(column.heading)) - {"id"} for column in (one, other))
    return bool(left and right) and left.isdisjoint(right) and Topic.PARTNER not in (one.topic, other.topic)
