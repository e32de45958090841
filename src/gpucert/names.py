"""What identifies a node, and the order in which nodes are numbered."""

import re
from collections.abc import Hashable, Sequence

import numpy as np

from gpucert.arrays import Int64

_PLAIN_NUMBER = re.compile(r"0|[1-9][0-9]*")


def name_of(node: Hashable) -> str:
    """The text that identifies a node: 7, 7.0 and "7" are one node, and "007" is another."""
    if isinstance(node, float | np.floating) and float(node).is_integer():
        return str(int(node))
    if isinstance(node, tuple):  # str() of a tuple would spell out NumPy's scalar types
        return str(tuple(part.item() if isinstance(part, np.generic) else part for part in node))
    return str(node)


def sorted_order(names: Sequence[str]) -> Int64:
    """Positions of `names` in node order: plain numbers by value, then all else by code point.

    Numbers go by value so that row i of a matrix is still node i for a user's detector.
    """
    keys = [(0, len(name), name) if _PLAIN_NUMBER.fullmatch(name) else (1, 0, name) for name in names]
    return np.array(sorted(range(len(keys)), key=keys.__getitem__), dtype=np.int64)


def quoted(name: str) -> str:
    """A name as messages show it: in quotes, and cut short if it is long."""
    return f'"{name}"' if len(name) <= 80 else f'"{name[:77]}..."'
