"""Tables with one edge a row: the columns are chosen from the head, and then loaded in one pass."""

import math
import re
from collections import Counter
from collections.abc import Iterable
from typing import Any, NoReturn

import numpy as np

from gpucert.core.names import counted, listed
from gpucert.errors import InputError
from gpucert.read.amounts import Notation
from gpucert.read.draft import Draft
from gpucert.read.formats import stray_rows
from gpucert.read.numerals import is_fraction, is_number
from gpucert.read.options import ReadOptions
from gpucert.read.tables import bulk
from gpucert.read.tables.columns import Columns, flag_for, parse_wanted
from gpucert.read.tables.conclusion import conclude
from gpucert.read.tables.ends import Reading, choose_reading, holds_attributes
from gpucert.read.tables.header import Header, find_header
from gpucert.read.tables.table import Block, Kind, Row, Table, column, filled, trimmed, usual


def read_edge_list(table: Table, options: ReadOptions) -> Draft:
    wanted = parse_wanted("--columns", options.columns, 2)
    header = find_header(table, options.header, [name for name in wanted if not name.isdigit()])
    if not header.body:
        return Draft([], [], [])
    columns = Columns(table.name, header.names, (row.cells for row in header.body))
    reading = choose_reading(columns, options)
    if not wanted:
        stray_rows.check_head(table, header, reading)
    draft = _Loader(table, header, reading, options).load()
    draft.notes[:0] = header.notes
    if options.header is None and header.names is None:
        draft.notes += stray_rows.doubts_about_first_row(table, header.body, reading, draft)
    draft.notes += stray_rows.doubts_about_length(table, draft)
    draft.facts |= {"skip": header.title, "header": header.names is not None}
    conclude(columns, reading, draft, options)
    return draft


class _Loader:
    """Takes each block in bulk if it can. One that has anything amiss goes row by row, to name the line."""

    def __init__(self, table: Table, header: Header, reading: Reading, options: ReadOptions) -> None:
        self.table, self.header, self.reading, self.weight = table, header, reading, reading.weight
        self.ends, self.any_width = (
            (reading.ends[0].index, reading.ends[1].index),
            options.columns is not None,
        )
        self.top = Row(header.end, header.names) if header.names else None
        names, body = header.names or [], header.body
        self.width = self.usual = usual(len(row.cells) for row in body)
        self.least = min(self.width, usual(len(trimmed(row.cells)) for row in body))
        if len(names) > max(self.ends):
            # Blanks also part the words of a heading, and a row longer than its header has a split name.
            numbers = all(is_number(c) for row in body for c in row.cells[len(names) :])
            numbers &= reading.ends[0].numeric and reading.ends[1].numeric
            self.width, self.least = max(len(names), self.width * numbers), max(self.ends) + 1
        self.notation = Notation.of(self.weight.cells if self.weight else (), options.decimal)
        self.key = options.weight if self.weight and holds_attributes(self.weight) else None
        self.found, self.weights = bulk.Ends(table.name), list[Any]()
        self.marked, self.skipped = list[Row](), Counter[str]()

    def load(self) -> Draft:
        last: Iterable[Row] = ()
        for block in self.table.blocks(self.header.body[0].line):
            if self._take_in_bulk(block):
                last = block.rows()
            else:
                last = self._take(filter(self._is_edge, block.rows())) or last
        notes = [f"Skipped {counted(count, noun)} among the edges." for noun, count in self.skipped.items()]
        if self.marked:
            lines = f"{counted(len(self.marked), 'line')} like {listed(filled(self.marked[0].cells))}"
            if stray_rows.marked_rows_are_edges(self.table, self.marked, self.ends, self.found.names()):
                self._take(self.marked)
                notes.append(f"Read {lines} as edges, not comments.")
            else:
                notes.append(
                    f"Skipped {lines} as comments. If that is an edge, put its first name in quotes."
                )
        draft = self.found.draft()
        stray_rows.check_not_total(self.table, last, draft)
        draft.notes[:0] = notes
        draft.values = np.concatenate([[], *self.weights]) if self.weight else None
        if self.weight:
            draft.facts["decimal"] = self.notation.name
        return draft

    def _take_in_bulk(self, block: Block) -> bool:
        wanted = [*self.ends, self.weight.index] if self.weight else list(self.ends)
        if max(wanted) >= self.usual or not (self.any_width or self.least <= self.usual <= self.width):
            return False
        columns: list[Any] | None
        if (numbers := block.integers(self.usual)) is not None:
            columns = [numbers[:, index].copy() for index in wanted]
        elif columns := block.columns(self.usual, wanted):
            heading = self.reading.ends[0].heading  # the header may come again, where files were joined
            if bulk.holds(columns[0], list({"", heading})) or bulk.holds(columns[1], [""]):
                return False
            columns[2:] = [bulk.numbers_in(cells, self.notation) for cells in columns[2:]]
        if not columns or any(w is None or not (np.isfinite(w) & (w >= 0)).all() for w in columns[2:]):
            return False
        self.found.add(*columns[:2])
        self.weights += columns[2:]
        return True

    def _take(self, rows: Iterable[Row]) -> list[Row]:
        taken = [(row, self.weight and self._weight_in(row, self.weight.index)) for row in rows]
        self.found.add(*([row.cells[end] for row, _ in taken] for end in self.ends))
        self.weights += [[weight for _, weight in taken]] * bool(self.weight)
        return [row for row, _ in taken[-1:]]

    def _weight_in(self, row: Row, index: int) -> float:
        cell = "".join(row.cells[index : index + 1])
        if self.key:
            found = re.search(rf"""['"]{re.escape(str(self.key))}['"]: (?:np\.\w+\()?([^,)}}]*)""", cell)
            cell = found[1] if found else ""
        if not 0 <= (weight := self.notation.value_of(cell)) < math.inf:
            raise self.notation.refusal(cell, self.table.place(row.line))
        return weight

    def _is_edge(self, row: Row) -> bool:
        cells, (source, target) = row.cells, self.ends
        if row.line <= self.header.end:
            return False
        if row.kind is not Kind.DATA:
            fits = max(self.least, source + 1, target + 1) <= len(cells) and len(trimmed(cells)) <= self.width
            if row.kind is Kind.MARKED and fits and cells[source] and cells[target]:
                self.marked.append(row)
            elif self.header.end or row.line > self.header.body[0].line:
                self.skipped["comment line"] += 1
            return False
        if self.top and self.table.repeats_header(row, self.top):
            self.skipped["repeated header"] += 1
            return False
        if len(cells) <= max(source, target) or not (cells[source] and cells[target]):
            self._refuse_half_edge(row)
        if len(cells) != self.width and not self.any_width:
            self._check_width(row)
        return True

    def _check_width(self, row: Row) -> None:
        cells = trimmed(row.cells)
        if self.least <= len(row.cells) and len(cells) <= self.width:
            return
        if self.ends == (0, 1) and self.header.names is None and {len(cells), self.width} == {2, 3}:
            # Only a fraction is surely a weight: a whole number could be a neighbour, or part of a name.
            thirds = cells[2:] or column(self.header.body, 2) or [""]
            if thirds[0].startswith("{") or (all(map(is_number, thirds)) and any(map(is_fraction, thirds))):
                return
        if self.table.spaced and "".join(cells[self.width :]).startswith(("#", "{")):
            return
        raise InputError(
            f"{self.table.place(row.line)}: this row has {counted(len(cells), 'cell')} and others have "
            f"{self.width}: {listed(filled(cells))}. Put quotes around a name that holds the delimiter. "
            f"Or pass {flag_for('--columns', *self.reading.ends)} if the other cells are no nodes, "
            "or --format adjlist if a row lists a node and all its neighbours."
        )

    def _refuse_half_edge(self, row: Row) -> NoReturn:
        missing = next(end for end in self.reading.ends if not any(row.cells[end.index : end.index + 1]))
        advice = "Nodes without edges go in a file of their own, given with --nodes."
        if len(row.cells) == 1 and any(mark in row.cells[0] for mark in ",;|\t"):
            advice = "Its delimiter is inside quotes, or is not that of the other lines."
        elif self.header.names is None and row.line == self.table.head[0].line:
            advice = f"If this line is a title or a count, pass --skip {row.line}. {advice}"
        raise InputError(
            f"{self.table.place(row.line)}: an edge needs two nodes, and column {missing} is empty in "
            f"{listed(filled(row.cells))}. {advice}"
        )
