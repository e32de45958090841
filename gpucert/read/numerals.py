"""Tells numbers from words in a file, without Python's leniency about "nan", "1_000" and other scripts."""

import re
from decimal import Decimal

from gpucert.core.names import quoted
from gpucert.errors import InputError

_NUMBER = re.compile(r"[+-]?(?:[0-9]++(?:[.,][0-9]*+)?|\.[0-9]++)(?:[eE][+-]?[0-9]++)?")
# An exponent needs its sign: "1e5" is as likely a well on a plate, or hexadecimal.
_FLOAT = re.compile(r"-?(?:0|[1-9][0-9]{0,30})(?:\.[0-9]{1,30})?(?:[eE]\+[0-9]{1,2})?")

_DATE_OR_MONEY = re.compile(
    r"[0-9]{4}[-/.][0-9]{2}[-/.][0-9]{2}(?:[ T]|$)"
    r"|[0-9]{1,2}([-/.])(?:[0-9]{1,2}|[A-Za-z]{3})\1[0-9]{4}(?: |$)"
    r"|[0-9]{1,2}/[0-9]{1,2}/[0-9]{2}(?: |$)|[0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:\.[0-9]+)?)?(?: [AP]M)?$"
    r"|-?[$€£¥] ?[0-9][0-9.,]*$|-?[0-9][0-9., ]*[$€£%]$|-?[0-9]{1,3}(?:[,. ][0-9]{3})+[.,][0-9]{2}$"
)
STRUCK_OUT = {"-", "na", "nan", "x"}  # on the diagonal of a matrix
_TRUTH = {"": 0.0, "false": 0.0, "true": 1.0}


def is_number(text: str) -> bool:
    """Whether `text` is a number, with a decimal point or a decimal comma."""
    return _NUMBER.fullmatch(text) is not None


def is_count(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) <= 18


def is_fraction(text: str) -> bool:
    return is_number(text) and not value_of(text).is_integer()


def is_measurement(text: str) -> bool:
    """Whether `text` is a fraction, a date, a time of day or a sum of money."""
    return not text.isdigit() and (is_fraction(text) or _DATE_OR_MONEY.match(text) is not None)


def counts_up(cells: list[str], *starts: int) -> bool:
    """Whether `cells` are the whole numbers in order, from one of `starts` on."""
    return any(cells == list(map(str, range(start, start + len(cells)))) for start in starts)


def value_of(number: str) -> float:
    return float(number.replace(",", "."))


def entry_value(cell: str) -> float | None:
    """What a cell of a matrix holds, unless that is a name."""
    return value_of(cell) if is_number(cell) else _TRUTH.get(cell.lower())


def whole_number(text: str) -> str | None:
    """The digits of a whole number that may be written as a float: "7" for "7", "7.0" and "7e+00"."""
    if not _FLOAT.fullmatch(text):
        return None
    value = Decimal(text)
    return str(int(value)) if value == value.to_integral_value() else None


def node_position(word: str, count: int, place: str) -> int:
    """The position from 0 of a node that a file numbers from 1 to `count`."""
    if not is_count(word) or not 1 <= int(word) <= count:
        raise InputError(f"{place}: {quoted(word)} is not a node number from 1 to {count:,}.")
    return int(word) - 1
