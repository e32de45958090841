"""The constants of a job's random stream, which the CPU and the GPU samplers share."""

import math
from decimal import Decimal, localcontext
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from gpucert.core.arrays import UInt64
from gpucert.core.noise import Noise

_COMMON = Fraction(1, 32)  # from here up, a word for every pair costs less than a gap for every addition
_ADDITIONS_PER_BLOCK = 16


class Stream(NamedTuple):
    """What turns counters into flips.

    Attributes
    ----------
    by_pair
        Whether additions come from each pair's own word, as opposed to gaps.
    block_size
        Pairs per block of gaps; 0 when no gaps are drawn.
    gap_table
        Shape (digits, 256, 2). Entry [d, k] is the probability that base-256 digit d of a gap is at
        least k, in units of 2^-128, as a high and a low word.
    """

    seed: np.uint64
    add_below: np.uint64
    delete_below: np.uint64
    pair_count: int
    by_pair: bool
    block_size: int
    gap_table: UInt64

    @classmethod
    def of(cls, noise: Noise, seed: int, pair_count: int) -> "Stream":
        p_add = noise.realised[0]
        block_size, table = 0, np.zeros((0, 256, 2), np.uint64)
        if 0 < p_add < _COMMON:
            bits = min(math.ceil(_ADDITIONS_PER_BLOCK / p_add).bit_length(), 55)
            block_size, table = 1 << bits, _gap_table(p_add, digits=bits // 8 + 1)
        add_below, delete_below = map(np.uint64, noise.thresholds)
        return cls(np.uint64(seed), add_below, delete_below, pair_count, p_add >= _COMMON, block_size, table)


def _gap_table(p_add: Fraction, digits: int) -> UInt64:
    """The digits of a geometric variable are independent, so each is drawn from a table of its own.

    The usual floor(log(u) / log(1 - p)) would differ between devices and be off by 2^-53 per draw.
    Here a whole sample is within 2^-80 of the exact distribution in total variation, and every
    probability bound is rounded down by more than that. The top digit stops at 255, which is
    already past the end of a block.
    """
    table = np.zeros((digits, 256, 2), np.uint64)
    with localcontext(prec=100):
        survival = 1 - Decimal(p_add.numerator) / p_add.denominator
        for digit in range(digits):
            beyond = survival**256 if digit < digits - 1 else Decimal(0)
            for value in range(1, 256):
                table[digit, value] = divmod(int((survival**value - beyond) / (1 - beyond) * 2**128), 2**64)
            survival = beyond
    return table
