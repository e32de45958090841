"""Decides whether a table's ends can be taken without a question. These weights never make a suggestion."""

import math
from itertools import combinations
from typing import TypeAlias

from gpucert.read.tables.columns import Column, Columns
from gpucert.read.vocabulary import Topic

Pair: TypeAlias = tuple[Column, Column]

# The evidence for a pair of columns is in points, and standing among the first two is worth one a column.
_SHARED_NUMBERS, _SHARED_WORDS, _ALIKE, _HEADED_AS_NODES, _HEADED_AS_PARTNERS = 2.5, 5.0, 0.5, 1.75, 1.25
_NEVER_REPEATS, _FEW_VALUES = -2.0, (0.0, -1.25, -0.5)  # few values in both may be a small graph
_CLEAR_LEAD = 1.0


def _evidence(table: Columns, one: Column, other: Column) -> float:
    """How much speaks for two columns as the ends of edges, apart from where they stand."""
    if one.cells == other.cells:
        return -math.inf  # every edge would be a loop
    serial = any(column.serial and not column.names_nodes for column in (one, other))
    few = one.few + other.few
    alike = 1.0 if one.unfair or other.unfair else one.likeness(other)
    # Small numbers and few words meet by chance, and under a header the rows' numbers meet anything.
    shared = len(one.values & other.values) / (len(one.values | other.values) + 5)
    if len(one.values | other.values) < 3 and one.index > 1:  # such as yes and no
        shared = 0
    elif one.shares_words(other):
        shared = _SHARED_WORDS * min(1, 5 * shared) / (1 + few)
    elif not one.numeric or one.unfair or other.unfair or (serial and table.headed and other.index == 1):
        shared = 0
    else:
        shared *= _SHARED_NUMBERS
    headed = one.names_nodes and other.names_nodes and (not few or (one.numeric and other.numeric))
    partners = headed and alike > 0.5 and Topic.PARTNER in (one.topic, other.topic)
    by_headings = _HEADED_AS_NODES * headed + _HEADED_AS_PARTNERS * partners
    return shared + _ALIKE * alike + by_headings + _NEVER_REPEATS * serial + _FEW_VALUES[few]


def undoubted(table: Columns, first: Pair, allowed: list[Column]) -> Pair | None:
    """The first two columns, unless another pair beats them; where they are ruled out, a clear winner."""
    evidence = {pair: _evidence(table, *pair) for pair in combinations(allowed, 2)}
    if first in evidence:
        beaten = any(_beats(table, pair, first, evidence) for pair in evidence if pair != first)
        return None if beaten else first
    best, *others = sorted(evidence, key=evidence.__getitem__, reverse=True)
    words = [column for column in allowed if not (column in best or column.numeric or column.unique)]
    are_categories = best[0].few and best[1].few and len(words) > 1  # and the nodes could be elsewhere
    is_clear = evidence[best] >= _CLEAR_LEAD + max([0, *map(evidence.__getitem__, others)])
    return best if is_clear and not (are_categories or best[0].renames(best[1])) else None


def _beats(table: Columns, pair: Pair, first: Pair, evidence: dict[Pair, float]) -> bool:
    """Each of the first two columns has a point for its place, unless it evidently numbers the rows."""
    displaced = [column for column in first if column not in pair]
    if any(_numbers_rows(table, column, first) for column in displaced):
        return evidence[pair] > min(evidence[first], -1)
    if _is_rating(pair[1], first):
        return False
    if len(table.rows) > 5 and not table.cut and any(_is_odd_one_out(c, first, pair) for c in displaced):
        return evidence[pair] > -math.inf
    if displaced == [first[0]] and len(table.rows) > 4 and first[0].counts_rows:
        return pair[0].overlap(pair[1]) > 0.75 or evidence[pair] > evidence[first] + 1
    # Without a header, the commonest third column is a weight, whose small numbers may well be nodes.
    place = len(displaced) + 0.5 * (not table.headed and first[0] in pair and pair[1].numeric)
    kinds = len(table.rows) >= (8 if table.headed else 20) and any(column.few for column in displaced)
    return evidence[pair] > max(evidence[first] + place, -_ALIKE if kinds else _ALIKE)


def _numbers_rows(table: Columns, column: Column, first: Pair) -> bool:
    """Whether one of the first two columns never repeats, and rises or looks unlike the other."""
    one, other = first
    if not column.serial or column.names_nodes or one.shares_words(other) or one.overlap(other) > 0.9:
        return False
    if _is_hierarchy(one, other) or (not table.headed and (one.few or one.overlap(other) > 0.15)):
        return False
    by_chance = len(column.cells) < 12 and not column.stamp
    return column.rises or (one.likeness(other) < 0.5 and not by_chance)


def _is_hierarchy(child: Column, parent: Column) -> bool:
    """Whether each row but the root's names an earlier row, so that the first column need not repeat."""
    row_of = {cell: row for row, cell in enumerate(child.cells)}
    earlier = all(row_of.get(cell, -1) < row for row, cell in enumerate(parent.cells))
    return earlier and len(parent.values - child.values) == 1 < len(parent.values)


def _is_odd_one_out(column: Column, first: Pair, pair: Pair) -> bool:
    """Whether `pair` look alike and one of the first two does not. A few rows give no other evidence."""
    one, other = pair
    if column.names_nodes or column.topic is Topic.OTHER or first[0].overlap(first[1]):
        return False
    if any(column.likeness(end) >= 0.5 for end in pair):
        return False
    if all(c.numeric and not c.coded for c in pair):  # a rating or a year may well look like a node
        return column.unique and (column.stamp or (column.index == 0 and one.overlap(other) > 0))
    if one.likeness(other) <= 0.5:
        return False
    if one.coded and other.coded:
        return column.unique or column.numeric != one.numeric or one.overlap(other) > 0
    return column.unique and (column.rises or column.stamp)


def _is_rating(column: Column, first: Pair) -> bool:
    """Whether `column` holds marks out of 5 beside two columns that repeat, as users and items do."""
    scale = set("012345")
    repeat = all(len(c.values) > 3 and not (c.unique or c.values <= scale) for c in first)
    return repeat and column.values <= scale
