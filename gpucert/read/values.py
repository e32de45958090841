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
    return (
        isinstance(value, Iterable) and not isinstance(value, str | bytes) and getattr(value, "ndim", 1) > 0
    )


def is_instance(value: object, module: str, name: str) -> bool:
    """isinstance without the import: a library that is not loaded made no object."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_missing(value: object) -> bool:
    if isinstance(value, float | np.floating):
        return bool(value != value)
    return value is None or type(value).__name__ in ("NAType", "NaTType")


def on_host(source: Any) -> Any:
    """cuDF's and Polars' containers as pandas', CuPy's as NumPy's or SciPy's, also in a list or dict."""
    if type(source) in (list, tuple, dict):
        members = source.values() if isinstance(source, dict) else source
        if not any(
            hasattr(kind, "to_pandas") or kind.__module__.startswith("cupy")
            for kind in set(map(type, members))
        ):
            return source
        members = list(map(on_host, members))
        return dict(zip(source, members, strict=True)) if isinstance(source, dict) else members
    if is_instance(source, "polars", "LazyFrame"):
        source = source.collect()
    if is_instance(source, "dask.dataframe", "DataFrame") or is_instance(source, "dask.dataframe", "Series"):
        raise InputError(
            "a Dask frame is not in memory yet. Pass its .compute(), or the folder of its parts."
        )
    if is_instance(source, "cupy", "ndarray") or any(
        is_instance(source, "cupyx.scipy.sparse", name) for name in SPARSE
    ):
        return source.get()
    if is_instance(source, "pandas", "DataFrame") or not hasattr(source, "to_pandas"):
        return source
    return source.to_pandas()


def as_node(value: Any, place: str) -> Hashable:
    """`value` as a plain Python object."""
    if is_missing(value):
        raise InputError(f"{place}: a node is missing ({value}). Drop such rows first.")
    if isinstance(value, np.generic) and not isinstance(value, np.datetime64):
        value = value.item()
    if isinstance(value, float) and value.is_integer():
        if abs(value) > 2**53:
            raise InputError(
                f"{place}: the id {value} is too long for a float. Keep ids as integers or text."
            )
        return int(value)
    return value


def number_nodes(
    values: Sequence[Any], place: Callable[[int], str], exact: bool
) -> tuple[list[Hashable], list[int]]:
    """The distinct nodes among `values`, where 7 and "7" are one, and each value's position among them."""
    nodes: list[Hashable] = []
    by_value: dict[Any, int] = {}
    by_name: dict[str, int] = {}
    positions = []
    for index, value in enumerate(values):
        try:
            position = by_value.get(value)
        except TypeError:
            raise InputError(f"{place(index)}: a {type(value).__name__} cannot be a node.") from None
        if position is None:
            try:
                node = as_node(value, "")
            except InputError as error:  # finding the place can take a pass over all rows
                raise InputError(f"{place(index)}{error}") from None
            if node == "":
                raise InputError(
                    f"{place(index)}: a node is missing: its name is empty. Drop such rows first."
                )
            position = by_value[value] = by_name.setdefault(name_of(node, exact), len(nodes))
            if position == len(nodes):
                nodes.append(node)
        positions.append(position)
    return nodes, positions
