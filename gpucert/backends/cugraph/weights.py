"""Weights of any range, in a form that cuGraph adds up exactly."""

import math

import cupy
import numpy as np

from gpucert.backends.gpu.memory import DeviceArray

_TOTAL_BITS = 51  # both directions and the rounding then stay below 2^53, up to which float64 is exact


def as_whole_numbers(parts: list[DeviceArray]) -> list[DeviceArray]:
    """One graph's weights, times a power of two and rounded, to at least 1.

    Raw weights could overflow or vanish when cuGraph squares their sums. It also adds them in no
    fixed order, and only whole numbers give the same sum in every order.

    The scale comes from these weights alone, whatever their order (soundness rule 1).
    """
    largest = max(float(cupy.asnumpy(part.max())) for part in parts)
    # A first scale at which the total cannot overflow, and then the one that uses all the bits.
    shift = _TOTAL_BITS - sum(map(len, parts)).bit_length() - math.frexp(largest)[1]
    total = sum(int(cupy.asnumpy(cupy.ceil(_times(part, shift)).sum())) for part in parts)
    shift += _TOTAL_BITS - total.bit_length()
    return [cupy.maximum(cupy.rint(_times(part, shift)), np.float64(1)) for part in parts]


def _times(weights: DeviceArray, shift: int) -> DeviceArray:
    return cupy.ldexp(weights, np.int32(shift))  # the factor itself may be beyond a float's range
