"""A seeded permutation that no library upgrade can change."""

import numpy as np

from gpucert.core.arrays import Int32, UInt64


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
    start = np.array([seed], np.uint64)
    for letter in purpose.encode():
        start = _mix(start + np.uint64(letter))
    steps = np.arange(count, dtype=np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    return np.argsort(_mix(start + steps)).astype(np.int32)
