"""The rows of an Excel workbook."""

import datetime
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from gpucert.core.names import listed, name_of, quoted
from gpucert.errors import InputError
from gpucert.read.files import File, read_by_library
from gpucert.read.options import Decision
from gpucert.read.tables.columns import choose_part
from gpucert.read.tables.table import Block, Kind, Row, Table

_Test = Callable[[str, list[Row]], Any]  # of a sheet's title and rows
_MOST_ROWS = 1 << 20  # Excel's own limit
_MOST_CELLS = 50_000_000
_ERRORS = {"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!"}


@dataclass
class SheetTable(Table):
    name: str
    sheet: list[Row]
    decision: Decision

    def under(self, decision: Decision) -> Table:
        return replace(self, decision=decision)

    def blocks(self, start: int = 0) -> Iterator[Block]:
        rows = [row for row in self.sheet if row.line > (self.decision.skip or 0)]
        trim = str if self.decision.exact_names else str.strip
        yield Block(lambda: (Row(line, list(map(trim, cells)), kind) for line, cells, kind in rows), 0)

    def check_positions(self) -> None:
        """Positions count from the first column that holds anything, which one cell can change."""
        rows = (row for row in self.sheet if row.line > (self.decision.skip or 0))
        if {bool(row.cells[0]) for row in rows if row.kind is Kind.DATA} == {True, False}:
            self.tolerated = True
            if self.decision.given.is_pinned:
                doubt = "only some rows fill the first column, so they decide where positions count from"
                raise InputError(f"{self.name}: {doubt}. Name the columns by heading.")

    def place(self, line: int) -> str:
        return f"{self.name}, sheet {quoted(str(self.decision.sheet))}, row {line}"


def open_sheet(file: File, decision: Decision, ask: str, *tests: _Test) -> tuple[Table, list[str]]:
    """The sheet that is named, or else the only one that has content and passes `tests`; and notes."""
    import openpyxl

    with read_by_library(file, "a readable workbook") as stream, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which mean nothing here
        book = openpyxl.load_workbook(stream, read_only=True, data_only=True)
        visible = (sheet for sheet in book.worksheets if decision.sheet or sheet.sheet_state == "visible")
        sheets = {sheet.title: rows for sheet in visible if (rows := _rows(sheet, file.name))}
    on_titles = [{title: test(title, rows) for title, rows in sheets.items()}.get for test in tests]
    title = choose_part(file.name, list(sheets), decision.sheet, ask, *on_titles)
    others = [other for other in sheets if other != title and not decision.sheet]
    notes = [f"Read the sheet {quoted(title)}, and not {listed(others)}."] if others else []
    return SheetTable(file.name, sheets[title], replace(decision, sheet=title)), notes


def _rows(sheet: Any, name: str) -> list[Row]:
    sheet.reset_dimensions()  # some writers state a wrong size, which would cut the rows short
    rows, size = [], 0
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        size += len(values)
        if number > _MOST_ROWS or size > _MOST_CELLS:
            raise InputError(f"{name} has over {_MOST_ROWS:,} rows or {_MOST_CELLS:,} cells. Save it as CSV.")
        if any(cells := [_text(value) for value in values]):
            rows.append(Row(number, cells, Kind.COMMENT if cells[0].startswith("# ") else Kind.DATA))
    width = max((len(row.cells) for row in rows), default=0)
    if width * len(rows) > _MOST_CELLS:
        raise InputError(f"{name} spans over {_MOST_CELLS:,} cells. Save it as CSV.")
    margin = min((next(i for i, cell in enumerate(row.cells) if cell) for row in rows), default=0)
    return [row._replace(cells=(row.cells + [""] * (width - len(row.cells)))[margin:]) for row in rows]


def _text(value: Any) -> str:
    """A cell's text. A failed formula has none, so it is an error where a node is needed."""
    if value is None or value in _ERRORS:
        return ""
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    if isinstance(value, int | float) and abs(value) >= 1e15:
        return f"{value:.5E}"  # Excel keeps 15 digits, so show it as the rounded number that it is
    return name_of(value, True) if str(value).strip() else ""
