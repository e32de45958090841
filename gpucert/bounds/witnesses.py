"""From the verdicts of `holdout`'s views to the smallest witness of each victim set.

A witness for a verdict is a set of at most R points such that every view that leaves them all out gives
that verdict.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gpucert.bounds.geometry import Geometry
from gpucert.core.arrays import Bools, Int32, UInt64
from gpucert.core.bits import unpacked
from gpucert.jit import kernel

NO_WITNESS = -1
_WORDS_AT_ONCE = 128  # that many words of every view stay in the cache


class Witnesses(NamedTuple):
    """For each set: the size of its smallest witness, or `NO_WITNESS`, and whether that is for "together"."""

    sizes: NDArray[np.int8]
    together: Bools


def smallest_witnesses(geometry: Geometry, verdicts: UInt64, sets: int) -> Witnesses:
    """`verdicts` has a row for each view, with a bit for each set.

    It searches every size up to R. A witness of size R proves only radius 0, but it is what keeps a
    verdict after a full attack.
    """
    sizes, together = np.full(sets, NO_WITNESS, np.int8), np.zeros(sets, bool)
    for size, masks in enumerate(geometry.masks):
        for_together, for_apart = (unpacked(words, sets) for words in _unanimous(verdicts, masks))
        found = (for_together | for_apart) & (sizes == NO_WITNESS)
        sizes[found], together[found] = size, for_together[found]
    return Witnesses(sizes, together)


def _unanimous(verdicts: UInt64, masks: Int32) -> UInt64:
    """Two rows of bits: whether all the views of some mask say "together", and whether they say "apart"."""
    found = np.zeros((2, verdicts.shape[1]), np.uint64)
    for first in range(0, verdicts.shape[1], _WORDS_AT_ONCE):
        some = slice(first, first + _WORDS_AT_ONCE)
        rows = np.ascontiguousarray(verdicts[:, some])
        every, any_one = np.empty((2, rows.shape[1]), np.uint64)
        _search(rows, masks, every, any_one, found[0, some], found[1, some])
    return found


@kernel
def _search(rows: UInt64, masks: Int32, every: UInt64, some: UInt64, together: UInt64, apart: UInt64) -> None:
    for mask in range(len(masks)):
        row = rows[masks[mask, 0]]
        for word in range(len(row)):
            every[word] = some[word] = row[word]
        for place in range(1, masks.shape[1]):
            row = rows[masks[mask, place]]
            for word in range(len(row)):
                every[word] &= row[word]
                some[word] |= row[word]
        for word in range(len(row)):
            together[word] |= every[word]
            apart[word] |= ~some[word]
