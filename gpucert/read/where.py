"""`--where`: conditions that judge each row alone. They are parsed, and never run as code."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import UTC, date, datetime
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gpucert.core.names import name_of, quoted
from gpucert.errors import InputError
from gpucert.read.amounts import Notation
from gpucert.read.numerals import is_measurement, is_number
from gpucert.read.options import Decision, way
from gpucert.read.values import is_missing

# A cell is below the value (-1), equal to it (0), above it (1), or one of these. A doubtful one is a number
# under some decimal mark, which other rows must not choose for it.
_EMPTY, _UNFIT, _DOUBTFUL = 2, 3, 4
_PASSING = {"<": [-1], "<=": [-1, 0], "=": [0], ">=": [0, 1], ">": [1], "!=": [-1, 1, _EMPTY, _UNFIT]}
_PART = r"""\s*+(?:'([^']*+)'\s*+|"([^"]*+)"\s*+|([^<>=!'"][^<>=!]*+))"""
_CONDITION = re.compile(f"{_PART}(<=|>=|==|!=|<|>|=){_PART}")
_NUMBER = re.compile(r"[+-]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]{1,3})?")
_DAY = r"^[0-9]{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12][0-9]|3[01])(?:[ T]|$)"


class Condition(NamedTuple):
    """`written` is the value as the user wrote it."""

    column: str
    operator: str
    written: str
    value: Decimal | date | str

    def __str__(self) -> str:
        mark = "" if set(self.column).isdisjoint("<>=!") else '"'
        return f"{mark}{self.column}{mark} {self.operator} {self.written}"


def conditions_of(where: str | Sequence[str] | None) -> list[Condition]:
    texts = where if isinstance(where, list | tuple) else [] if where is None else [where]
    return [_parsed(str(text)) for text in texts]


def _parsed(text: str) -> Condition:
    if not (match := _CONDITION.fullmatch(text)):
        raise InputError(
            f"{quoted(text)} is not a condition. Write a column, one of {' '.join(_PASSING)} and a value, "
            "as in amount > 0. Give each condition on its own, and write '' for an empty cell."
        )
    column, operator = (match[1] or match[2] or match[3] or "").strip(), match[4].replace("==", "=")
    written = text[match.end(4) :].strip()
    value: Decimal | date | str = written if match[7] else written[1:-1].strip()
    if match[7] and _NUMBER.fullmatch(number := {"true": "1", "false": "0"}.get(written.lower(), written)):
        value = Decimal(number)
    elif moment := _moment(text := str(value)):
        value = moment if text[10:] else moment.date()
    elif match[7] and (is_number(written) or is_measurement(written)):
        remedy = "write a number as 1234.5, a date as 2024-01-31, and text in quotes"
        raise InputError(f"{quoted(written)}: {remedy}.")
    return Condition(column, operator, written, value)


def without_empty(column: str) -> str:
    """The setting that drops the rows whose cell in `column` is empty."""
    return way(where=str(Condition(column, "!=", "''", "")))


def meeting(decision: Decision, cells_of: Callable[[str], Any], place: Callable[[int], str]) -> NDArray[Any]:
    """Which rows meet every condition. `cells_of` gives a column, as Python's values or an Arrow array."""
    verdicts, doubts, notation = [], [], Notation.of(decision)
    for condition in conditions_of(decision.where):
        cells = _as_text(cells_of(condition.column), notation.mark or ".")
        signs = _signs(condition.value, cells, notation)
        must_fit = condition.operator not in ("=", "!=") or isinstance(condition.value, date)
        unfit = ((signs == _UNFIT) & must_fit) | (signs == _DOUBTFUL)
        verdicts.append(np.isin(signs, _PASSING[condition.operator]) | unfit)
        doubts.append((condition, cells, unfit))
    kept = np.logical_and.reduce(verdicts)
    for condition, cells, unfit in doubts:  # a row that another condition drops may hold anything
        for row in np.flatnonzero(unfit & kept)[:1].tolist():
            cell, is_date = cells[row].as_py(), isinstance(condition.value, date)
            others = condition._replace(operator="!=", written=repr(cell[:80]))
            remedy = "Write dates as 2024-01-31." if is_date else notation.ways(cell)
            remedy = remedy or f"To drop such rows, add {way(where=str(others))}."
            raise InputError(f"{place(row)}: {quoted(cell)} cannot be compared in {condition}. {remedy}")
    return kept


def _as_text(cells: Any, mark: str) -> Any:
    """Trimmed text, which is empty where a value is missing, and has the decimal `mark` in fractions."""
    import pyarrow as pa
    from pyarrow import compute

    # Among Python's values, Arrow would let the type of one change the spelling of all.
    is_untyped = not isinstance(cells, pa.Array) and getattr(cells, "dtype", object) == np.dtype(object)
    if not is_untyped or set(map(type, cells)) == {str}:
        with suppress(pa.ArrowException, UnicodeEncodeError):
            array = cells if isinstance(cells, pa.Array) else pa.array(cells, from_pandas=True)
            array = array.combine_chunks() if isinstance(array, pa.ChunkedArray) else array
            texts = array.cast(pa.large_string()).fill_null("")
            if pa.types.is_floating(array.type) or pa.types.is_decimal(array.type):
                texts = compute.replace_substring(texts, ".", mark)
            return compute.utf8_trim_whitespace(texts)
    return pa.array([_spelt(cell, mark).encode(errors="replace") for cell in cells], pa.large_string())


def _spelt(cell: Any, mark: str) -> str:
    text = "" if is_missing(cell) else name_of(cell, True).strip()
    if isinstance(cell, float | np.floating | Decimal):
        return text.replace(".", mark)
    return text.lower() if isinstance(cell, bool | np.bool_) else text


def _signs(value: Any, cells: Any, notation: Notation) -> NDArray[Any]:
    """Plain cells that clearly differ from `value` are settled in bulk, and others once a spelling."""
    from pyarrow import compute

    def plain(pattern: str) -> Any:
        return compute.if_else(compute.match_substring_regex(cells, pattern), cells, None)

    if isinstance(value, Decimal):
        numbers = plain(r"^-?[0-9]+(,[0-9]{1,2})?$" if notation.mark == "," else r"^-?[0-9]+(\.[0-9]+)?$")
        keys = compute.replace_substring(numbers, ",", ".").cast("float64")
        low, high = list[Any]([float(value)] * 2)
    elif isinstance(value, date):
        slack = 2 if isinstance(value, datetime) else 0  # a time zone can move a time to another day
        days = np.clip([value.toordinal() - slack, value.toordinal() + slack], 1, date.max.toordinal())
        keys = compute.utf8_slice_codeunits(plain(_DAY), 0, 10)
        low, high = (date.fromordinal(day).isoformat() for day in days)
    else:
        keys, low, high = plain("(?s)."), value, value
    below, above = compute.less(keys, low).fill_null(False), compute.greater(keys, high).fill_null(False)
    signs = np.asarray(above).astype(np.int8) - np.asarray(below)
    close = cells.filter(signs == 0).dictionary_encode()
    exact = np.array([_sign(value, cell, notation) for cell in close.dictionary.to_pylist()], np.int8)
    signs[signs == 0] = exact[np.asarray(close.indices)]
    return signs


def _sign(value: Any, cell: str, notation: Notation) -> int:
    if not cell:
        return _EMPTY if value != "" else 0
    own: Any = cell
    if isinstance(value, Decimal):
        number = notation.value_of(cell)
        if number != number and not notation.is_stated and notation.ways(cell):
            return _DOUBTFUL
        is_plain = _NUMBER.fullmatch(cell) and number == float(cell)  # a float is too short for long ids
        own = None if number != number else Decimal(cell if is_plain else repr(number))
    elif isinstance(value, date) and (own := _moment(cell)) and not isinstance(value, datetime):
        own = own.date()
    return _UNFIT if own is None else (own > value) - (own < value)


def _moment(text: str) -> datetime | None:
    """An ISO date or time. One without a time zone is in UTC."""
    with suppress(ValueError):
        if re.match(_DAY, text) and (moment := datetime.fromisoformat(text)):
            return moment if moment.tzinfo else moment.replace(tzinfo=UTC)
    return None
