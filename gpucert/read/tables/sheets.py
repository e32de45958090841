"""The rows of an Excel workbook."""

import datetime
import warnings
from collections.abc import Callable, Iterator
from typing import Any

from gpucert.core.names import listed, name_of, quoted
from gpucert.errors import InputError
from gpucert.read.files import File, read_by_library
from gpucert.read.tables.columns import choose_part
from gpucert.read.tables.table import Block, Kind, Row, Table

_MOST_ROWS = 1 << 20  # Excel's own limit
_MOST_CELLS = 50_000_000
_ERRORS = {"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!"}


class SheetTable(Table):
    """The sheet that is `wanted`, or the only one with content, or the only one that passes the `tests`."""

    def __init__(
        self,
        file: File,
        wanted: str | None,
        flag: str,
        *tests: Callable[[str, list[Row]], Any],
        skip: int | None,
    ) -> None:
        import openpyxl

        with read_by_library(file, "a readable workbook") as stream, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which mean nothing here
            book = openpyxl.load_workbook(stream, read_only=True, data_only=True)
            visible = (sheet for sheet in book.worksheets if wanted or sheet.sheet_state == "visible")
            sheets = {sheet.title: rows for sheet in visible if (rows := _rows(sheet, file.name))}
        on_titles = [{title: test(title, rows) for title, rows in sheets.items()}.get for test in tests]
        self.name, self.title = file.name, choose_part(file.name, list(sheets), wanted, flag, *on_titles)
        self._rows, self.skip = [row for row in sheets[self.title] if row.line > (skip or 0)], skip
        self.facts = {"sheet": self.title}
        others = [title for title in sheets if title != self.title and not wanted]
        self.notes = [f"Read the sheet {quoted(self.title)}, and not {listed(others)}."] if others else []

    def blocks(self, start: int = 0) -> Iterator[Block]:
        yield Block(lambda: self._rows)

    def place(self, line: int) -> str:
        return f"{self.name}, sheet {quoted(self.title)}, row {line}"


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
    return value.strip() if isinstance(value, str) else name_of(value)
