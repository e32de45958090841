"""Seeded hashes and permutations that no library upgrade can change."""

from collections.abc import Sequence

import numpy as np

from gpucert.core.arrays import Int32, UInt64

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)
_NAMES_AT_ONCE = 8192  # their letters stay in the cache


def _mix(words: UInt64) -> UInt64:
    """SplitMix64's output function: a bijection, so distinct words never tie."""
    words = (words ^ words >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    words = (words ^ words >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return words ^ words >> np.uint64(31)


def shuffled(count: int, seed: int, purpose: str) -> Int32:
    """The numbers below `count` in an order set by the seed; each `purpose` has its own orders.

    NumPy promises no stable stream from its generators, and these orders are part of the function
    being certified.
    """
    return np.argsort(keyed(np.arange(count, dtype=np.uint64) * _GOLDEN, seed, purpose)).astype(np.int32)


def keyed(words: UInt64, seed: int, purpose: str) -> UInt64:
    """A hash of each word under the seed; each `purpose` has its own hashes."""
    key = np.array([seed], np.uint64)
    for letter in purpose.encode():
        key = _mix(key + np.uint64(letter))
    return _mix(key + words)


def name_digests(names: Sequence[str]) -> UInt64:
    """A word for each name that depends on that name alone (soundness rule 2).

    It sums a hash of every letter with its place. No proof needs two names to have different words.
    """
    digests = np.empty(len(names), np.uint64)
    for first in range(0, len(names), _NAMES_AT_ONCE):
        some = names[first : first + _NAMES_AT_ONCE]
        lengths = np.fromiter(map(len, some), np.int64, len(some)) + 1
        letters = np.frombuffer(("\0".join(some) + "\0").encode("utf-32-le", "surrogatepass"), "<u4")
        starts = np.cumsum(lengths) - lengths
        places = (np.arange(len(letters)) - np.repeat(starts, lengths)).astype(np.uint64)
        hashes = _mix((places << np.uint64(32) | letters) + _GOLDEN)
        digests[first : first + len(some)] = _mix(np.add.reduceat(hashes, starts))
    return digests
