"""Works out what parts the cells of an edge list or a matrix."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from gpucert.errors import InputError
from gpucert.read.numerals import is_number
from gpucert.read.tables.delimited import BLANKS, DELIMITER_LINE, DELIMITERS, DelimitedTable
from gpucert.read.tables.table import TITLE_ROWS, Kind, Row, filled, overlap, usual
from gpucert.read.text import Text
from gpucert.read.vocabulary import end_columns

_DECIMAL_COMMA_WEIGHT = re.compile(r"-?[0-9]+,[0-9]+")


class _Fit(NamedTuple):
    """How well a delimiter suits the first rows. Better fits compare as greater."""

    names_ends: bool
    regularity: float
    overlap: float


def stated_delimiter(text: Text, given: str | None = None) -> str | None:
    """The delimiter that the user gives, or that a first line such as "sep=;" does."""
    if given is None:
        return line[1] if (line := DELIMITER_LINE.match(text.head)) else None
    mark = {"\\t": "\t", **{name: mark for mark, name in DELIMITERS.items()}}.get(given, given)
    if not isinstance(mark, str) or len(mark) != 1 or not mark.isascii() or mark in '"\r\n\0':
        raise InputError(f"--delimiter is {', '.join(DELIMITERS.values())} or one character, not {given!r}.")
    return mark


def sniff_table(text: Text, skip: int | None) -> DelimitedTable:
    """`text` split at the delimiter that suits it best."""
    samples = {table.delimiter: rows for table, rows in trial_splits(text, skip=skip)}
    spaced = samples.pop(BLANKS)
    fits = {mark: _fit(rows) for mark, rows in samples.items() if _parts_names(rows, mark, spaced)}
    best = max(fits, key=fits.__getitem__, default=None)
    if best is None or _blanks_win(_fit(spaced), fits[best], best):
        return DelimitedTable(text, BLANKS, skip)
    table = DelimitedTable(text, best, skip)
    rivals = [mark for mark, fit in fits.items() if mark != best and fit == fits[best]]
    if rivals and best != "\t":
        table.notes = (
            f"Split the lines at each {DELIMITERS[best]}, though a {DELIMITERS[rivals[0]]} fits as well. "
            f"--delimiter {DELIMITERS[rivals[0]]} chooses that.",
        )
    return table


def trial_splits(
    text: Text, fallback: str = BLANKS, skip: int | None = None
) -> Iterator[tuple[DelimitedTable, list[Row]]]:
    """The table that each delimiter in `text` gives, then `fallback`, each with its first rows."""
    present = [mark for mark in DELIMITERS if mark != fallback and mark in text.head]
    for delimiter in (*present, fallback):
        table, rows, cells = DelimitedTable(text, delimiter, skip), [], 0
        with suppress(InputError):  # if this delimiter is chosen, the full reading reports it
            for row in islice((row for row in table.rows() if row.kind is not Kind.COMMENT), 200):
                rows.append(row)
                if (cells := cells + sum(map(len, row.cells)) + len(row.cells)) > 1_000_000:
                    break
        plain = [row for row in rows if row.kind is Kind.DATA]
        yield table, plain if len(plain) > 1 else rows


def _parts_names(rows: list[Row], delimiter: str, spaced: list[Row]) -> bool:
    """Whether `delimiter` stands between names, rather than being absent or inside a later column."""
    split = [row.cells for row in rows if len(row.cells) > 1]
    if not split or (len(split) < len(rows) / 2 and not _names_ends(rows)):
        return False
    first_cells = [cells[0].split() for cells in split]
    if all(len(words) > 1 and all(map(is_number, words)) for words in first_cells):
        return False
    return not (
        delimiter == ","
        and spaced
        and all(len(row.cells) == 3 and "," not in row.cells[0] + row.cells[1] for row in spaced)
        and any(_DECIMAL_COMMA_WEIGHT.fullmatch(row.cells[2]) for row in spaced)
    )


def _names_ends(rows: list[Row]) -> bool:
    return any(
        end_columns(row.cells) and all(len(below.cells) > 1 for below in rows[index + 1 : index + 2])
        for index, row in enumerate(rows[:TITLE_ROWS])
    )


def _fit(rows: list[Row]) -> _Fit:
    widths = [len(row.cells) for row in rows if len(filled(row.cells)) > 1]
    return _Fit(_names_ends(rows), widths.count(usual(widths)) / max(1, len(rows)), overlap(rows, 0, 1))


def _blanks_win(blanks: _Fit, other: _Fit, delimiter: str) -> bool:
    """Names often hold spaces, so blanks need better evidence than any other delimiter."""
    if other.names_ends:
        return delimiter == "\t" and blanks.names_ends and blanks.regularity == 1 > other.regularity
    if blanks.names_ends and blanks.regularity >= other.regularity:
        return True
    if delimiter == "\t":
        return blanks.regularity == 1 and (other.regularity < 1 or blanks.overlap > 0.5 > other.overlap == 0)
    return blanks.regularity >= other.regularity and blanks.overlap > other.overlap
