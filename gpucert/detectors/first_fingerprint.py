"""The fingerprint that files of revision 1 hold. It must never change, or they would not resume."""

import functools
import hashlib
import inspect
import logging
import random
from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from enum import Enum
from numbers import Number
from pathlib import PurePath
from typing import Any

import numpy as np

_DEPTH = 8
_PLAIN = type(None), str, bytes, Number, Decimal, np.generic, PurePath, Enum, range
_GENERATORS = random.Random, np.random.Generator, np.random.RandomState, np.random.BitGenerator

BLIND_SPOTS = "classes' attributes, helper methods, __slots__ or other modules"


def first_fingerprint(function: Callable[..., Any]) -> str:
    """A hash of the function's code and of the values that it is bound to or names."""
    digest = hashlib.sha256()
    for part in _walk(function):
        if isinstance(part, np.ndarray):
            digest.update(repr(part.tolist()).encode() if part.dtype.hasobject else part.tobytes())
        digest.update((repr(part) if isinstance(part, _PLAIN) else type(part).__name__).encode() + b"\0")
    return digest.hexdigest()[:16]


def _walk(function: Callable[..., Any]) -> Iterator[Any]:
    """Everything that the function is made of, in an order that is the same in every process."""
    own_modules: set[str] = set()

    def visit(thing: Any, path: tuple[int, ...]) -> Iterator[Any]:
        yield thing
        if isinstance(thing, _PLAIN + _GENERATORS) or id(thing) in path or len(path) == _DEPTH:
            return
        if inspect.isfunction(thing) and not own_modules:
            own_modules.add(thing.__module__)
        for part in _parts(thing, own_modules):
            yield from visit(part, (*path, id(thing)))

    return visit(function, ())


def _parts(thing: Any, own_modules: set[str]) -> list[Any]:
    if isinstance(thing, list | tuple):
        return list(thing)
    if isinstance(thing, set | frozenset):
        return sorted(thing, key=repr)
    if isinstance(thing, dict):
        return [part for item in thing.items() for part in item]
    if isinstance(thing, functools.partial):
        return [thing.func, *thing.args, *_by_name(thing.keywords)]
    if inspect.ismethod(thing):
        return [thing.__func__, thing.__self__]
    if inspect.iscode(thing):
        return [thing.co_code, *thing.co_names, *thing.co_consts]
    if inspect.isfunction(thing):
        parts = [thing.__code__, thing.__defaults__, *_by_name(thing.__kwdefaults__ or {})]
        if thing.__module__ in own_modules:  # a library's globals hold caches, which differ between processes
            named = _names_in(thing.__code__) & thing.__globals__.keys()
            parts += _by_name({name: thing.__globals__[name] for name in named})
            parts += [cell.cell_contents for cell in thing.__closure__ or ()]
        return [*parts, getattr(thing, "__wrapped__", None)]
    if inspect.ismodule(thing) or inspect.isclass(thing) or isinstance(thing, logging.Logger | Mapping):
        return []
    call = [type(thing).__call__] if callable(thing) else []
    own = getattr(thing, "__dict__", {})
    if inspect.isfunction(getattr(thing, "__wrapped__", None)):  # such as a cached or a compiled function
        return [thing.__wrapped__]
    # By scikit-learn's convention, a trailing underscore marks the result of the last call.
    return [*call, *_by_name({name: value for name, value in own.items() if not name.endswith("_")})]


def _by_name(values: Mapping[str, Any]) -> list[Any]:
    return [part for name in sorted(values) for part in (name, values[name])]


def _names_in(code: Any) -> set[str]:
    inner = [_names_in(constant) for constant in code.co_consts if inspect.iscode(constant)]
    return set(code.co_names).union(*inner)
