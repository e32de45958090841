"""Spells out a public function's ``**settings``, in its signature and in its docstring."""

import inspect
import re
from collections.abc import Callable, Collection
from typing import Any, TypeVar

from gpucert.api.settings import Settings
from gpucert.core.options import with_keywords_checked
from gpucert.read.options import ReadOptions

F = TypeVar("F", bound=Callable[..., Any])

_PARAMETERS = re.compile(r"^Parameters\n-+\n(.*?)(?=\n\n\S|\Z)", re.MULTILINE | re.DOTALL)


def with_settings(keywords: type, *, hidden: Collection[str] = ()) -> Callable[[F], F]:
    """Show in `help` the settings that the TypedDict `keywords` shows to editors, and refuse any other.

    `Settings` describes each one that the function's own docstring does not. The `hidden` settings are not
    shown, but do reach the function.
    """

    def decorate(function: F) -> F:
        signature, types = inspect.signature(function), keywords.__annotations__
        parameters = [each for each in signature.parameters.values() if each.kind != each.VAR_KEYWORD]
        parameters += [
            each.replace(annotation=types[name].__forward_arg__)
            for name, each in inspect.signature(Settings).parameters.items()
            if name in types
        ]
        function.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
        if function.__doc__:  # python -OO drops docstrings
            entries = parameter_entries(Settings) | parameter_entries(function)
            listed = "\n".join(["Parameters", "----------", *(entries[each.name] for each in parameters)])
            function.__doc__ = _PARAMETERS.sub(lambda _: listed, inspect.cleandoc(function.__doc__))
        return with_keywords_checked(function, hidden, ReadOptions.__annotations__)

    return decorate


def parameter_entries(documented: Any) -> dict[str, str]:
    """The entries under Parameters in a numpydoc docstring, by name."""
    (section,) = _PARAMETERS.findall(inspect.cleandoc(documented.__doc__))
    return {entry.split()[0]: entry for entry in re.split(r"\n(?=\S)", section)}
