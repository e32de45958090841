"""Finds the row that names an edge list's columns, and any title above it."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from gpucert.core.names import counted, listed
from gpucert.errors import InputError
from gpucert.read.numerals import counts_up, is_count, is_measurement, is_number
from gpucert.read.options import way
from gpucert.read.tables.table import TITLE_ROWS, Kind, Row, Table, column, overlap, shape_of, usual
from gpucert.read.vocabulary import end_columns, is_heading

_MISSING_VALUE_WORDS = {"na", "n/a", "nan", "null", "none"}


class Header(NamedTuple):
    """`names` is None where the columns have none. Data lies below line `end`, and starts with `body`.

    With `aligned`, the names stand in the file just as they do here, each above its column.
    """

    names: list[str] | None
    end: int
    body: list[Row]
    notes: tuple[str, ...] = ()
    aligned: bool = True


def find_header(table: Table, stated: bool | None, wanted: Sequence[str] = ()) -> Header:
    """`stated` is what the user said about a header, and `wanted` any column names that they gave."""
    rows = table.head
    if stated is False or not rows:
        return Header(None, 0, rows)
    if stated and table.decision.skip is not None:
        top = next(table.rows())
        if top.kind is not Kind.DATA and has_headings(names := top.headings(wanted), wanted):
            return Header(names, top.line, [row for row in rows if row.line > top.line])
        return _header_at(table, 0)
    if commented := _commented_header(table, wanted):
        return commented
    for index, row in enumerate(rows[:TITLE_ROWS]):
        names_ends = not wanted and end_columns(row.cells) and _is_header_here(table, index, stated)
        if names_ends or has_headings(row.cells, wanted):
            return _header_at(table, index)
    first = _after_title(rows)
    if stated:
        # Below a title, the next row is the header unless it is evidently an edge.
        below = {cell for row in rows[first + 1 :] for cell in row.cells}
        is_edge = not _all_words(rows[first].cells) or not below.isdisjoint(rows[first].filled[:2])
        return _header_at(table, max(0, first - is_edge))
    if _looks_like_header(rows[first], rows[first + 1 :]):
        header = _header_at(table, first)
        plain = end_columns(rows[first].cells, possible=True) and max(map(len, rows[first].cells)) > 1
        if not (plain and all(is_number(row.cells[0]) for row in header.body)):
            taken = f"Took line {rows[first].line} ({listed(rows[first].filled)}) for a header."
            note = f"{taken} If it is an edge, pass {way(header=False)}."
            return header._replace(notes=(*header.notes, note))
        return header
    set_apart = first and len(rows[0].filled) == 1 and rows[first].line > rows[first - 1].line + 1
    if set_apart or (first and all(is_number(cell) for row in rows[first:] for cell in row.cells[:2])):
        return Header(None, rows[first - 1].line, rows[first:], _title_notes(rows[:first]))
    return Header(None, 0, rows)


def _header_at(table: Table, index: int) -> Header:
    rows = table.head
    names, body = rows[index].cells, rows[index + 1 :]
    if _has_row_names(names, body):
        names = ["", *names]
    width = max((len(row.cells) for row in body), default=len(names))
    if table.spaced and len(names) > width and end_columns(names, possible=True) != (0, 1):
        names = [""] * width  # headings of several words, which cannot be matched with the columns
    aligned = names == rows[index].cells and not may_have_row_names(names, body)
    return Header(names, rows[index].line, body, _title_notes(rows[:index]), aligned)


def may_have_row_names(names: list[str], body: list[Row]) -> bool:
    """R, and pandas between spaces, number the rows in a first column that has no heading."""
    numbers = {row.cells[0] for row in body if len(row.cells) == len(names) + 1 and is_count(row.cells[0])}
    return len(names) > 1 and len(numbers) == len(body) > 1 and all(row.cells[-1] for row in body)


def _has_row_names(names: list[str], body: list[Row]) -> bool:
    """The column without a heading could also be the last, so the next two must look like the ends."""
    are_words = not any(map(is_number, column(body, 1) + column(body, 2)))
    return may_have_row_names(names, body) and (are_words or overlap(body, 1, 2) > overlap(body, 0, 1))


def _title_notes(rows: list[Row]) -> tuple[str, ...]:
    start = listed([" ".join(row.filled) for row in rows[:1]])
    return (f"Skipped {counted(len(rows), 'line')} of title above the table, starting {start}.",)[: len(rows)]


def has_headings(cells: list[str], wanted: Sequence[str]) -> bool:
    return bool(wanted) and {name.casefold() for name in wanted} <= {cell.casefold() for cell in cells}


def _commented_header(table: Table, wanted: Sequence[str]) -> Header | None:
    """A header that is written as a comment, as SNAP and STRING do."""
    if not table.preamble:
        return None
    only_marked = table.head[0].kind is Kind.MARKED
    row = table.head[0] if only_marked else table.preamble[-1]
    body = table.head[only_marked:]
    names = row.headings(wanted)
    if not body or len(names) != len(body[0].cells) or end_columns(body[0].cells):
        return None
    if has_headings(names, wanted):
        return Header(names, row.line, body)
    is_wide = row.kind is Kind.MARKED and len(names) > 2 and not table.spaced and any(map(is_heading, names))
    is_likely = (is_wide or end_columns(names, possible=True)) and _looks_like_header(Row(0, names), body)
    if (end_columns(names) or is_likely) and not _looks_like_header(body[0], body[1:]):
        return Header(names, row.line, body)
    return None


def _is_header_here(table: Table, index: int, stated: bool | None) -> bool:
    """Whether a row with "source" and "target" is the header, rather than an edge between such nodes."""
    rows = table.head
    row = rows[index]
    ends = end_columns(row.cells) or (0, 1)
    below = {cell for other in rows[index + 1 :] if other.cells != row.cells for cell in other.cells}
    if stated is None and all(row.cells[end] in below for end in ends):
        if index:
            return False
        raise header_or_edge(table, row, f"{listed([row.cells[end] for end in ends])} are nodes further down")
    for above in rows[: 0 if stated else index]:
        cells = [above.cells[end] for end in ends] if len(above.cells) == len(row.cells) else [""]
        if all(cells) and (is_number(cells[0]) or not below.isdisjoint(cells)):
            doubt = f"this looks like the header, but line {above.line} like an edge"
            raise header_or_edge(table, row, doubt)
    return True


def header_or_edge(table: Table, row: Row, doubt: str) -> InputError:
    ways = f"{way(header=True)} if the edges start below this line, or {way(header=False)} if it is an edge"
    return table.error(row, f"{doubt}. Pass {ways}.")


def _after_title(rows: list[Row]) -> int:
    """The index of the first row that has the table's shape, if those above it are prose."""
    width = usual(len(row.filled) for row in reversed(rows))
    for index, row in enumerate(rows[:TITLE_ROWS]):
        cells = row.filled
        if not any(row.cells[:2]) and _all_words(cells) and any(rows[-1].cells[:2]):
            continue  # headings over groups of columns, as NodeXL has them
        may_head = not row.cells[0] or end_columns(cells, possible=True)
        lacks_corner = len(cells) == width - 1 > 1 and (may_head or _has_row_names(cells, rows[index + 1 :]))
        fills_more = len(cells) > width and len(row.cells) == len(rows[-1].cells)
        if len(cells) == width or fills_more or lacks_corner or is_number(cells[0]):
            below = {cell for other in rows[index:] for cell in other.cells[:2]}
            return 0 if any(above.filled[0] in below for above in rows[:index]) else index
    return 0


def _all_words(cells: list[str]) -> bool:
    return not any(is_number(cell) or cell.lower() in _MISSING_VALUE_WORDS for cell in cells)


def _looks_like_header(row: Row, body: list[Row]) -> bool:
    cells, firsts = row.trimmed[:200], row.filled[:2]
    body = [other for other in body if other.cells != row.cells]
    below = {cell for other in body for cell in other.cells}
    if body and len(firsts) == 2 and _is_pandas_default(cells, body):
        return True
    if len(firsts) < 2 or not _all_words(cells) or not below.isdisjoint(firsts):
        return False
    if not body and len(cells) > 2:
        return any(is_heading(cell) and len(cell) > 1 and not cell[-1].isdigit() for cell in cells)
    columns = [column(body, index) for index in range(len(cells))]
    numeric = [c for c, values in zip(cells, columns, strict=True) if values and all(map(is_number, values))]
    if len(numeric) == len(cells) or (numeric and (len(body) > 1 or is_heading(numeric[0]))):
        return True
    for cell, values in zip(cells, columns, strict=True):  # a word above dates, or above codes such as T0001
        coded = len(values) > 4 and all("0" in shape_of(value) for value in values)
        if values and "0" not in shape_of(cell or "0") and (coded or all(map(is_measurement, values))):
            return True
    if len(body) > 5 and below.isdisjoint(cells) and _stands_out(cells, columns):
        return True
    ends = end_columns(cells, possible=True)
    if ends and body and min(ends) < 2 and all(len(cells[i]) > 3 and cells[i] not in below for i in ends):
        shapes = {shape_of(cell) for end in ends for cell in columns[end]}
        if shapes.isdisjoint(shape_of(cells[end]) for end in ends):
            return True
    shapes = {shape_of(cell) for other in body for cell in other.cells[:2]}
    if not body or not shapes.isdisjoint(map(shape_of, firsts)):
        return False
    if min(map(len, firsts)) == 1:  # "a b" is the first edge of many an example
        return "".join(firsts).lower() in ("uv", "ij")
    return all(map(is_heading, firsts)) or (len(firsts[0]) > 3 and bool(end_columns(firsts, possible=True)))


def _stands_out(cells: list[str], columns: list[list[str]]) -> bool:
    """Whether new words stand above two columns of codes, as "Konto1" above K001, or above a few kinds."""
    shapes = zip(cells, ({*map(shape_of, values)} for values in columns), strict=True)
    codes = [(cell, min(own)) for cell, own in shapes if len(own) == 1 and "0" in min(own)]
    unlike = sum(len(cell) > 3 and shape_of(cell) != code for cell, code in codes)
    # Kinds take turns, whereas the head of a sorted column of nodes has each of its few values in one run.
    kinds = any(len(set(c)) ** 2 < len(c) and len(set(c)) < len(list(groupby(c))) for c in columns)
    return unlike > 1 or (len(cells) > 2 and kinds)


def _is_pandas_default(cells: list[str], body: list[Row]) -> bool:
    """pandas heads unnamed columns 0, 1, 2, and its index with nothing."""
    numbers = any(is_number(cell) for row in body for cell in row.cells[:2])
    return heads_pandas_index(cells, body) or (counts_up(cells, 0) and len(body) > 1 and not numbers)


def heads_pandas_index(cells: list[str], body: list[Row]) -> bool:
    return not cells[0] and counts_up(cells[1:], 0) and all(row.cells[0] for row in body)


def may_be_pandas_header(rows: list[Row]) -> bool:
    """Whether the first of `rows` numbers the columns of the others from 0."""
    widths = {len(row.cells) for row in rows[:TITLE_ROWS]}
    return len(rows) > 1 and len(widths) == 1 and counts_up(rows[0].cells, 0)
