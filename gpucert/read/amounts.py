"""Numbers that are written as text.

An attacker writes some of the cells, and must not decide what the others mean (soundness rule 11). So a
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
from gpucert.read.options import Decision, way
from gpucert.read.values import is_missing

MARKS = {"point": ".", "comma": ","}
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
    def of(cls, decision: Decision) -> "Notation":
        return cls(MARKS.get(str(decision.decimal), ""), decision.given.decimal is not None)

    @property
    def guesses_commas(self) -> bool:
        """Then a cell such as 2.500 or 1,234, which reads otherwise with a decimal point, has no value."""
        return self.mark == "," and not self.is_stated

    def value_of(self, cell: Any) -> float:
        """`cell` as a number, or NaN."""
        value = amount_of(cell, self.mark)
        other = amount_of(cell, ".") if self.guesses_commas else value
        return value if value == other or math.isnan(other) else math.nan

    def ways(self, cell: Any) -> str:
        """The advice for a cell that a stated decimal mark would make a number."""
        marks = {"comma": ","} if self.guesses_commas else MARKS  # the other cells rule out a point
        readings = {name: amount_of(cell, mark) for name, mark in marks.items()}
        ways = [f"{way(decimal=name)} if it is {n:.15g}" for name, n in readings.items() if math.isfinite(n)]
        return f"Pass {', or '.join(ways)}." if ways else ""

    def refusal(self, cell: Any, place: str, column: object) -> InputError:
        """For a cell of `column` that is no weight."""
        missing = is_missing(cell) or cell == ""
        ways = self.ways(cell)
        if missing or self.value_of(cell) < 0:
            ways = f"To drop such rows, pass {way(where=f'{column} >= 0')}." if column else ""
        cause = f"the weight is {'missing' if missing else quoted(str(cell))}"
        return InputError(f"{place}: {cause}. A weight is a finite number, 0 or more. {ways}".strip())


def decimal_of(cells: Iterable[Any]) -> str | None:
    """The one decimal mark that fits the first cells, as --decimal has it."""
    texts = [cell for cell in islice(cells, 1000) if isinstance(cell, str)]
    fits = [name for name, mark in MARKS.items() if not any(math.isnan(amount_of(t, mark)) for t in texts)]
    return fits[0] if len(fits) == 1 else None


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
