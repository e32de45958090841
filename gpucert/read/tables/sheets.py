"""The rows of an Excel workbook."""

import datetime
import io
import warnings
from collections.abc import Iterator
from typing import Any

from gpucert.core.names import listed, name_of, quoted
from gpucert.errors import InputError
from gpucert.read.files import File
from gpucert.read.tables.header import TITLE_ROWS
from gpucert.read.tables.table import Kind, Row, Table
from gpucert.read.tables.vocabulary import end_columns, words_of

_MOST_ROWS = 1 << 20  # Excel's own limit
_MOST_CELLS = 50_000_000
_ERRORS = {"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!"}


class SheetTable(Table):
    """The workbook's only sheet with content, or the one that evidently holds edges."""

    def __init__(self, file: File) -> None:
        sheets = _read_sheets(file)
        self.name, self.title = file.name, _choose(file.name, sheets)
        self._rows = sheets[self.title]
        self.facts = {"sheet": self.title}
        others = [title for title in sheets if title != self.title]
        self.notes = [f"Read the sheet {quoted(self.title)}, and not {listed(others)}."] if others else []

    def rows(self) -> Iterator[Row]:
        return iter(self._rows)

    def place(self, line: int) -> str:
        return f"{self.name}, sheet {quoted(self.title)}, row {line}"


def _read_sheets(file: File) -> dict[str, list[Row]]:
    import openpyxl

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which mean nothing here
            book = openpyxl.load_workbook(io.BytesIO(file.data), read_only=True, data_only=True)
            sheets = {s.title: _rows(s, file.name) for s in book.worksheets if s.sheet_state == "visible"}
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged part raises
        raise InputError(f"{file.name} is not a readable workbook ({error}). Save it again.") from error
    return {title: rows for title, rows in sheets.items() if rows}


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


def _choose(name: str, sheets: dict[str, list[Row]]) -> str:
    if not sheets:
        raise InputError(f"{name} is empty.")
    titled = [title for title in sheets if {"edges", "edge", "links", "edgelist"} & set(words_of(title))]
    headed = [t for t, rows in sheets.items() if any(end_columns(row.cells) for row in rows[:TITLE_ROWS])]
    tabular = [t for t, rows in sheets.items() if len(rows[0].cells) > 1]
    for titles in (list(sheets), titled, headed, tabular):
        if len(titles) == 1:
            return titles[0]
    raise InputError(
        f"{name} has several sheets that could be meant: {listed(list(sheets))}. "
        'Save the right one in a file of its own or, for a graph, name it "edges".'
    )
