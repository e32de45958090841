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


def keywords_of(group: type, without: Collection[str] = (), /, **defaults: Any) -> Callable[[F], F]:
    """Show a dataclass's fields in `help` and in editors, in place of a function's ``**settings``.

    Any other keyword is refused.
    """

    def decorate(function: F) -> F:
        signature = inspect.signature(function)
        own = [p for p in signature.parameters.values() if p.kind != p.VAR_KEYWORD]
        fields = inspect.signature(group).parameters.values()
        keywords = [
            p.replace(default=defaults.get(p.name, p.default)) for p in fields if p.name not in without
        ]
        function.__signature__ = signature.replace(parameters=own + keywords)  # type: ignore[attr-defined]
        return with_keywords_checked(function)

    return decorate


def with_keywords_checked(function: F) -> F:
    """Name the closest keyword when a call has an unknown one."""
    known = inspect.signature(function).parameters

    @functools.wraps(function)
    def checked(*arguments: Any, **keywords: Any) -> Any:
        for name in keywords:
            if name not in known:
                closest = difflib.get_close_matches(name.lower(), known, n=1, cutoff=0.5)
                hint = f"Did you mean {closest[0]!r}?" if closest else f"It takes {', '.join(known)}."
                raise TypeError(f"{function.__name__}() got an unexpected keyword argument {name!r}. {hint}")
        return function(*arguments, **keywords)

    return cast(F, checked)
