"""Catches tables that read as edge lists without complaint, but mean something else."""

import re
from collections.abc import Collection

import numpy as np

from gpucert.core.names import listed, quoted
from gpucert.errors import InputError
from gpucert.read.draft import Draft
from gpucert.read.numerals import is_count, is_fraction, is_number
from gpucert.read.tables.header import may_be_pandas_header, may_have_row_names
from gpucert.read.tables.table import Row, Table, column

_SNAP_SIZE = re.compile(r"Nodes: ([0-9]{1,18}) Edges: ([0-9]{1,18})")


def check_punctuation(table: Table, body: list[Row], ends: tuple[int, int]) -> None:
    """Refuse rows such as "(1, 2)" and "1: 2", where a node would get a different name at each end."""
    sources, targets = (column(body, end) for end in ends)
    if not (sources and targets):
        return
    for opening, closing in ("()", "[]", "{}"):
        if all(name.startswith(opening) and closing not in name for name in sources):
            _refuse_punctuation(table, body[0], ends, opening)
    for mark in ":,;":
        for one, other in ((sources, targets), (targets, sources)):
            if all(name.endswith(mark) for name in one) and not any(name.endswith(mark) for name in other):
                _refuse_punctuation(table, body[0], ends, mark)


def _refuse_punctuation(table: Table, row: Row, ends: tuple[int, int], mark: str) -> None:
    raise InputError(
        f"{table.place(row.line)}: every row has a {quoted(mark)} that would become part of a name, as in "
        f"{listed(row.cells)}. Remove it, or pass --columns {ends[0] + 1},{ends[1] + 1} to keep it."
        + " For a node and its neighbours on each line, pass --format adjlist."
        * (mark == ":")
    )


def check_no_row_names(table: Table, names: list[str], body: list[Row]) -> None:
    if may_have_row_names(names, body) and not any(
        is_fraction(row.cells[2]) for row in body if row.cells[2:]
    ):
        raise InputError(
            f"{table.name}: the rows have one cell more than the header. Pass --columns 2,3 if the first "
            "cell numbers the row, or --columns 1,2 if it is a node."
        )


def check_not_units(table: Table, body: list[Row], ends: tuple[int, int]) -> None:
    """Refuse a second row of headings, such as units, which would become an edge."""
    first = [cell for end in ends for cell in column(body[:1], end)]
    others = [cell for end in ends for cell in column(body[1:], end)]
    if len(first) < 2 or not set(first).isdisjoint(others):
        return
    bracketed = all(name[0] + name[-1] in ("()", "[]") for name in first) and not any(
        n[0] in "([" for n in others
    )
    among_numbers = len(others) > 20 and all(map(is_count, others)) and not re.search("[0-9]", "".join(first))
    if first == ["-", "-"] or bracketed or among_numbers:
        raise InputError(
            f"{table.place(body[0].line)}: {listed(first)} looks like a second row of headings. Remove it, "
            f"or pass --columns {ends[0] + 1},{ends[1] + 1} to read it as an edge."
        )


def check_not_total(table: Table, last: Row, mentions: int) -> None:
    """`mentions` counts the edges at the node that the last row starts with."""
    label = last.cells[0].lower().rstrip(":")
    if label in ("total", "totals", "grand total") and mentions == 1 and any(map(is_number, last.cells[1:2])):
        raise InputError(
            f"{table.place(last.line)}: this looks like a row of totals, not an edge. Remove it."
        )


def marked_rows_are_edges(
    table: Table, marked: list[Row], ends: tuple[int, int], other_names: Collection[str]
) -> bool:
    """Whether rows such as "#python java" are edges, judging by the names in the rest of the file."""
    markers = tuple({row.cells[0][0] for row in marked})
    later_cells = (row.cells[end] for row in marked for end in ends if end)
    if not other_names or any(name.startswith(markers) for name in (*other_names, *later_cells)):
        return True
    if all(map(is_number, other_names)):
        return False
    among_edges = [row for row in marked if row.line > table.head[0].line]
    if among_edges and table.spaced:
        raise InputError(
            f"{table.place(among_edges[0].line)}: this is a comment, or an edge of the node "
            f"{quoted(among_edges[0].cells[0])}. Put a space after the {among_edges[0].cells[0][0]} "
            "for a comment, or quotes around the name for an edge."
        )
    return bool(among_edges)


def doubts_about_numbered_header(table: Table, body: list[Row], draft: Draft) -> list[str]:
    """pandas heads unnamed columns 0 and 1, which among numbers reads as an edge apart from all others."""
    if not may_be_pandas_header(body) or {"0", "1"} & {cell for row in body[1:9] for cell in row.cells[:2]}:
        return []
    sources, targets = np.asarray(draft.sources), np.asarray(draft.targets)
    if any((side[1:] == end).any() for side in (sources, targets) for end in (sources[0], targets[0])):
        return []
    if table.spaced and "2" in body[1].cells[:2]:
        return []  # the numbers just run on
    return [
        f"Read line {body[0].line} ({listed(body[0].cells)}) as an edge, though neither name occurs again. "
        "If it is the header that pandas writes, pass --header."
    ]


def doubts_about_first_row(table: Table, row: Row, ends: tuple[int, int], draft: Draft) -> list[str]:
    """A first row that was read as an edge might state the graph's size, or be an unfamiliar header."""
    cells = [row.cells[end] for end in ends]
    sources, targets = np.asarray(draft.sources), np.asarray(draft.targets)
    if len(sources) < (4 if all(map(is_count, cells)) else 3):
        return []
    if all(map(is_count, cells)) and int(cells[1]) != len(sources) - 1:
        return []
    degrees = np.bincount(np.concatenate([sources[1:], targets[1:]]), minlength=len(draft.nodes))
    if all(map(is_count, cells)):
        others = [draft.nodes[node] for node in np.flatnonzero(degrees).tolist()]
        if not all(map(is_count, others)) or max(map(int, others)) > int(cells[0]):
            return []
        doubt = f"{cells[0]} and {cells[1]} could be the numbers of nodes and edges"
        if int(cells[1]) > int(cells[0]) and cells[1] not in others:
            raise InputError(
                f"{table.place(row.line)}: {doubt}, or an edge. Pass --header to skip the line, "
                "or --no-header to read it as an edge."
            )
        return [f"Read line {row.line} as an edge, though {doubt}. If so, pass --header."]
    lone = (degrees[sources[1:]] == 1) & (degrees[targets[1:]] == 1)
    if degrees[sources[0]] or degrees[targets[0]] or any(map(is_number, cells)) or lone.mean() > 0.5:
        return []
    return [
        f"Read line {row.line} ({listed(cells)}) as an edge, though neither name occurs again. "
        "If it is a header, pass --header."
    ]


def doubts_about_length(table: Table, draft: Draft) -> list[str]:
    """SNAP's files state their size in a comment, which shows up a download that was cut short."""
    for row in table.preamble:
        size = _SNAP_SIZE.search(" ".join(row.cells))
        if size and (found := np.size(draft.sources)) < int(size[2]):
            return [
                f"Line {row.line} states {int(size[2]):,} edges, but there are {found:,}. Is the file whole?"
            ]
    return []
