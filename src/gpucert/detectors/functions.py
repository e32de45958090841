"""Finds and identifies a user's detector."""

import functools
import hashlib
import importlib
import inspect
import os
import sys
from collections.abc import Callable
from typing import Any

from gpucert.errors import InputError


def import_function(path: str) -> Callable[[Any], Any]:
    """The callable at MODULE:FUNCTION. The module may also lie in the working folder."""
    module, _, attributes = path.partition(":")
    if os.getcwd() not in sys.path:
        sys.path.append(os.getcwd())
    try:
        found: Any = importlib.import_module(module.removesuffix(".py"))
        found = functools.reduce(getattr, attributes.split("."), found)
    except (Exception, SystemExit) as error:
        raise InputError(f"cannot load the detector {path}: {type(error).__name__}: {error}") from error
    if not callable(found):
        raise InputError(f"the detector {path} is a {type(found).__name__}, not a function.")
    return found


def name_of(function: Callable[..., Any]) -> str:
    if isinstance(function, functools.partial):
        return name_of(function.func)
    named = function if hasattr(function, "__qualname__") else type(function)
    return f"{named.__module__}:{named.__qualname__}"


def fingerprint(function: Callable[..., Any]) -> str:
    """A hash of the function's own code and of the plain values bound to it.

    It catches an edited function or a changed parameter. It cannot see into what the function calls.
    """
    return hashlib.sha256(repr(_essence(function, depth=4)).encode()).hexdigest()[:16]


def _essence(thing: Any, depth: int) -> object:
    """What stays the same about `thing` from one process to the next."""
    if thing is None or isinstance(thing, str | bytes | int | float):
        return thing
    if depth == 0:
        return None
    parts: list[Any] = []
    if isinstance(thing, tuple):
        parts = list(thing)
    elif isinstance(thing, functools.partial):
        parts = [thing.func, *thing.args, *sorted(thing.keywords.items())]
    elif inspect.ismethod(thing):
        parts = [thing.__func__, *_attributes(thing.__self__)]
    elif inspect.iscode(thing):
        parts = [thing.co_code, *thing.co_names, *thing.co_consts]
    elif inspect.isfunction(thing):
        bound = inspect.getclosurevars(thing)
        defaults = [thing.__defaults__, *sorted((thing.__kwdefaults__ or {}).items())]
        parts = [thing.__code__, *defaults, *sorted(bound.nonlocals.items()), *sorted(bound.globals.items())]
    elif callable(thing) and not inspect.isclass(thing) and inspect.isfunction(type(thing).__call__):
        parts = [type(thing).__call__, *_attributes(thing)]
    return [_essence(part, depth - 1) for part in parts]


def _attributes(instance: object) -> list[tuple[str, object]]:
    return sorted(getattr(instance, "__dict__", {}).items())
