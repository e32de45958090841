"""Tables with one edge a row, loaded in one pass. Each row is judged alone."""

import math
import re
from collections import Counter
from itertools import compress
from typing import Any

import numpy as np

from gpucert.core.names import counted, listed, quoted
from gpucert.errors import InputError
from gpucert.read.amounts import Notation
from gpucert.read.draft import Draft
from gpucert.read.numerals import is_number
from gpucert.read.options import way
from gpucert.read.tables import bulk
from gpucert.read.tables.columns import Column, Columns, naming, parse_wanted
from gpucert.read.tables.table import Block, Kind, Row, Table, usual
from gpucert.read.where import meeting, without_empty


class EdgeListLoader:
    """Takes each block in bulk if it can. One that has anything amiss goes row by row, to name the line."""

    def __init__(self, table: Table, takes_marked: bool = False) -> None:
        self.table, self.decision, self.takes_marked = table, (decision := table.decision), takes_marked
        self.wanted = wanted = parse_wanted("columns", decision.columns, 2)
        self.top = next(table.rows(), None) if decision.header else None
        self.start = self.top.line if self.top else 0
        self.head = [row for row in table.head if row.line > self.start]
        names = self.top and self.top.headings(wanted)
        columns = Columns(table.name, names, (row.cells for row in self.head))
        self.columns = [columns.at(int(n) - 1) if n.isdigit() else columns.one(n) for n in wanted]
        if any(map(str.isdigit, wanted)):
            table.check_positions()
        # A header such as "0,1", or a line of counts, comes again as an edge wherever nodes are numbers.
        self.may_repeat = not (self.top and all(map(is_number, self.top.cells))) or not (
            decision.given.is_pinned or decision.exact_names or self.columns[0].numeric
        )
        self.ends, self.weight = [column.index for column in self.columns], columns.weights(decision.weight)
        self.tested = {condition.column: own.index for condition, own in columns.tested(decision.where)}
        self.usual, (self.least, self.width) = usual(len(row.cells) for row in self.head), decision.widths
        self.any_width, self.notation = decision.given.columns is not None, Notation.of(decision)
        self.found, self.weights = bulk.Ends(table.name, decision), list[Any]()
        self.marked, self.skipped, self.dropped, self.unweighted = list[Row](), Counter[str](), 0, 0

    def load(self) -> Draft:
        verbatim = True
        for block in self.table.blocks(self.head[0].line if self.head else 0):
            if self._take_in_bulk(block):
                verbatim &= block.verbatim
            elif rows := list(filter(self._is_edge, block.rows())):
                self._take(rows)
                verbatim = False
        if self.marked and not self.takes_marked and self._marked_rows_are_edges():
            return EdgeListLoader(self.table, takes_marked=True).load()
        notes = [f"Skipped {counted(count, noun)} among the edges." for noun, count in self.skipped.items()]
        for row in self.marked[:1]:
            lines = f"{counted(len(self.marked), 'line')} like {listed(row.filled)}"
            skipped = f"Skipped {lines} as comments. If that is an edge, put its first name in quotes."
            notes.append(f"Read {lines} as edges, not comments." if self.takes_marked else skipped)
        if self.unweighted:
            notes.append(f"Gave the weight 1 to {counted(self.unweighted, 'row')} with no weight of its own.")
        draft = self.found.draft()
        draft.notes[:0], draft.dropped = notes, self.dropped
        draft.verbatim &= verbatim and not (self.marked or self.skipped or self.table.tolerated)
        draft.values = np.concatenate([[], *self.weights]) if self.weight else None
        return draft

    def _take_in_bulk(self, block: Block) -> bool:
        used = [*self.ends, self.weight.index] if self.weight else self.ends
        wanted = list(dict.fromkeys([*used, *self.tested.values()]))
        if max(wanted) >= self.usual or not (self.any_width or self.least <= self.usual <= self.width):
            return False
        numbers = block.integers(self.usual)
        columns: Any = block.columns(self.usual, wanted) if numbers is None else list(numbers.T[wanted])
        # The header may come again, where files were joined.
        heading = self.top.cells[self.ends[0] : self.ends[0] + 1] if self.top else []
        if not columns or (numbers is None and bulk.holds(columns[0], heading)):
            return False
        count = len(columns[0])
        if self.tested:
            cells = {name: columns[wanted.index(index)] for name, index in self.tested.items()}
            try:
                kept = meeting(self.decision, cells.__getitem__, str)
            except InputError:
                return False
            columns = [column.filter(kept) if numbers is None else column[kept] for column in columns]
        sources, targets, *weights = columns[: len(used)]
        if numbers is None:
            if bulk.holds(sources, [""]) or bulk.holds(targets, [""]):
                return False
            weights = [bulk.numbers_in(column, self.notation) for column in weights]
        if any(values is None or not (np.isfinite(values) & (values >= 0)).all() for values in weights):
            return False
        self.found.add(sources, targets)
        self.weights += weights
        self.dropped += count - len(sources)
        return True

    def _take(self, rows: list[Row]) -> None:
        kept = rows
        if self.tested:
            cells = {name: [self._cell(row, index) for row in rows] for name, index in self.tested.items()}
            verdicts = meeting(self.decision, cells.__getitem__, lambda at: self.table.place(rows[at].line))
            kept = list(compress(rows, verdicts))
        (source, target), weights = self.ends, []
        for row in kept:
            if len(row.cells) <= max(source, target) or not (row.cells[source] and row.cells[target]):
                raise self._half_edge(row)
            if not (self.any_width or self._fits(row) or row.kind is Kind.MARKED):
                self._check_tail(row)
            if self.weight:
                weights.append(self._weight_in(row, self.weight))
        self.found.add(*([row.cells[end] for row in kept] for end in self.ends))
        self.weights.append(weights)
        self.dropped += len(rows) - len(kept)

    def _cell(self, row: Row, index: int) -> str:
        """Between blanks, a row that stops short of the weights has the weight 1, as in Infomap's lists."""
        if index < len(row.cells):
            return row.cells[index]
        return "1" if self.table.spaced and self.weight and index == self.weight.index else ""

    def _weight_in(self, row: Row, column: Column) -> float:
        cell, key = self._cell(row, column.index), str(self.decision.weight)
        name = key if key.isdigit() else column.spelling
        self.unweighted += len(row.cells) <= column.index
        if cell.startswith("{"):
            found = re.search(rf"""['"]{re.escape(key)}['"]: (?:np\.\w+\()?([^,)}}]*)""", cell)
            cell, name = found[1] if found else "", ""
        if not 0 <= (weight := self.notation.value_of(cell)) < math.inf:
            raise self.notation.refusal(cell, self.table.place(row.line), name)
        return weight

    def _is_edge(self, row: Row) -> bool:
        if row.line <= self.start:
            return False
        may_be_header = self.top and (row.kind is Kind.DATA or row.cells == self.top.cells)
        may_be_header = may_be_header and (self.may_repeat or self.table.starts_part(row.line))
        if may_be_header and self.table.repeats_header(row, self.top):
            self.skipped["repeated header"] += 1
            return False
        if row.kind is not Kind.DATA:
            has_ends = row.kind is Kind.MARKED and all(self._cell(row, end) for end in self.ends)
            if not (has_ends and (self.decision.exact_names or self._fits(row))):
                if self.start or self.decision.skip or not self.head or row.line > self.head[0].line:
                    self.skipped["comment line"] += 1
                return False
            if not self.decision.exact_names:
                self.marked.append(row)
                return self.takes_marked
        return True

    def _fits(self, row: Row) -> bool:
        count = len(row.cells)
        return count == self.width or (self.least <= count and len(row.trimmed) <= self.width)

    def _check_tail(self, row: Row) -> None:
        if not (self.table.spaced and "".join(row.cells[self.width :]).startswith(("#", "{"))):
            raise InputError(
                f"{self.table.place(row.line)}: this row has {counted(len(row.trimmed), 'cell')} and others "
                f"have {self.width}: {listed(row.filled)}. Put quotes around names that hold the delimiter. "
                f"Or pass {naming('columns', self.columns)} if the other cells are no nodes, "
                f"or {way(format='adjlist')} if a row lists a node and all its neighbours."
            )

    def _half_edge(self, row: Row) -> InputError:
        name = self.wanted[1 if self._cell(row, self.ends[0]) else 0]
        advice = f"To drop such rows, pass {without_empty(name)}."
        if len(row.cells) == 1 and any(mark in row.cells[0] for mark in ",;|\t"):
            advice = "Its delimiter is inside quotes, or is not that of the other lines."
        elif self.top is None and row.line == self.head[0].line:
            advice = f"If this line is a title or a count, pass {way(skip=row.line)}. {advice}"
        cause = f"an edge needs two nodes, and column {name} is empty in {listed(row.filled)}"
        return self.table.error(row, f"{cause}. {advice}")

    def _marked_rows_are_edges(self) -> bool:
        """Rows such as "#python java" are comments, unless other names put that in doubt."""
        names, markers = self.found.names(), tuple({row.cells[0][0] for row in self.marked})
        later_cells = (row.cells[end] for row in self.marked for end in self.ends if end)
        are_names = not names or any(name.startswith(markers) for name in (*names, *later_cells))
        among_edges = [row for row in self.marked if row.line > self.head[0].line]
        if not (are_names or (among_edges and not all(map(is_number, names)))):
            return False
        refusal = comment_or_name(self.table, (among_edges or self.marked)[0])
        if self.table.spaced and not are_names:
            raise InputError(refusal)
        self.decision.tolerate(refusal)
        return True


def comment_or_name(table: Table, row: Row) -> str:
    return (
        f"{table.place(row.line)}: this is a comment, or an edge of the node {quoted(row.cells[0])}. Put "
        f"a space after the {row.cells[0][0]} of a comment, or pass {way(exact_names=True)} if it is an edge."
    )
