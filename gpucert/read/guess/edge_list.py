"""Decides how a table with one edge a row is read: its title, its header and its columns."""

import re
from dataclasses import replace

from gpucert.core.names import listed, quoted
from gpucert.errors import InputError
from gpucert.read.amounts import decimal_of
from gpucert.read.draft import Draft
from gpucert.read.guess.ends import choose_reading
from gpucert.read.guess.header import find_header, may_have_row_names
from gpucert.read.guess.review import doubts_about_first_row, review_columns, review_end
from gpucert.read.numerals import is_count, is_fraction, is_number
from gpucert.read.options import Decision, way
from gpucert.read.tables.columns import Column, Columns, naming, parse_wanted
from gpucert.read.tables.table import Table, column, usual


class EdgeListGuess:
    def __init__(self, table: Table, options: Decision) -> None:
        self.table, self.options = table, options
        wanted = parse_wanted("columns", options.columns, 2)
        headings = [name for name in wanted if not name.isdigit()]
        self.header = find_header(table, options.header, headings)
        if not self.header.body:
            return
        self.columns = Columns(table.name, self.header.names, (row.cells for row in self.header.body))
        self.reading = choose_reading(self.columns, options)
        if not wanted:
            self._check_head()
        elif headings and options.given.is_pinned and not self.header.aligned:
            raise self._unaligned()

    def decision(self) -> Decision:
        """Columns go by position wherever the rows have had a say in which heading is whose."""
        header, options, ((source, target), weight, _) = self.header, self.options, self.reading
        is_comment = all(row.line != header.end for row in self.table.head)
        are_headed = all(end.spelling == end.heading for end in (source, target))
        by_heading = header.aligned and (are_headed or not is_comment)
        has_header = header.names is not None and (by_heading or not is_comment)

        def spelling(column: Column) -> str | int:
            return column.heading if by_heading and column.spelling == column.heading else column.index + 1

        # A heading such as "5" would become a position as soon as one row is that long.
        by_name = (by_heading or (weight and weight.holds_attributes)) and not str(options.weight).isdigit()
        conditions = self.columns.tested(options.where)
        return replace(
            options,
            skip=header.end - 1 if has_header else header.end or options.skip,
            header=has_header,
            columns=(spelling(source), spelling(target)),
            weight=weight.index + 1 if weight and not by_name else options.weight,
            where=tuple(str(c._replace(column=str(spelling(own)))) for c, own in conditions) or None,
            decimal=options.decimal or decimal_of(weight.cells if weight else ()),
            widths=self._widths(),
        )

    def review(self, draft: Draft) -> None:
        draft.notes[:0] = self.header.notes
        if self.options.header is None and self.header.names is None:
            draft.notes += doubts_about_first_row(self.table, self.header.body, self.reading, draft)
        review_end(self.table, draft)
        review_columns(self.columns, self.reading, draft)

    def _widths(self) -> tuple[int, int]:
        names, body, ends = self.header.names or [], self.header.body, self.reading.ends
        width, needed = usual(len(row.cells) for row in body), max(end.index for end in ends) + 1
        if len(names) >= needed:
            # Blanks also part the words of a heading, and a row longer than its header has a split name.
            numbers = all(is_number(cell) for row in body for cell in row.cells[len(names) :])
            return needed, max(len(names), width * (numbers and ends[0].numeric and ends[1].numeric))
        thirds = column(body, 2)
        if not names and needed == 2 and width < 4 and thirds:
            # Only a fraction is surely a weight: a whole number could be a neighbour, or part of a name.
            weights = all(map(is_number, thirds)) and (any(map(is_fraction, thirds)) or self.reading.weight)
            if weights or thirds[0].startswith("{"):
                return 2, 3
        return min(width, usual(len(row.trimmed) for row in body)), width

    def _check_head(self) -> None:
        """Catches rows that would read as edges without complaint, but mean something else."""
        ends, body, names = self.reading.ends, self.header.body, self.header.names
        sources, targets = ends[0].cells, ends[1].cells
        place, anyway = self.table.place(body[0].line), naming("columns", ends)
        if not (sources and targets):
            return
        if names is None:  # in "(1, 2)" and "1: 2", a node would get a different name at each end
            marks = [o for o, c in ("()", "[]", "{}") if all(n[0] == o and c not in n for n in sources)]
            for one, other in ((sources, targets), (targets, sources)):
                marks += [m for m in ":,;" if {n[-1] for n in one} == {m} and all(n[-1] != m for n in other)]
            if marks:
                cause = f"every row has a {quoted(marks[0])} that would become part of a name"
                remedy = f"Remove it, or pass {anyway} if it belongs there"
                if marks[0] == ":":
                    remedy += f", or {way(format='adjlist')} if a node's neighbours follow it"
                raise InputError(f"{place}: {cause}, as in {listed(body[0].cells)}. {remedy}.")
            return
        if may_have_row_names(names, body) and not any(map(is_fraction, column(body, 2))):
            raise self._unaligned()
        first, others = [sources[0], targets[0]], sources[1:] + targets[1:]
        bracketed = all(n[0] + n[-1] in ("()", "[]") for n in first) and not any(n[0] in "([" for n in others)
        among_numbers = others[20:] and all(map(is_count, others)) and not re.search("[0-9]", "".join(first))
        if set(first).isdisjoint(others) and (first == ["-", "-"] or bracketed or among_numbers):
            below = way(skip=body[0].line, header=False, columns=f"{ends[0].index + 1},{ends[1].index + 1}")
            doubt = f"{listed(first)} looks like a second row of headings"
            raise InputError(f"{place}: {doubt}. Pass {below} if it is, or {anyway} if it is an edge.")

    def _unaligned(self) -> InputError:
        return InputError(
            f"{self.table.name}: the rows have one cell more than the header. Name the columns by position: "
            f"{way(columns='2,3')} if the first cell numbers the row, or {way(columns='1,2')} if not."
        )
