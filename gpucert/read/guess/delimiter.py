"""Works out what separates the cells of a table."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice, zip_longest
from typing import NamedTuple

from gpucert.errors import InputError
from gpucert.read.numerals import is_number
from gpucert.read.options import Decision, way
from gpucert.read.tables.delimited import BLANKS, DELIMITER_LINE, DELIMITERS, MARKS, DelimitedTable
from gpucert.read.tables.table import TITLE_ROWS, Kind, Row, column, overlap, usual
from gpucert.read.text import Text
from gpucert.read.vocabulary import end_columns

_DECIMAL_COMMA = re.compile(r"-?[0-9]+,[0-9]+")

Sample = tuple[DelimitedTable, list[Row]]


class _Fit(NamedTuple):
    """How well a delimiter suits the first rows. Better fits compare as greater."""

    names_ends: bool
    regularity: float
    overlap: float


def split_text(text: Text, decision: Decision) -> tuple[DelimitedTable, list[str]]:
    """`text` split at the delimiter that is stated, or else at the one that suits it best; and notes."""
    rivals: list[str] = []
    if not (best := stated_delimiter(text, decision.delimiter)):
        samples = {table.delimiter: rows for table, rows in trial_splits(text, skip=decision.skip)}
        if decision.format == "sif":
            best = "\t" if "\t" in samples else BLANKS
        elif decision.format == "adjlist":
            colons = {row.cells[0][-1:] for row in samples[BLANKS]} == {":"}  # as in "1: 2, 3"
            best = BLANKS if colons else max(samples, key=lambda mark: _neighbours_with_rows(samples[mark]))
        else:
            best, *rivals = _best_fits(samples)
    name, *others = (DELIMITERS.get(mark, mark) for mark in (best, *rivals[:1]))
    notes = [f"Split the lines at each {name}, though {way(delimiter=n)} fits as well." for n in others]
    return DelimitedTable(text, replace(decision, delimiter=name).lenient()), notes


def stated_delimiter(text: Text, given: str | None = None) -> str | None:
    """The delimiter that the user gives, or that a first line such as "sep=;" does."""
    if given is None:
        return line[1] if (line := DELIMITER_LINE.match(text.head)) else None
    mark = {"\\t": "\t", **MARKS}.get(given, given)
    if not isinstance(mark, str) or len(mark) != 1 or not mark.isascii() or mark in '"\r\n\0':
        raise InputError(f"{way(delimiter=...)} is {', '.join(MARKS)} or one character, not {given!r}.")
    return mark


def _neighbours_with_rows(rows: list[Row]) -> tuple[int, bool]:
    nodes = {row.cells[0] for row in rows}
    return sum(cell in nodes for row in rows for cell in row.cells[1:]), any(row.cells[1:] for row in rows)


def _best_fits(samples: dict[str, list[Row]]) -> list[str]:
    spaced = samples.pop(BLANKS)
    fits = {mark: _fit(rows) for mark, rows in samples.items() if _parts_names(rows, mark, spaced)}
    best = max(fits, key=fits.__getitem__, default=None)
    if best is None or _blanks_win(_fit(spaced), fits[best], best):
        return [BLANKS]
    return [best] if best == "\t" else [mark for mark, fit in fits.items() if fit == fits[best]]


def trial_splits(text: Text, fallback: str = BLANKS, skip: int | None = None) -> Iterator[Sample]:
    """The table that each delimiter in `text` gives, then `fallback`, each with its first rows."""
    present = [mark for mark in DELIMITERS if mark != fallback and mark in text.head]
    for delimiter in (*present, fallback):
        table, rows, cells = DelimitedTable(text, Decision(delimiter=delimiter, skip=skip)), [], 0
        with suppress(InputError):  # if this delimiter is chosen, the full reading reports it
            for row in islice(table.uncommented(), 200):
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
    are_triples = all(len(row.cells) == 3 and "," not in row.cells[0] + row.cells[1] for row in spaced)
    return not (delimiter == "," and are_triples and any(map(_DECIMAL_COMMA.fullmatch, column(spaced, 2))))


def _names_ends(rows: list[Row]) -> bool:
    pairs = zip_longest(rows[:TITLE_ROWS], rows[1 : TITLE_ROWS + 1])
    return any(end_columns(row.cells) and (below is None or below.cells[1:]) for row, below in pairs)


def _fit(rows: list[Row]) -> _Fit:
    widths = [len(row.cells) for row in rows if len(row.filled) > 1]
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
