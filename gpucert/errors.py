"""The errors and the warning that gpucert raises on purpose."""

import inspect
import warnings
from collections.abc import Sequence
from typing import Any


class GpucertError(Exception):
    """A run or a check failed. The command line prints the message and exits with 1."""


class InputError(GpucertError, ValueError):
    """The input or a setting is wrong. The command line prints the message and exits with 2."""


class RequirementError(GpucertError):
    """A finished run misses what was required of it. The command line exits with 3.

    `certificate` is the whole result, and `missed` has the results of the sets that miss.
    """

    def __init__(self, message: str, certificate: Any = None, missed: Sequence[Any] = ()) -> None:
        super().__init__(message)
        self.certificate, self.missed = certificate, tuple(missed)


class GpucertWarning(UserWarning):
    """The run can go ahead, but its result is unlikely to be what the user wants."""


def warn(message: str) -> None:
    """Issue a `GpucertWarning` at the line that called into gpucert."""
    frame, level, outermost = inspect.currentframe(), 1, 1
    while frame:
        if str(frame.f_globals.get("__name__")).startswith("gpucert."):
            outermost = level
        frame, level = frame.f_back, level + 1
    warnings.warn(message, GpucertWarning, stacklevel=outermost + 1)


def first_line(error: GpucertError | MemoryError) -> str:
    """An error's cause, to quote within a sentence."""
    return (str(error) or "out of memory").splitlines()[0].rstrip(".")
