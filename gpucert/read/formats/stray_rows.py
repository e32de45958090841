"""Catches rows that would read as edges without complaint, but mean something else."""

import re
import unicodedata
from collections.abc import Collection, Iterable

import numpy as np

from gpucert.core.names import listed, quoted
from gpucert.errors import InputError
from gpucert.read.draft import Draft
from gpucert.read.numerals import is_count, is_fraction, is_number
from gpucert.read.tables.columns import flag_for
from gpucert.read.tables.ends import Reading
from gpucert.read.tables.header import Header, may_be_pandas_header, may_have_row_names
from gpucert.read.tables.table import Kind, Row, Table, column
from gpucert.read.vocabulary import TOTAL

_SNAP_SIZE = re.compile(r"Nodes: [0-9]{1,18} Edges: ([0-9]{1,18})")


def check_head(table: Table, header: Header, reading: Reading) -> None:
    sources, targets, body = reading.ends[0].cells, reading.ends[1].cells, header.body
    place, anyway = table.place(body[0].line), flag_for("--columns", reading.ends[0], reading.ends[1])
    if not (sources and targets):
        return
    if header.names is None:  # in "(1, 2)" and "1: 2", a node would get a different name at each end
        marks = [o for o, c in ("()", "[]", "{}") if all(name[0] == o and c not in name for name in sources)]
        for one, other in ((sources, targets), (targets, sources)):
            marks += [m for m in ":,;" if all(n[-1] == m for n in one) and not any(n[-1] == m for n in other)]
        if marks:
            raise InputError(
                f"{place}: every row has a {quoted(marks[0])} that would become part of a name, as in "
                f"{listed(body[0].cells)}. Remove it, or pass {anyway} if it belongs there."
                + " For a node and its neighbours on each line, pass --format adjlist."
                * (marks[0] == ":")
            )
        return
    if may_have_row_names(header.names, body) and not any(map(is_fraction, column(body, 2))):
        raise InputError(
            f"{table.name}: the rows have one cell more than the header. Pass --columns 2,3 if the first "
            "cell numbers the row, or --columns 1,2 if it is a node."
        )
    first, others = [sources[0], targets[0]], sources[1:] + targets[1:]
    bracketed = all(n[0] + n[-1] in ("()", "[]") for n in first) and not any(n[0] in "([" for n in others)
    among_numbers = len(others) > 20 and all(map(is_count, others)) and not re.search("[0-9]", "".join(first))
    if set(first).isdisjoint(others) and (first == ["-", "-"] or bracketed or among_numbers):
        positions = f"{reading.ends[0].index + 1},{reading.ends[1].index + 1}"
        raise InputError(
            f"{place}: {listed(first)} looks like a second row of headings. "
            f"Pass --skip {body[0].line} --columns {positions} to skip it, or {anyway} if it is an edge."
        )


def check_not_total(table: Table, last: Iterable[Row], draft: Draft) -> None:
    """`last` ends with the table's last row."""
    sources, targets = np.asarray(draft.sources), np.asarray(draft.targets)
    if not len(sources) or not TOTAL.fullmatch(draft.nodes[node := sources[-1]]):
        return
    if is_number(draft.nodes[targets[-1]]) and (sources == node).sum() + (targets == node).sum() == 1:
        raise InputError(f"{table.place([*last][-1].line)}: this looks like a row of totals. Remove it.")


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


def doubts_about_first_row(table: Table, body: list[Row], reading: Reading, draft: Draft) -> list[str]:
    """A first row that was read as an edge might state the graph's size, or be an unfamiliar header."""
    row, sources, targets = body[0], np.asarray(draft.sources), np.asarray(draft.targets)
    if row.kind is not Kind.DATA or len(sources) < 2:
        return []
    cells = [row.cells[end.index] for end in reading.ends]
    # pandas heads unnamed columns 0 and 1, which among numbers reads as an edge apart from all others.
    numbered = may_be_pandas_header(body) and not (table.spaced and "2" in body[1].cells[:2])
    counts = all(map(is_count, cells)) and int(cells[1]) == len(sources) - 1 > 2
    if not (numbered or counts or (len(sources) > 2 and not any(map(is_number, cells)))):
        return []
    degrees = sum(np.bincount(ends[1:], minlength=len(draft.nodes)) for ends in (sources, targets))
    assert isinstance(degrees, np.ndarray)
    if counts:
        others = [draft.nodes[node] for node in np.flatnonzero(degrees).tolist()]
        if not all(map(is_count, others)) or max(map(int, others)) > int(cells[0]):
            return []
        doubt = f"{cells[0]} and {cells[1]} could be the numbers of nodes and edges"
        if int(cells[1]) > int(cells[0]) and cells[1] not in others:
            raise _header_or_edge(table, row, doubt)
        return [f"Read line {row.line} as an edge, though {doubt}. If so, pass --header."]
    lone = (degrees[sources[1:1000]] == 1) & (degrees[targets[1:1000]] == 1)
    if degrees[sources[0]] or degrees[targets[0]]:
        return []
    below = [cell for end in reading.ends for cell in end.cells[1:]]
    if len(sources) > 6 and _initials(cells).isdisjoint(_initials(below)):
        raise _header_or_edge(
            table, row, f"{listed(cells)} are unlike all other names, and could be headings"
        )
    if lone.mean() > 0.5 and not numbered:
        return []
    return [
        f"Read line {row.line} ({listed(cells)}) as an edge, though neither name occurs again. "
        f"If it is {'the header that pandas writes' if numbered else 'a header'}, pass --header."
    ]


def _initials(names: list[str]) -> set[str]:
    """How names begin: with a capital, a small letter, a letter of a script without case, or a digit."""
    return {unicodedata.category(name[0]) for name in names}


def _header_or_edge(table: Table, row: Row, doubt: str) -> InputError:
    return InputError(
        f"{table.place(row.line)}: {doubt}, or an edge. Pass --header to skip the line, "
        "or --no-header to read it as an edge."
    )


def doubts_about_length(table: Table, draft: Draft) -> list[str]:
    """SNAP's files state their size in a comment, which shows up a download that was cut short."""
    return [
        f"Line {row.line} states {int(size[1]):,} edges, but there are {found:,}. Is the file whole?"
        for row in table.preamble
        if (size := _SNAP_SIZE.search(" ".join(row.cells)))
        and (found := np.size(draft.sources)) < int(size[1])
    ]
