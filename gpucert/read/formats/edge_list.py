"""Tables with one edge a row."""

from array import array
from collections.abc import Sequence
from typing import NoReturn

import numpy as np

from gpucert.core.names import counted, listed, quoted
from gpucert.errors import InputError
from gpucert.read.draft import Draft, distinct_integers
from gpucert.read.formats import edge_list_checks as checks
from gpucert.read.numerals import is_fraction, is_number, value_of
from gpucert.read.spelling import settle_names
from gpucert.read.tables.columns import choose_columns, describe_column, ignored_note, shared_ids_note
from gpucert.read.tables.header import Header, find_header
from gpucert.read.tables.table import Kind, Row, Table, column, filled, trimmed, usual
from gpucert.read.tables.vocabulary import names_weights


def read_edge_list(table: Table, wanted: Sequence[str], has_header: bool | None) -> Draft:
    header = find_header(table, has_header, [name for name in wanted if not name.isdigit()])
    names, body = header.names, header.body
    ends = choose_columns(table.name, names, body, wanted) if body or names else (0, 1)
    if not wanted and names is None:
        checks.check_punctuation(table, body, ends)
    elif not wanted and names:
        checks.check_no_row_names(table, names, body)
        checks.check_not_units(table, body, ends)
    rows = _EdgeRows(table, header, ends, any_width=bool(wanted))
    draft = rows.read_integers() or rows.read()
    ignored = [index for index in range(rows.width) if index not in ends and column(body, index)]
    draft.notes[:0] = [*header.notes, *ignored_note(ignored, names), *shared_ids_note(names, ends, draft)]
    if has_header is None and names is None and body and body[0].kind is Kind.DATA:
        draft.notes += checks.doubts_about_numbered_header(table, body, draft) or (
            checks.doubts_about_first_row(table, body[0], ends, draft)
        )
    draft.notes += checks.doubts_about_length(table, draft)
    draft.facts = {
        "header": names is not None,
        "columns": [names[end] if names and end < len(names) and names[end] else end + 1 for end in ends],
    }
    return draft


class _EdgeRows:
    """Reads the rows below the header. `any_width` lets them differ in their number of cells."""

    def __init__(self, table: Table, header: Header, ends: tuple[int, int], any_width: bool) -> None:
        self.table, self.header, self.ends, self.any_width = table, header, ends, any_width
        self.width = usual(len(row.cells) for row in header.body)
        self.least = min(self.width, usual(len(trimmed(row.cells)) for row in header.body))
        if header.names and len(header.names) > max(ends):
            # Blanks also part the words of a heading, and a row longer than its header has a split name.
            unnamed_numbers = all(is_number(c) for row in header.body for c in row.cells[len(header.names) :])
            self.width = max(len(header.names), self.width if unnamed_numbers and self._numeric() else 0)
            self.least = max(ends) + 1

    def _numeric(self) -> bool:
        return all(is_number(cell) for end in self.ends for cell in column(self.header.body, end))

    def read_integers(self) -> Draft | None:
        """The quick way, for the many large files that hold nothing but plain numbers."""
        body = self.header.body
        if not body or max(self.ends) >= self.width or any(map(self._could_be_edge, self.table.preamble)):
            return None
        numbers = self.table.integers(body[0].line, self.width)
        if numbers is None:
            return None
        ids, positions = distinct_integers(numbers if self.width == 2 else numbers[:, self.ends])
        notes = []
        if (weight := self._weight_column()) is not None:
            notes = _zero_weight_note(int((numbers[:, weight] == 0).sum()))
        return Draft([f"{number}" for number in ids], positions[:, 0], positions[:, 1], notes, ordered=True)

    def read(self) -> Draft:
        source, target = self.ends
        names, weight = self.header.names, self._weight_column()
        position: dict[str, int] = {}
        ends, marked = array("i"), []
        comments = headers = zeros = 0
        last = None
        for row in self.table.rows():
            cells = row.cells
            if row.line <= self.header.end:
                continue
            if row.kind is not Kind.DATA:
                if self._could_be_edge(row):
                    marked.append(row)
                else:
                    comments += last is not None or self.header.end > 0
                continue
            if cells == names:
                headers += 1
                continue
            if len(cells) != self.width or len(cells) <= max(source, target):
                self._check_width(row)
            if not (cells[source] and cells[target]):
                self._refuse_half_edge(row)
            ends.append(position.setdefault(cells[source], len(position)))
            ends.append(position.setdefault(cells[target], len(position)))
            if weight is not None and weight < len(cells) and cells[weight].startswith("0"):
                zeros += is_number(cells[weight]) and value_of(cells[weight]) == 0
            last = row
        if last:
            checks.check_not_total(self.table, last, ends.count(position.get(last.cells[0], -1)))

        notes = _zero_weight_note(zeros)
        if marked and checks.marked_rows_are_edges(self.table, marked, self.ends, position):
            ends.extend(
                position.setdefault(row.cells[end], len(position)) for row in marked for end in self.ends
            )
            notes.append(
                f"Read {counted(len(marked), 'line')} like {_shown(marked[0])} as edges, not comments."
            )
        elif marked:
            notes.append(
                f"Skipped {counted(len(marked), 'line')} like {_shown(marked[0])} as comments. "
                "If that is an edge, put its first name in quotes."
            )
        if comments:
            notes.append(f"Skipped {counted(comments, 'comment line')} among the edges.")
        if headers:
            notes.append(f"Skipped {counted(headers, 'repeat')} of the header.")
        return named_draft(list(position), ends, self.table.name, notes)

    def _weight_column(self) -> int | None:
        names = (self.header.names or [])[: self.width]
        return next((i for i, name in enumerate(names) if names_weights(name) and i not in self.ends), None)

    def _could_be_edge(self, row: Row) -> bool:
        return (
            row.kind is Kind.MARKED
            and row.line > self.header.end
            and max(self.least, max(self.ends) + 1) <= len(row.cells)
            and len(trimmed(row.cells)) <= self.width
            and all(row.cells[end] for end in self.ends)
        )

    def _check_width(self, row: Row) -> None:
        cells = trimmed(row.cells)
        if len(cells) <= max(self.ends):
            self._refuse_half_edge(row)
        if self.any_width or (self.least <= len(row.cells) and len(cells) <= self.width):
            return
        if self.ends == (0, 1) and self.header.names is None and self._differs_by_a_weight(cells):
            return
        if self.table.spaced and len(cells) > self.width and cells[self.width].startswith("#"):
            return
        raise InputError(
            f"{self.table.place(row.line)}: this row has {counted(len(cells), 'cell')} and others have "
            f"{self.width}: {_shown(row)}. Put quotes around a name that holds the delimiter. Or pass "
            f"--columns {self.ends[0] + 1},{self.ends[1] + 1} to ignore the other cells, "
            "or --format adjlist if a row lists a node and all its neighbours."
        )

    def _differs_by_a_weight(self, cells: list[str]) -> bool:
        """Only a fraction is surely a weight: a whole number could be a neighbour, or part of a name."""
        if {len(cells), self.width} != {2, 3}:
            return False
        thirds = cells[2:] or column(self.header.body, 2)
        return all(map(is_number, thirds)) and any(map(is_fraction, thirds))

    def _refuse_half_edge(self, row: Row) -> NoReturn:
        missing = next(end for end in self.ends if end >= len(row.cells) or not row.cells[end])
        advice = "Nodes without edges go in a file of their own, given with --nodes."
        if len(row.cells) == 1 and any(mark in row.cells[0] for mark in ",;|\t"):
            advice = "Its delimiter is inside quotes, or is not that of the other lines."
        elif self.header.names is None and row.line == self.table.head[0].line:
            advice = f"If this line is a title or a count, pass --header. {advice}"
        raise InputError(
            f"{self.table.place(row.line)}: an edge needs two nodes, and column "
            f"{describe_column(missing, self.header.names)} is empty in {_shown(row)}. {advice}"
        )


def named_draft(spellings: list[str], ends: "array[int]", place: str, notes: list[str]) -> Draft:
    """`ends` holds two positions in `spellings` for each edge."""
    names, name_notes = settle_names(spellings, place)
    position: dict[str, int] = {}
    merged = np.array([position.setdefault(name, len(position)) for name in names], np.int32)
    positions = merged[np.frombuffer(ends, np.intc)]
    return Draft(list(position), positions[0::2], positions[1::2], notes + name_notes)


def _zero_weight_note(count: int) -> list[str]:
    return [f"Kept {counted(count, 'edge')} of weight 0: every row is an edge."] if count else []


def _shown(row: Row) -> str:
    cells = filled(row.cells)
    return listed(cells) if len(cells) > 1 else quoted(cells[0])
