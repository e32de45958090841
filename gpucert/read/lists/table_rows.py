"""Takes a list's rows from a table of text, less its title, header and comments."""

import logging
from collections.abc import Sequence
from itertools import islice
from typing import Any

from gpucert.core.names import counted, listed, quoted
from gpucert.read.guess.header import has_headings, heads_pandas_index, may_be_pandas_header
from gpucert.read.lists.listing import Listing, Request
from gpucert.read.lists.lookup import Lookup
from gpucert.read.lists.members import suggested
from gpucert.read.numerals import counts_up, is_number
from gpucert.read.options import way
from gpucert.read.tables.columns import Columns
from gpucert.read.tables.table import HEAD_ROWS, TITLE_ROWS, Kind, Row, Table, column, shape_of
from gpucert.read.vocabulary import is_heading, words_of

logger = logging.getLogger(__name__)


def listing_of_table(table: Table, lookup: Lookup, request: Request, notes: Sequence[str]) -> Listing:
    for note in notes:
        logger.info(note)
    head = list(islice((row for row in table.rows() if _is_data(table, row, lookup)), HEAD_ROWS))
    top, header = None, None
    if (index := _header_index(table, head, lookup, request)) is not None:
        top, head, header = head[index], head[index + 1 :], head[index].trimmed
        if index or not any(map(is_heading, header)) or len(header) == 1:
            above = f", and the {counted(index, 'line')} above it for a title" if index else ""
            logger.info(f"{table.place(top.line)}: took {listed(top.filled)} for a header{above}.")
        # R numbers the rows in a first column that has no heading.
        are_wider = all(len(row.trimmed) == len(header) + 1 for row in head)
        if (header[1:] or header == ["x"]) and are_wider and counts_up([row.cells[0] for row in head], 1):
            header = ["", *header]
    elif head[1:] and not request.labelled and not any(c in lookup or is_number(c) for c in head[0].cells):
        below = Columns(table.name, head[0].cells, (row.cells for row in head[1:]))
        example = suggested(below, lookup, request.naming)
        advice = f"If this line is a header, name the columns by their headings, with {example}."
        for name in lookup.parts(head[0].filled[0]):
            Lookup(lookup.graph, advice).number(name, table.place(head[0].line))
    elif not table.spaced and _doubts_first_row(head, request.labelled):
        remedy = "If it is the header that pandas writes, remove it, or save with header=False."
        logger.info(f"{table.place(head[0].line)}: read {listed(head[0].cells)} as data. {remedy}")
    lines, cells, marked, plain = list[int](), list[Sequence[Any]](), [], 0
    for block in table.blocks(head[0].line) if head else ():
        if not request.labelled and (numbers := block.integers(len(head[0].cells))) is not None:
            lines += range(block.line, block.line + len(numbers))
            plain += len(numbers)
            cells += zip(*numbers.T.tolist(), strict=True)
            continue
        for row in block.rows():
            if not _is_data(table, row, lookup):
                marked += [row.line] * (row.kind is Kind.MARKED)
            elif row.line >= head[0].line and not table.repeats_header(row, top):
                lines.append(row.line)
                cells.append(tuple(row.cells))  # the garbage collector would go through lists again and again
    if marked:
        logger.info(f"{table.place(marked[0])}: skipped {counted(len(marked), 'line')} as comments.")
    text = table if header or len(cells) > plain else None  # plain numbers need no second look
    return Listing(table.name, cells, lambda index: table.place(lines[index]), header, table=text)


def _doubts_first_row(rows: list[Row], labelled: bool) -> bool:
    """Whether a first row of 0, 1, ... stands out from those below it, as a header would."""
    if not may_be_pandas_header(rows):
        return False
    width = len(rows[0].cells)
    if labelled:
        return width > 1 and "0" in column(rows[1:], 0)  # node 0 has a row of its own
    below = {cell for row in rows[1:] for cell in row.cells}
    return below.isdisjoint(rows[0].cells) and (width > 1 or "1" not in below)


def _is_data(table: Table, row: Row, lookup: Lookup) -> bool:
    """A row such as "#python java" is a comment unless some node's name starts with "#"."""
    if row.kind is not Kind.MARKED or not lookup.starts(row.cells[0][0]):
        return row.kind is Kind.DATA
    if row.cells[0][1:] in lookup:
        doubt = f"{quoted(row.cells[0])} could be a name, or a line that is commented out"
        raise table.error(row, f"{doubt}. Put the name in quotes, or remove the line.")
    return True


def _heads(cell: str) -> bool:
    return is_heading(cell) or words_of(cell)[-1:] == ["id"]


def _header_index(table: Table, rows: list[Row], lookup: Lookup, request: Request) -> int | None:
    """A header holds words that head columns. A misspelt node is none, and a new node cannot unmake one."""
    headings = [name for name in request.wanted if not name.isdigit()]
    for index, row in enumerate(rows[:TITLE_ROWS]):
        if has_headings(row.cells, headings):
            return index
    for index, row in enumerate(rows[:-1][:TITLE_ROWS]):
        cells, below = row.filled, rows[index + 1 :]
        if heads_pandas_index(row.cells, below):
            return index
        shapes = {shape_of(cell) for other in below for cell in other.cells}
        headings = [cell for cell in cells if _heads(cell) and shape_of(cell) not in shapes]
        nodes = [cell for cell in cells if cell in lookup]
        is_header = len(headings) > 1 or (headings and not any(shape_of(cell) in shapes for cell in cells))
        if nodes and is_header and {*nodes} <= {*headings} and (max(map(len, nodes)) > 1 or cells == ["x"]):
            pin = way(**{request.naming: cells[0] if len(cells) == 1 else ...})
            remedy = f"If this line is a header, name the columns with {pin}. If not, move the line down."
            raise table.error(row, f"{listed(nodes)} could be a heading, but it is also a node. {remedy}")
        if cells[0] in lookup:
            return None
        if may_be_pandas_header(rows[index:]) and not any(map(is_number, column(below, 0))):
            return index
        if all(is_heading(cell) and cell not in lookup for cell in below[0].filled):
            continue  # a title, with the header yet to come
        if is_header and not nodes:
            return index
        if nodes or any(shape_of(cell) in shapes for cell in cells):
            continue
        # Words above a column that holds no nodes: amounts, dates or, where labels are expected, numbers.
        for values in filter(None, (column(below, at) for at in range(min(len(cells), 50)))):
            figures = all("0" in shape_of(cell) and cell not in lookup for cell in values)
            numbers = (request.labelled or request.wanted) and all(map(is_number, values))
            if (figures or numbers) and len(cells) == len(below[0].cells) > 1:
                return index
    return None
