"""Keeps users' text as text in terminals and spreadsheets."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

# Control characters, which a terminal would obey, lone surrogates, and the marks that reorder a line.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\u2028-\u202e\u2066-\u2069]")
# Where a formula would start a cell, also for a spreadsheet that splits at semicolons or tabs.
_FORMULA = re.compile(r"^(?=[\t\r])|(?:^|(?<=[;\t]))(?=[ \n\"]*[=+\-@])")
_NEGATIVE_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?")


def printable(text: object) -> str:
    """`text` on one line, with control characters spelt out."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], str(text))


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A CSV table. A cell that a spreadsheet would run as a formula gets a leading apostrophe."""
    table = io.StringIO()
    writer = csv.writer(table)
    writer.writerow(header)
    writer.writerows([_inert(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    return table.getvalue()


def _inert(cell: str) -> str:
    return cell if _NEGATIVE_NUMBER.fullmatch(cell) else _FORMULA.sub("'", cell)
