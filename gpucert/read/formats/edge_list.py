"""Tables with one edge a row, loaded in one pass. Each row is judged alone."""

import math
import re
from collections import Counter
from collections.abc import Iterable
from itertools import compress
from typing import Any

import numpy as np

from gpucert.core.names import counted, listed, quoted
from gpucert.errors import InputError
from gpucert.read.amounts import Notation
from gpucert.read.draft import Draft
from gpucert.read.numerals import is_number
from gpucert.read.options import Leniency, way
from gpucert.read.tables import bulk
from gpucert.read.tables.columns import Column, Columns, naming, parse_wanted
from gpucert.read.tables.table import Block, Kind, Row, Table, filled, headings_of, trimmed, usual
from gpucert.read.vocabulary import TOTAL
from gpucert.read.where import conditions_of, meeting, without_empty


class EdgeListLoader:
    """Takes each block in bulk if it can. One that has anything amiss goes row by row, to name the line."""

    def __init__(self, table: Table) -> None:
        self.table, self.decision = table, (decision := table.decision)
        self.wanted = wanted = parse_wanted("columns", decision.columns, 2)
        self.top = next(table.rows(), None) if decision.header else None
        self.start = self.top.line if self.top else 0
        self.head = [row for row in table.head if row.line > self.start]
        columns = Columns(
            table.name, self.top and headings_of(self.top, wanted), (row.cells for row in self.head)
        )
        self.columns = [columns.at(int(n) - 1) if n.isdigit() else columns.named([n])[0] for n in wanted]
        self.ends, self.weight = [column.index for column in self.columns], columns.weights(decision.weight)
        self.tested = {c.column: columns.named([c.column])[0].index for c in conditions_of(decision.where)}
        self.usual, (self.least, self.width) = usual(len(row.cells) for row in self.head), decision.widths
        self.any_width, self.notation = decision.given.columns is not None, Notation.of(decision)
        self.found, self.weights = bulk.Ends(table.name, decision), list[Any]()
        self.marked, self.skipped, self.dropped, self.unweighted = list[Row](), Counter[str](), 0, 0

    def load(self) -> Draft:
        last: Iterable[Row] = ()
        verbatim = True
        for block in self.table.blocks(self.head[0].line if self.head else 0):
            if self._take_in_bulk(block):
                last, verbatim = block.rows(), verbatim and block.verbatim
            else:
                taken = self._take(filter(self._is_edge, block.rows()))
                last, verbatim = taken or last, verbatim and not taken
        notes = [f"Skipped {counted(count, noun)} among the edges." for noun, count in self.skipped.items()]
        notes += self._notes_on_marked_rows()
        if self.unweighted:
            notes.append(f"Gave the weight 1 to {counted(self.unweighted, 'row')} with no weight of its own.")
        draft = self.found.draft()
        self._check_not_total(last, draft)
        draft.notes[:0], draft.dropped = notes, self.dropped
        draft.verbatim &= verbatim and not self.marked and not self.skipped
        draft.values = np.concatenate([[], *self.weights]) if self.weight else None
        return draft

    def _take_in_bulk(self, block: Block) -> bool:
        used = [*self.ends, self.weight.index] if self.weight else self.ends
        wanted = list(dict.fromkeys([*used, *self.tested.values()]))
        if max(wanted) >= self.usual or not (self.any_width or self.least <= self.usual <= self.width):
            return False
        numbers = block.integers(self.usual)
        columns: list[Any] | None = (
            block.columns(self.usual, wanted) if numbers is None else [numbers[:, i].copy() for i in wanted]
        )
        # The header may come again, where files were joined.
        heading = self.top.cells[self.ends[0] : self.ends[0] + 1] if self.top else []
        if not columns or (numbers is None and bulk.holds(columns[0], heading)):
            return False
        count = len(columns[0])
        if self.tested:
            cells = {name: columns[wanted.index(index)] for name, index in self.tested.items()}
            try:
                kept = meeting(self.decision, cells.__getitem__, str, self.notation)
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

    def _take(self, rows: Iterable[Row]) -> list[Row]:
        if self.tested and (untested := list(rows)):
            cells = {
                name: [self._cell(row, index) for row in untested] for name, index in self.tested.items()
            }
            kept = meeting(
                self.decision,
                cells.__getitem__,
                lambda at: self.table.place(untested[at].line),
                self.notation,
            )
            rows, self.dropped = compress(untested, kept), self.dropped + int((~kept).sum())
        (source, target), taken, weights = self.ends, [], []
        for row in rows:
            if len(row.cells) <= max(source, target) or not (row.cells[source] and row.cells[target]):
                raise self._half_edge(row)
            if not (self.any_width or self._fits(row.cells) or row.kind is Kind.MARKED):
                self._check_tail(row)
            taken.append(row)
            if self.weight:
                weights.append(self._weight_in(row, self.weight))
        self.found.add(*([row.cells[end] for row in taken] for end in self.ends))
        self.weights.append(weights)
        return taken[-1:]

    def _cell(self, row: Row, index: int) -> str:
        """Between blanks, a row that stops short of the weights has the weight 1, as in Infomap's lists."""
        if index < len(row.cells):
            return row.cells[index]
        return "1" if self.table.spaced and self.weight and index == self.weight.index else ""

    def _weight_in(self, row: Row, column: Column) -> float:
        cell, name = self._cell(row, column.index), column.spelling
        self.unweighted += len(row.cells) <= column.index
        if cell.startswith("{"):
            found = re.search(
                rf"""['"]{re.escape(str(self.decision.weight))}['"]: (?:np\.\w+\()?([^,)}}]*)""", cell
            )
            cell, name = found[1] if found else "", ""
        elif str(self.decision.weight).isdigit():
            name = str(self.decision.weight)
        if not 0 <= (weight := self.notation.value_of(cell)) < math.inf:
            raise self.notation.refusal(cell, self.table.place(row.line), name)
        return weight

    def _is_edge(self, row: Row) -> bool:
        cells = row.cells
        if row.line <= self.start:
            return False
        if (
            self.top
            and (row.kind is Kind.DATA or cells == self.top.cells)
            and self.table.repeats_header(row, self.top)
        ):
            self.skipped["repeated header"] += 1
            return False
        if row.kind is not Kind.DATA:
            has_ends = row.kind is Kind.MARKED and all(self._cell(row, end) for end in self.ends)
            if not (has_ends and (self.decision.exact_names or self._fits(cells))):
                if self.start or self.decision.skip or not self.head or row.line > self.head[0].line:
                    self.skipped["comment line"] += 1
                return False
            if not self.decision.exact_names:
                self.marked.append(row)
                return Leniency.HASH_NAMES in self.decision.allows
        return True

    def _fits(self, cells: list[str]) -> bool:
        return len(cells) == self.width or (self.least <= len(cells) and len(trimmed(cells)) <= self.width)

    def _check_tail(self, row: Row) -> None:
        cells = trimmed(row.cells)
        if not (self.table.spaced and "".join(cells[self.width :]).startswith(("#", "{"))):
            raise InputError(
                f"{self.table.place(row.line)}: this row has {counted(len(cells), 'cell')} and others have "
                f"{self.width}: {listed(filled(cells))}. Put quotes around a name that holds the delimiter. "
                f"Or pass {naming('columns', self.columns)} if the other cells are no nodes, "
                f"or {way(format='adjlist')} if a row lists a node and all its neighbours."
            )

    def _half_edge(self, row: Row) -> InputError:
        missing = next(column for column in self.columns if not self._cell(row, column.index))
        name = self.wanted[self.columns.index(missing)]
        advice = f"To drop such rows, pass {without_empty(name)}."
        if len(row.cells) == 1 and any(mark in row.cells[0] for mark in ",;|\t"):
            advice = "Its delimiter is inside quotes, or is not that of the other lines."
        elif self.top is None and row.line == self.head[0].line:
            advice = f"If this line is a title or a count, pass {way(skip=row.line)}. {advice}"
        cause = f"an edge needs two nodes, and column {name} is empty in {listed(filled(row.cells))}"
        return InputError(f"{self.table.place(row.line)}: {cause}. {advice}")

    def _notes_on_marked_rows(self) -> list[str]:
        """Rows such as "#python java" are comments, and other names may show that this is in doubt."""
        if not self.marked:
            return []
        lines = f"{counted(len(self.marked), 'line')} like {listed(filled(self.marked[0].cells))}"
        if Leniency.HASH_NAMES in self.decision.allows:
            return [f"Read {lines} as edges, not comments."]
        names, markers = self.found.names(), tuple({row.cells[0][0] for row in self.marked})
        later_cells = (row.cells[end] for row in self.marked for end in self.ends if end)
        are_names = not names or any(name.startswith(markers) for name in (*names, *later_cells))
        among_edges = [row for row in self.marked if row.line > self.head[0].line]
        if are_names or (among_edges and not all(map(is_number, names))):
            row = (among_edges or self.marked)[0]
            refusal = comment_or_name(self.table, row)
            if self.table.spaced and not are_names:
                raise InputError(refusal)
            self.decision.require(Leniency.HASH_NAMES, refusal)
        return [f"Skipped {lines} as comments. If that is an edge, put its first name in quotes."]

    def _check_not_total(self, last: Iterable[Row], draft: Draft) -> None:
        """`last` ends with the table's last row."""
        sources, targets = np.asarray(draft.sources), np.asarray(draft.targets)
        if not len(sources) or not TOTAL.fullmatch(draft.nodes[node := sources[-1]]):
            return
        if is_number(draft.nodes[targets[-1]]) and (sources == node).sum() + (targets == node).sum() == 1:
            raise InputError(
                f"{self.table.place([*last][-1].line)}: this looks like a row of totals. Remove it."
            )


def comment_or_name(table: Table, row: Row) -> str:
    return (
        f"{table.place(row.line)}: this is a comment, or an edge of the node {quoted(row.cells[0])}. Put "
        f"a space after the {row.cells[0][0]} of a comment, or pass {way(exact_names=True)} if it is an edge."
    )
