"""Tells whether two processes, or two runs, hold the same user's detector.

Neither half would do alone. Source files miss bound values, notebooks and a module that was edited
after its import. The live objects miss whatever the code looks up by a computed name.
"""

import copyreg
import dis
import functools
import hashlib
import inspect
import io
import logging
import os
import random
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from enum import Enum
from numbers import Number
from pathlib import PurePath
from types import CodeType, FunctionType, MemberDescriptorType, ModuleType
from typing import Any

import numpy as np

from gpucert.core.detector import Sources
from gpucert.detectors.sources import importable_file, is_library, loaded_file, source_digest

_DEPTH = 150  # well within Python's recursion limit
_PLAIN = type(None), str, bytes, Number, Decimal, np.generic, PurePath, range
_GENERATORS = random.Random, np.random.Generator, np.random.RandomState, np.random.BitGenerator
# Their state belongs to the process, not to the detector.
_OPAQUE = *_GENERATORS, logging.Logger, io.IOBase, Iterator, type(os.environ)
_PICKLE_HOOKS = "__reduce__", "__reduce_ex__", "__getstate__"
_GLOBAL_GENERATORS = random.seed.__self__, np.random.mtrand._rand  # type: ignore[attr-defined]


def sources_of(function: Any) -> Sources:
    """The user's own modules that a function reaches: the one that defines it, and any not installed."""
    return tuple((module, source_digest(file)) for module, file in sorted(_explored(function).files.items()))


def fingerprint(function: Any, sources: Sources) -> str:
    """A hash of the function's sources, its code, and the values and classes that it is bound to or names.

    `sources` come from the process that began the run, since a Dask worker may get the code without
    its file. A worker that did import one of the modules adds its own copy, if that differs.
    """
    here = {
        (name, source_digest(file))
        for name, _ in sources
        if name != "__main__" and (file := loaded_file(name))
    }
    own = dict(sources)
    walk = _Walk(lambda module, _: module in own)
    return walk.digest([function, sorted(here.union(sources))]).hex()[:16]


def holds_generator(function: Any) -> bool:
    """Whether the function keeps a random stream, which a copy or a restart would replay."""
    return any(
        isinstance(part, _GENERATORS)
        and not isinstance(part, random.SystemRandom)
        and part not in _GLOBAL_GENERATORS
        for part, _ in _explored(function).seen.values()
    )


def _explored(function: Any) -> "_Walk":
    inner = function
    while isinstance(inner, functools.partial):
        inner = inner.func
    home = getattr(inner, "__module__", None)
    home = None if home in sys.stdlib_module_names else home
    walk = _Walk(lambda module, file: module == home or not is_library(module, file))
    walk.digest(function)
    return walk


class _Walk:
    """Hashes everything that an object is made of, alike in every process and after pickling.

    A library's code counts by name alone: its globals hold caches, which differ between processes.
    """

    def __init__(self, is_own: Callable[[str, str | None], bool]) -> None:
        self._is_own = is_own
        self.files: dict[str, str | None] = {}
        self.seen: dict[int, tuple[Any, bytes]] = {}  # holds each object, so that its id is not reused

    def digest(self, thing: Any, depth: int = 0) -> bytes:
        if isinstance(thing, _PLAIN):
            return hashlib.sha256(repr(thing).encode(errors="backslashreplace")).digest()
        if id(thing) not in self.seen:
            self.seen[id(thing)] = thing, b"a circle"
            parts = self._parts(thing) if depth < _DEPTH else []
            digests = [self.digest(part, depth + 1) for part in parts]
            content = b"".join(sorted(digests) if isinstance(thing, set | frozenset) else digests)
            self.seen[id(thing)] = thing, hashlib.sha256(type(thing).__name__.encode() + content).digest()
        return self.seen[id(thing)][1]

    def _owns(self, module: str, file: str | None = None) -> bool:
        file = file or loaded_file(module)
        if own := self._is_own(module, file):
            self.files[module] = file or self.files.get(module)
        return own

    def _parts(self, thing: Any) -> list[Any]:
        if isinstance(thing, _OPAQUE):
            return []
        if isinstance(thing, ModuleType):
            self._owns(thing.__name__, vars(thing).get("__file__"))
            return [thing.__name__]
        if isinstance(thing, CodeType):
            return [thing.co_code, thing.co_names, thing.co_varnames, thing.co_consts]
        if isinstance(thing, FunctionType):
            return self._of_function(thing)
        if isinstance(thing, type):
            return self._of_class(thing)
        if isinstance(thing, functools.partial):
            return [thing.func, thing.args, sorted(thing.keywords.items())]
        if inspect.ismethod(thing):
            return [thing.__func__, thing.__self__]
        if isinstance(thing, Enum):
            return [type(thing), thing.name, thing.value]
        if isinstance(thing, property):
            return [thing.fget, thing.fset]
        if isinstance(thing, np.ndarray):
            content = thing.tolist() if thing.dtype.hasobject else hashlib.sha256(thing.tobytes()).digest()
            return [thing.dtype.str, thing.shape, content]
        items = list(thing) if isinstance(thing, list | tuple | set | frozenset) else []
        items = [part for item in thing.items() for part in item] if isinstance(thing, Mapping) else items
        if self._owns(type(thing).__module__):
            return [type(thing), _attributes(thing), *items]
        return items or _of_library_object(thing)

    def _of_function(self, function: FunctionType) -> list[Any]:
        space, code, cells = function.__globals__, function.__code__, []
        for cell in function.__closure__ or ():
            with suppress(ValueError):  # a variable that has no value yet
                cells.append(cell.cell_contents)
        if not self._owns(space.get("__name__", ""), space.get("__file__")):
            settings = [cell for cell in cells if isinstance(cell, _PLAIN) or callable(cell)]
            return [function.__module__, function.__qualname__, settings, vars(function).get("__wrapped__")]
        steps = list(_instructions(code))
        for module in {step.argval for step in steps if step.opname == "IMPORT_NAME"}:
            if file := importable_file(module):
                self._owns(module, file)
        # Only these travel to a Dask worker; a notebook's `data` has nothing to do with `matrix.data`.
        loaded = {step.argval for step in steps if step.opname in ("LOAD_GLOBAL", "LOAD_NAME")}
        named = [(name, space[name]) for name in sorted(loaded & space.keys())]
        names = {step.argval for step in steps if step.opcode in dis.hasname}
        members = self._members([*cells, *(value for _, value in named)], names)
        defaults = function.__defaults__, sorted((function.__kwdefaults__ or {}).items())
        return [code, defaults, cells, named, members, sorted(vars(function).items())]

    def _members(self, values: list[Any], names: set[str]) -> list[tuple[str, Any]]:
        """What code with these names can take from the user's modules among `values`, or from theirs."""
        found, pending, done = [], values[::-1], set()
        while pending:
            module = pending.pop()
            if isinstance(module, ModuleType) and module not in done:
                done.add(module)
                if self._owns(module.__name__, vars(module).get("__file__")):
                    members = [(name, vars(module)[name]) for name in sorted(names & vars(module).keys())]
                    found += members
                    pending += [value for _, value in members]
        return found

    def _of_class(self, kind: type) -> list[Any]:
        if not self._owns(kind.__module__):
            return [kind.__module__, kind.__qualname__]
        members = [(name, value) for name, value in sorted(vars(kind).items()) if _is_written(name, value)]
        return [kind.__name__, kind.__bases__, members]


def _is_written(name: str, value: Any) -> bool:
    """Whether a class's member is its author's. Python's own books change when a class is pickled."""
    if name.startswith("_") and name.endswith("_"):
        return name.startswith("__") and isinstance(value, FunctionType | staticmethod)
    return not isinstance(value, MemberDescriptorType)


def _instructions(code: CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _instructions(constant)


def _attributes(thing: Any) -> list[tuple[str, Any]]:
    """An object's attributes, in its dictionary or its slots, without the results that it has kept."""
    state: Any = object.__getstate__(thing)
    values = {**(state[0] or {}), **state[1]} if isinstance(state, tuple) else state or {}
    results = _results_in(thing)
    return [
        (name, value)
        for name, value in sorted(values.items())
        if name not in results and not isinstance(getattr(type(thing), name, None), functools.cached_property)
    ]


def _results_in(thing: Any) -> list[str]:
    """A trailing underscore is not enough to be left out: a setting may have one too."""
    if hasattr(type(thing), "fit_predict"):
        return fitted_attributes(thing)
    if not callable(thing) or not isinstance(call := type(thing).__call__, FunctionType):
        return []
    stored = {step.argval for step in _instructions(call.__code__) if step.opname == "STORE_ATTR"}
    return [name for name in fitted_attributes(thing) if name in stored]


def fitted_attributes(estimator: Any) -> list[str]:
    """By scikit-learn's convention, a trailing underscore marks a result of the last fit."""
    parameters = inspect.signature(type(estimator).__init__).parameters
    names = getattr(estimator, "__dict__", ())
    return [
        name for name in names if name.endswith("_") and not name.endswith("__") and name not in parameters
    ]


def _of_library_object(thing: Any) -> list[Any]:
    if isinstance(thing, functools.cached_property):
        return [thing.func]
    if callable(thing) and (wrapped := getattr(thing, "__wrapped__", None)):  # a cached or compiled function
        return [wrapped]
    if isinstance(thing, classmethod):
        return [thing.__func__]
    if reducer := copyreg.dispatch_table.get(type(thing)):
        return list(reducer(thing))
    if all(getattr(type(thing), hook) is getattr(object, hook) for hook in _PICKLE_HOOKS):
        return _attributes(thing)
    try:  # an object that keeps its state elsewhere shows it to pickle
        reduced = thing.__reduce_ex__(4)
    except Exception:
        return []
    if isinstance(reduced, str):
        return [reduced]
    return [list(part) if isinstance(part, Iterator) else part for part in reduced]
