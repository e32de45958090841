"""What identifies a node, and the order in which nodes are numbered."""

import re
import unicodedata
from collections.abc import Hashable, Mapping, Sequence

import numpy as np

from gpucert.core.arrays import Int64

LONGEST_COMPOSED = 500
_PLAIN_NUMBER = re.compile(r"0|[1-9][0-9]*")


def name_of(node: Hashable, exact: bool = False) -> str:
    """The text that identifies a node: 7, 7.0 and "7" are one node, and "007" is another.

    Unless `exact`, accents are composed, since the two ways to store "é" look alike and editors swap them.
    """
    if type(node) is str:
        return node if exact else _composed(node)
    if type(node) is int:
        return str(node)
    if isinstance(node, float | np.floating) and float(node).is_integer():
        return str(int(node))
    if isinstance(node, tuple):  # str() of a tuple would spell out NumPy's scalar types
        node = tuple(part.item() if isinstance(part, np.generic) else part for part in node)
    elif isinstance(node, frozenset):  # str() of a set follows hashes, which differ from run to run
        return "{" + ", ".join(sorted(map(name_of, node))) + "}"
    return str(node) if exact else _composed(str(node))


def _composed(text: str) -> str:
    # Composing takes quadratic time on a long run of accents.
    return unicodedata.normalize("NFC", text) if len(text) <= LONGEST_COMPOSED else text


def order_key(name: str) -> tuple[int, int, str]:
    """Node order: plain numbers by value, then all else by code point.

    Numbers go by value so that row i of a matrix is still node i for a user's detector.
    """
    return (0, len(name), name) if _PLAIN_NUMBER.fullmatch(name) else (1, 0, name)


def sorted_order(names: Sequence[str]) -> Int64:
    """Positions of `names` in node order. For millions of names, a key for each would be slow."""
    order = np.array(sorted(range(len(names)), key=names.__getitem__), np.int64)
    lengths = np.full(len(names), np.iinfo(np.int64).max)
    digits = np.flatnonzero(np.fromiter(map(str.isdigit, names), bool, len(names))).tolist()
    numbers = [at for at in digits if _PLAIN_NUMBER.fullmatch(names[at])]
    lengths[numbers] = [len(names[at]) for at in numbers]
    return order[np.argsort(lengths[order], kind="stable")]


def quoted(name: str) -> str:
    """A name as messages show it: in quotes, and cut short if it is long."""
    return f'"{name}"' if len(name) <= 80 else f'"{name[:77]}..."'


def menu(choices: Mapping[str, str]) -> str:
    """Indented lines for a message, each with a choice and what it means."""
    width = max(map(len, choices))
    return "\n".join(f"  {choice:<{width}}   {meaning}" for choice, meaning in choices.items())


def counted(count: int, noun: str) -> str:
    """A count as messages show it: "1 edge", "2,000 edges"."""
    return f"{count:,} {noun}{'s' * (count != 1)}"


def listed(names: Sequence[str], most: int = 6) -> str:
    """The first few of `names`, as messages show them."""
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(quoted, names[:most])) + rest
