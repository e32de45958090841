"""Declares a setting once, for both a Python keyword and a command-line flag."""

from dataclasses import field
from typing import Any, NamedTuple, TypeVar

T = TypeVar("T")


class Flag(NamedTuple):
    """How the command line presents a dataclass field; `gpucert.cli.flags` reads it."""

    help: str
    panel: str
    kind: Any  # the type that the flag takes, where Python callers may pass more; None for the field's own
    metavar: str | None


def option(default: T, help: str, *, panel: str, kind: Any = None, metavar: str | None = None) -> T:
    """A dataclass field that is also the flag of the same name."""
    return field(default=default, metadata={"flag": Flag(help, panel, kind, metavar)})
