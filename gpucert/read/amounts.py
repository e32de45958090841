"""Weights that are written as text.

An attacker writes some of the cells, and must not decide what the others mean (soundness rule 1). So a
cell has at most one value under given flags: its column can only have it refused.
"""

import math
import re
from collections.abc import Iterable
from contextlib import suppress
from itertools import islice
from typing import Any, NamedTuple

from gpucert.core.names import quoted
from gpucert.errors import InputError
from gpucert.read.values import is_missing

_MARKS = {"point": ".", "comma": ","}
_AMOUNT = re.compile(
    r"[+-]?(?:[1-9][0-9]{0,2}(?:[,' \xa0][0-9]{3})++|[0-9]*+)(?:\.[0-9]*+)?(?:[eE][+-]?[0-9]++)?"
)
_SWAP_MARKS = str.maketrans(",.", ".,")
_TRUTH = {"true": 1.0, "yes": 1.0, "false": 0.0, "no": 0.0}


class Notation(NamedTuple):
    """A column's decimal mark, or "" if its values leave 1,234 in doubt; and whether the user gave it."""

    mark: str
    is_stated: bool

    @classmethod
    def of(cls, cells: Iterable[Any], decimal: str | None) -> "Notation":
        if decimal is not None:
            if decimal not in _MARKS:
                raise InputError(f"--decimal is point or comma, not {quoted(str(decimal))}.")
            return cls(_MARKS[decimal], True)
        texts = [cell for cell in islice(cells, 1000) if isinstance(cell, str)]
        fits = [mark for mark in ".," if not any(math.isnan(amount_of(text, mark)) for text in texts)]
        return cls(fits[0] if len(fits) == 1 else "", False)

    @property
    def name(self) -> str | None:
        """As --decimal has it."""
        return next((name for name, mark in _MARKS.items() if mark == self.mark), None)

    @property
    def guesses_commas(self) -> bool:
        """Then a cell such as 2.500 or 1,234, which reads otherwise with a decimal point, has no value."""
        return self.mark == "," and not self.is_stated

    def value_of(self, cell: Any) -> float:
        """`cell` as a number, or NaN."""
        value = amount_of(cell, self.mark)
        return math.nan if self.guesses_commas and _differ(value, amount_of(cell, ".")) else value

    def refusal(self, cell: Any, place: str) -> InputError:
        shown = "missing" if is_missing(cell) or cell == "" else quoted(str(cell))
        marks = {"comma": ","} if self.guesses_commas else _MARKS  # the other cells rule out a point
        readings = {name: amount_of(cell, mark) for name, mark in marks.items()}
        ways = ", or ".join(
            f"--decimal {name} if it is {value:.15g}"
            for name, value in readings.items()
            if 0 <= value < math.inf
        )
        advice = f"Pass {ways}." if ways else "A weight is a finite number above 0, or 0 for no edge."
        return InputError(f"{place}: the weight is {shown}. {advice}")


def amount_of(value: Any, mark: str) -> float:
    """`value` as a number, or NaN."""
    if isinstance(value, str):
        text = value.strip("$€£¥ \xa0")
        text = text.translate(_SWAP_MARKS) if mark == "," else text
        if not _AMOUNT.fullmatch(text) or (not mark and "," in text):
            return _TRUTH.get(text.lower(), math.nan)
        value = re.sub("[,' \xa0]", "", text)
    with suppress(TypeError, ValueError, OverflowError):
        return math.nan if isinstance(value, complex) else float(value)
    return math.nan


def _differ(one: float, other: float) -> bool:
    return one != other and not math.isnan(other)
