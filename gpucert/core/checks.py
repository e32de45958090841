"""Checks on the numbers and words that users pass. A value comes back as a plain Python one."""

from collections.abc import Sequence
from numbers import Integral, Real

from gpucert.core.advice import setting
from gpucert.errors import InputError

MOST_SAMPLES = 10**9  # the stream's counter has 32 bits for the sample
CONSENSUS_SAMPLES = 200
LARGEST_SET = 10**9


def number_in(name: str, value: object, low: float, high: float, ends: str = "()") -> float:
    """`value` lies in the interval; `ends` holds its two brackets. NaN lies in none."""
    if isinstance(value, Real) and not isinstance(value, bool):
        number = float(value)
        if low < number < high or (number == low and ends[0] == "[") or (number == high and ends[1] == "]"):
            return number
    raise InputError(
        f"{_named(name)} must be a number in {ends[0]}{low:g}, {high:g}{ends[1]}, not {value!r}."
    )


def whole_number(name: str, value: object, low: int, high: int | None = None) -> int:
    if isinstance(value, Integral) and not isinstance(value, bool):
        number = int(value)
        if low <= number and (high is None or number <= high):
            return number
    span = f"of at least {low}" if high is None else f"from {low} to {high:,}"
    raise InputError(f"{_named(name)} must be a whole number {span}, not {value!r}.")


def one_of(name: str, value: object, choices: Sequence[str]) -> str:
    if isinstance(value, str) and value in choices:
        return value
    raise InputError(f"{_named(name)} must be one of {', '.join(choices)}, not {value!r}.")


def goes_with(settings: object, needed: str, *names: str) -> None:
    """Refuse each of these settings unless the `needed` one is given."""
    for name in names:
        if getattr(settings, needed) is None and getattr(settings, name) is not None:
            raise InputError(f"{setting(name)} goes with {setting(needed)}.")


def _named(name: str) -> str:
    """`name` is a setting, or else a phrase."""
    return setting(name) if name.isidentifier() else name


def checked_alpha(alpha: float) -> float:
    return number_in("alpha", alpha, 1e-100, 0.5, "[]")
