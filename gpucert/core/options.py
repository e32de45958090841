"""Declares a setting once, for both a Python keyword and a command-line flag."""

import difflib
import functools
import inspect
from collections.abc import Callable, Collection
from dataclasses import field
from typing import Any, NamedTuple, TypeVar, cast

T = TypeVar("T")
F = TypeVar("F", bound=Callable[..., Any])


class Flag(NamedTuple):
    """How the command line presents a dataclass field; `gpucert.cli.flags` reads it."""

    help: str
    panel: str
    kind: Any  # the type that the flag takes, where Python callers may pass more; None for the field's own
    metavar: str | None


def option(default: T, help: str, *, panel: str, kind: Any = None, metavar: str | None = None) -> T:
    """A dataclass field that is also the flag of the same name."""
    return field(default=default, metadata={"flag": Flag(help, panel, kind, metavar)})


def with_keywords_checked(function: F, hidden: Collection[str] = (), of_reader: Collection[str] = ()) -> F:
    """Name the closest keyword when a call has an unknown one, or else say that it is one `of_reader`.

    The `hidden` ones pass, unsuggested.
    """
    known = inspect.signature(function).parameters

    @functools.wraps(function)
    def checked(*arguments: Any, **keywords: Any) -> Any:
        for name in keywords:
            if name not in known and name not in hidden:
                closest = difflib.get_close_matches(name.lower(), known, n=1, cutoff=0.5)
                hint = f"Did you mean {closest[0]!r}?" if closest else f"It takes {', '.join(known)}."
                if name in of_reader:
                    hint = "Pass it to gpucert.read_graph, and give the result here as the graph."
                raise TypeError(f"{function.__name__}() got an unexpected keyword argument {name!r}. {hint}")
        return function(*arguments, **keywords)

    return cast(F, checked)
