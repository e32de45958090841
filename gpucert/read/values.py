"""Single Python values as nodes, and other libraries' containers as pandas' and NumPy's."""

import sys
from collections.abc import Callable, Hashable, Iterable, Sequence
from os import PathLike
from typing import Any, TypeGuard

import numpy as np

from gpucert.core.names import name_of
from gpucert.errors import InputError

SPARSE = ("spmatrix", "sparray")


def is_path(source: object) -> bool:
    return isinstance(source, str | PathLike)


def is_collection(value: object) -> TypeGuard[Iterable[Any]]:
    """Whether `value` holds several things, as text does not."""
    is_single = isinstance(value, str | bytes) or getattr(value, "ndim", 1) == 0
    return isinstance(value, Iterable) and not is_single


def is_instance(value: object, module: str, *names: str) -> bool:
    """isinstance without the import: a library that is not loaded made no object."""
    return any(isinstance(value, getattr(sys.modules.get(module), name, ())) for name in names)


def is_missing(value: object) -> bool:
    if isinstance(value, float | np.floating):
        return bool(value != value)
    return value is None or type(value).__name__ in ("NAType", "NaTType")


def on_host(source: Any) -> Any:
    """cuDF's and Polars' containers as pandas', CuPy's as NumPy's or SciPy's, also in a list or dict."""
    if type(source) in (list, tuple, dict):
        members = source.values() if isinstance(source, dict) else source
        kinds = set(map(type, members))
        if not any(hasattr(kind, "to_pandas") or kind.__module__.startswith("cupy") for kind in kinds):
            return source
        members = list(map(on_host, members))
        return dict(zip(source, members, strict=True)) if isinstance(source, dict) else members
    if is_instance(source, "polars", "LazyFrame"):
        source = source.collect()
    if is_instance(source, "dask.dataframe", "DataFrame", "Series"):
        raise InputError("a Dask frame is not in memory yet. Pass its .compute(), or a folder of its parts.")
    if is_instance(source, "cupy", "ndarray") or is_instance(source, "cupyx.scipy.sparse", *SPARSE):
        return source.get()
    is_foreign = hasattr(source, "to_pandas") and not is_instance(source, "pandas", "DataFrame")
    return source.to_pandas() if is_foreign else source


def as_node(value: Any, place: str) -> Hashable:
    """`value` as a plain Python object."""
    if is_missing(value):
        raise InputError(f"{place}: a node is missing ({value}). Drop such rows first.")
    if isinstance(value, np.generic) and not isinstance(value, np.datetime64):
        value = value.item()
    if isinstance(value, float) and value.is_integer():
        if abs(value) > 2**53:
            raise InputError(f"{place}: the id {value} is too long for a float. Use integers or text.")
        return int(value)
    return value


def number_nodes(values: Sequence[Any], place: Callable[[int], str], exact: bool) -> tuple[list[Any], Any]:
    """The distinct nodes among `values`, where 7 and "7" are one, and each value's position among them."""
    position_of: dict[Any, int] = {}
    by_name: dict[str, tuple[int, Hashable]] = {}
    for index, value in enumerate(values):
        try:
            if value not in position_of:
                if (node := as_node(value, "")) == "":
                    raise InputError(": a node is missing: its name is empty. Drop such rows first.")
                position_of[value] = by_name.setdefault(name_of(node, exact), (len(by_name), node))[0]
        except TypeError:
            raise InputError(f"{place(index)}: a {type(value).__name__} cannot be a node.") from None
        except InputError as error:  # finding the place can take a pass over all rows
            raise InputError(f"{place(index)}{error}") from None
    return [node for _, node in by_name.values()], np.fromiter(map(position_of.get, values), np.int32)
