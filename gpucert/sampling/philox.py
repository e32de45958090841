"""Philox4x32-10 (Salmon, Moraes, Dror and Shaw, SC 2011)."""

import numpy as np

from gpucert.jit import inlined

_LOW = np.uint64(0xFFFFFFFF)
_HALF = np.uint64(32)


@inlined
def philox(seed: np.uint64, position: int, sample: int, stream: int) -> tuple[np.uint64, np.uint64]:
    """The 128 random bits at one counter, as outputs (1, 0) and (3, 2) joined high to low."""
    c0, c1 = np.uint64(position) & _LOW, np.uint64(position) >> _HALF
    c2, c3 = np.uint64(sample) & _LOW, np.uint64(stream) & _LOW
    k0, k1 = seed & _LOW, seed >> _HALF
    for _ in range(10):
        first, second = np.uint64(0xD2511F53) * c0, np.uint64(0xCD9E8D57) * c2
        c0, c1, c2, c3 = second >> _HALF ^ c1 ^ k0, second & _LOW, first >> _HALF ^ c3 ^ k1, first & _LOW
        k0, k1 = (k0 + np.uint64(0x9E3779B9)) & _LOW, (k1 + np.uint64(0xBB67AE85)) & _LOW
    return c1 << _HALF | c0, c3 << _HALF | c2
