"""Chooses the two columns that hold the ends of edges."""

import re
from collections.abc import Hashable, Sequence
from itertools import combinations
from typing import TypeAlias

import numpy as np

from gpucert.core.names import counted, listed, name_of, quoted
from gpucert.errors import InputError
from gpucert.read.draft import Draft
from gpucert.read.numerals import is_count, is_fraction, is_number
from gpucert.read.tables.table import Row, column, overlap
from gpucert.read.tables.vocabulary import end_columns, names_quantity, names_two_kinds

Columns: TypeAlias = str | Sequence[Hashable]

_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
_ARROWS = {"-", "--", "->", "-->", "<->", "=>", "→"}
_INDEX_HEADINGS = ("", "unnamed: 0", "index")


def parse_columns(columns: Columns | None) -> list[str]:
    """The two columns that the user asked for, or none."""
    if columns is None:
        return []
    parts = columns.split(",") if isinstance(columns, str) else columns
    wanted = [str(part).strip() for part in parts] if isinstance(parts, Sequence) else []
    if len(wanted) != 2 or not all(wanted):
        raise InputError(
            f"--columns takes two names or positions, such as from,to or 1,2, not {quoted(str(columns))}."
        )
    return wanted


def choose_columns(
    place: str, names: list[str] | None, body: list[Row], wanted: Sequence[str]
) -> tuple[int, int]:
    """Indices of the two ends: as `wanted`, or by their `names`, or the first two that make sense."""
    width = max([len(names or ()), *(len(row.cells) for row in body)])
    if wanted:
        source, target = (_find(place, name, names, width) for name in wanted)
        if source == target:
            raise InputError("--columns names the same column twice, and an edge has two ends.")
        return source, target
    if names and (ends := end_columns(names, possible=True)):
        return ends
    candidates = [index for index in range(min(width, 50)) if _could_hold_nodes(index, names, body)]
    if len(candidates) > 2 and names and names[candidates[0]].lower() in _INDEX_HEADINGS:
        del candidates[0]
    if len(candidates) < 2:
        return 0, 1
    if len(candidates) > 2 and (rival := _better_pair(names, body, candidates)):
        one, other = (describe_column(index, names) for index in rival)
        raise InputError(
            f"{place}: columns {one} and {other} look more like the ends of edges than the first two do. "
            f"Pass --columns {rival[0] + 1},{rival[1] + 1} "
            f"or --columns {candidates[0] + 1},{candidates[1] + 1}."
        )
    first, second = candidates[:2]
    odd = [end for end in (first, second) if names and _holds_quantities(end, names, body)]
    if odd and (not overlap(body, first, second) or _is_lopsided(body, first, second)):
        raise InputError(
            f"{place}: column {describe_column(odd[0], names)} seems to hold amounts or dates, not nodes. "
            f"Name the two ends with --columns, or pass --columns {first + 1},{second + 1} if it is one."
        )
    return first, second


def describe_column(index: int, names: list[str] | None) -> str:
    return quoted(names[index]) if names and index < len(names) and names[index] else str(index + 1)


def ignored_note(indices: Sequence[int], names: list[str] | None) -> list[str]:
    if not indices:
        return []
    shown = ", ".join(describe_column(index, names) for index in indices[:5])
    rest = f" and {len(indices) - 5:,} more" if len(indices) > 5 else ""
    return [f"Ignored column{'s' * (len(indices) > 1)} {shown}{rest}: edges have no weights or attributes."]


def shared_ids_note(names: list[str] | None, ends: tuple[int, int], draft: Draft) -> list[str]:
    """Users and films are often each numbered from 1, and then one number stands for two things."""
    if not names or max(ends) >= len(names) or not names_two_kinds(*(names[end] for end in ends)):
        return []
    seen = np.zeros((2, len(draft.nodes)), bool)
    seen[0, np.asarray(draft.sources, int)] = seen[1, np.asarray(draft.targets, int)] = True
    shared = [name_of(draft.nodes[node]) for node in np.flatnonzero(seen.all(axis=0))[:3].tolist()]
    if not shared or not all(map(is_count, shared)):
        return []
    return [
        f"An id that is in both {quoted(names[ends[0]])} and {quoted(names[ends[1]])}, such as {shared[0]}, "
        "is one node. If the columns number different things, give the ids of one a prefix."
    ]


def _find(place: str, wanted: str, names: list[str] | None, width: int) -> int:
    if is_count(wanted) and 1 <= int(wanted) <= width:
        return int(wanted) - 1
    for same in (str.__eq__, lambda one, other: one.casefold() == other.casefold()):
        matches = [index for index, name in enumerate(names or ()) if same(name, wanted)]
        if len(matches) > 1:
            raise InputError(f"{place}: several columns are named {quoted(wanted)}. Give positions instead.")
        if matches:
            return matches[0]
    there = f"the columns {listed(names, 20)}" if names else f"{counted(width, 'column')} and no header"
    raise InputError(f"{place}: there is no column {quoted(wanted)}. It has {there}; positions count from 1.")


def _could_hold_nodes(index: int, names: list[str] | None, body: list[Row]) -> bool:
    values = set(column(body, index))
    if not values:
        return bool(names and index < len(names) and names[index])
    return not (index == 1 and len(body[0].cells) > 2 and values <= _ARROWS)


def _better_pair(names: list[str] | None, body: list[Row], candidates: list[int]) -> tuple[int, int] | None:
    """Columns that share values as the first two do not, as in "ann likes bob" or "time from to"."""
    first, second, third = candidates[:3]
    firsts, own = column(body, first), overlap(body, first, second)
    if _counts_rows(firsts) and overlap(body, second, third) > 0.75:
        return second, third
    if names and _counts_rows(firsts):
        own = 0  # row numbers meet other numbers by chance
    values = {i: set(column(body, i)) for i in candidates if not _holds_quantities(i, names, body)}
    tagged = not own and not any(map(is_number, firsts))  # as in "e 1 2"
    rivals = {}
    for one, other in combinations(values, 2):
        shared, either = values[one] & values[other], values[one] | values[other]
        if (one, other) == (first, second) or len(shared) <= max(0.15, 3 * own) * len(either):
            continue
        shifted = one == second and (
            tagged or len(shared) >= 10 or (len(shared) > 1 and _is_clock(firsts, shared))
        )
        # Small weights coincide with small ids, and two columns of "yes" and "no" with each other.
        like_ids = len(shared) >= 10 or any(len(cell) > 3 or not is_number(cell) for cell in shared)
        if shifted or (not own and like_ids and (one <= second or len(either) > 2)):
            rivals[one, other] = len(shared)
    if rivals:
        return max(rivals, key=rivals.__getitem__)
    others = list(values)
    return (others[0], others[1]) if len(others) > 1 and others[:2] != [first, second] and not own else None


def _holds_quantities(index: int, names: list[str] | None, body: list[Row]) -> bool:
    headed = names is not None and index < len(names) and names_quantity(names[index])
    return headed or _mostly_measurements(column(body, index))


def _is_lopsided(body: list[Row], one: int, other: int) -> bool:
    """Whether just one column holds fractions. Where both do, they may be names such as "1.10"."""
    return _mostly_measurements(column(body, one)) != _mostly_measurements(column(body, other))


def _mostly_measurements(values: list[str]) -> bool:
    return sum(not cell.isdigit() and _is_measurement(cell) for cell in values) > len(values) / 2


def _is_measurement(cell: str) -> bool:
    return is_fraction(cell) or _DATE.match(cell) is not None


def _counts_rows(values: list[str]) -> bool:
    return len(values) > 4 and any(values == list(map(str, range(n, n + len(values)))) for n in (0, 1))


def _is_clock(values: list[str], ids: set[str]) -> bool:
    """Whether a column's numbers all dwarf the `ids`, as times do."""
    if not all(map(is_count, [*values, *ids])):
        return False
    return min(map(int, values)) > 10 * max(map(int, ids))
