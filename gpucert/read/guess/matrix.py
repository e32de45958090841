"""Tells a table that is an adjacency matrix from one that lists edges, and finds a matrix's names."""

from dataclasses import replace

import numpy as np

from gpucert.errors import InputError
from gpucert.read.numerals import STRUCK_OUT, counts_up, entry_value, is_number
from gpucert.read.options import Decision, way
from gpucert.read.tables.columns import parse_wanted
from gpucert.read.tables.table import TITLE_ROWS, Row, Table, usual
from gpucert.read.vocabulary import end_columns

_WIDEST_EDGE_LIST = 50
_LARGEST_DOUBTFUL = 5  # a larger square of numbers is no list of edges by coincidence


def decide_matrix(table: Table, options: Decision) -> Decision:
    """Whether names take up the first row, and the first column. The shape tells, so the rows are counted."""
    if parse_wanted("columns", options.columns, None) not in ([], ["1"]):
        raise InputError(f"{table.name} is read as a matrix, where only column 1 can name the nodes.")
    is_stated = options.given.is_pinned and options.skip is not None
    if not (head := table.head if is_stated else below_title(table.head)):
        return options
    height = sum(row.line >= head[0].line for row in table.uncommented())
    has_header, has_corner = options.header, not head[0].cells[0]
    if has_header is None:
        has_header = _has_names_on_top(head, height) or (options.bipartite and has_corner)
    side = [row.cells[0] for row in head[has_header:]]
    width = max((len(row.trimmed) for row in head[has_header:]), default=0)
    numbered = has_header and has_corner if options.bipartite else width > height - has_header
    has_side = None in map(entry_value, side[1:]) or (numbered and len(set(side)) == len(side))
    has_side = options.columns is not None or (has_side and not is_stated)
    return replace(options, skip=head[0].line - 1, header=has_header, columns=(1,) if has_side else None)


def _has_names_on_top(head: list[Row], height: int) -> bool:
    top = head[0].trimmed
    if has_words(head[0]) or (not head[0].cells[0] and len(head[0].filled) == len(set(top)) - 1 > 1):
        return True
    # The names are numbers, so they must be distinct, and one for each of the other rows.
    names = top[1:] if len(top) == height else top
    if len(set(names)) != height - 1:
        return False
    return len(top) < height or (entry_value(top[0]) is None and head[-1].cells[0] in names)


def has_words(row: Row) -> bool:
    """Whether `row` holds names beyond its first cell."""
    return any(entry_value(cell) is None and cell.lower() not in STRUCK_OUT for cell in row.cells[1:])


def below_title(rows: list[Row]) -> list[Row]:
    """`rows` from the first that holds only numbers, or has a cell for every node."""
    width = usual(len(row.trimmed) for row in reversed(rows))
    for index, row in enumerate(rows[:TITLE_ROWS]):
        if len(row.filled) >= max(2, width - 1) or all(map(is_number, row.filled)):
            return rows[index:]
    return rows


def looks_like_matrix(table: Table) -> bool:
    """Raises where the table could be either."""
    rows = below_title(table.head)
    width = max((len(row.trimmed) for row in rows), default=0)
    if len(rows) < 2 or width < 3:
        return False
    if _repeats_its_header(rows):
        return True
    if all(map(has_words, rows[1:])):
        return False
    top, side = rows[0].cells[:width], [row.cells[0] for row in rows[1:]]
    across = top[1:] if len(top) == width else top
    if sorted(side) == sorted(across) and len(set(side)) == len(side):
        if not all(map(is_number, side)) or len(top) < width or entry_value(top[0]) is None:
            return True
        if not top[0]:  # or the index and the numbered columns of a pandas frame of edges
            return _settle(table, [row.cells[1:width] for row in rows[1:]], could_be_edges=True)
    headed = has_words(rows[0])
    if headed and (end_columns(top) or {"weight", "weights", "value"} & set(map(str.lower, top))):
        return False
    numbered = len(rows) > width and len(top) == width and counts_up(top, 0, 1)
    grid = [row.cells[:width] for row in rows[headed or numbered :]]
    is_square = {len(grid), *map(len, grid)} == {width}
    if is_square and not any(None in map(entry_value, cells) for cells in grid):
        hollow = not any(entry_value(grid[i][i]) for i in range(width))
        return _settle(table, grid, could_be_edges=hollow and not numbered)
    if headed and end_columns(top, possible=True):
        return False
    return _is_matrix_like(grid, width, has_corner=headed and not top[0])


def is_incidence(table: Table) -> bool:
    """Whether named rows and columns meet in nothing but 0 and 1, so that no two columns could be ends."""
    top, *rows = table.head or [Row(0, [""])]
    named = not top.cells[0] and has_words(top) and not any(is_number(row.cells[0]) for row in rows)
    return named and len(top.cells) > 2 and {entry_value(c) for row in rows for c in row.cells[1:]} == {0, 1}


def _repeats_its_header(rows: list[Row]) -> bool:
    """Whether most names across the top also run down a side, with numbers in between."""
    names = {cell.casefold() for cell in rows[0].cells if entry_value(cell) is None}
    if len(names) < len(rows[0].cells) - 1:
        return False
    numeric = [row for row in rows[1:] if sum(entry_value(cell) is None for cell in row.cells) <= 2]
    sides = ({row.cells[side].casefold() for row in numeric if len(row.cells) > 3} for side in (0, -1))
    return any(len(names & side) >= max(3, 0.6 * len(names)) for side in sides)


def _settle(table: Table, grid: list[list[str]], could_be_edges: bool) -> bool:
    """Whether a square of numbers is a matrix. With `could_be_edges`, doubt is an error rather than a no."""
    if len(grid) > _LARGEST_DOUBTFUL:
        return True
    if any(len(cells) != len(grid) for cells in grid):
        return False
    values = np.array([[entry_value(cell) or 0.0 for cell in cells] for cells in grid])
    symmetric = (values == values.T).all()
    if np.isin(values, (0, 1)).all() or (symmetric and not values.diagonal().any()):
        return True
    if could_be_edges or symmetric:
        ways = f"{way(format='adjacency')} or {way(format='edgelist')}"
        raise InputError(f"{table.name} could be a small matrix or a short list of edges. Pass {ways}.")
    return False


def _is_matrix_like(grid: list[list[str]], width: int, has_corner: bool) -> bool:
    """For a matrix that is too large to see whole, or is cut short, or has other nodes across than down."""
    second = [entry_value(cell) for cells in grid for cell in cells[1:2] if cell.lower() not in STRUCK_OUT]
    if second.count(None) > len(second) / 10 or usual(map(len, grid)) < width:
        return False
    entries = [entry_value(cell) for cells in grid for cell in cells[1:]]
    if entries.count(None) > len(entries) / 8:
        return False
    if width > _WIDEST_EDGE_LIST or (set(entries) - {None} == {0, 1} and (width > 3 or has_corner)):
        return True
    return width > 4 and entries.count(0) > 0.3 * len(entries) and second.count(0) > 0.3 * len(second)
