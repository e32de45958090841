"""Verdicts as bits, 64 to a word. Bit i of word w belongs to set 64 w + i."""

import numpy as np

from gpucert.core.arrays import Bools, UInt64


def packed(flags: Bools) -> UInt64:
    """The last word is filled with zeros."""
    octets = np.zeros(-(-len(flags) // 64) * 8, np.uint8)
    octets[: -(-len(flags) // 8)] = np.packbits(flags, bitorder="little")
    return octets.view("<u8").astype(np.uint64, copy=False)


def unpacked(words: UInt64, count: int) -> Bools:
    octets = words.astype("<u8", copy=False).view(np.uint8)
    return np.unpackbits(octets, count=count, bitorder="little").view(bool)
