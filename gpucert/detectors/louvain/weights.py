"""Turns real weights into whole numbers of a unit, so that gains stay exact.

The unit is a power of two. The fixed graph takes the finest that keeps its total within a number of
bits, and a sample's edges share it while their total fits in some more. Beyond that they take a coarser
unit of their own, which leaves the fixed graph a share of the total that is larger than its true one,
but still negligible. So no unit depends on an edge that the detector is not given (soundness rule 1).

Floats are taken apart as bits: no sum can overflow, and no device can round differently.
"""

import numpy as np

from gpucert.core.arrays import Floats
from gpucert.detectors.louvain.lanes import largest, share, total
from gpucert.detectors.louvain.model import Words
from gpucert.jit import inlined, kernel, step, wide

FINEST_UNIT = -64  # below every float's last digit, whose unit is 1
_FRACTION_BITS = 52
_ESTIMATE_BITS = 31  # 2**31 numbers of this size add up within 63 bits


@inlined
def has_weights(words: Words) -> bool:
    """Whether an array of a model or a workspace is int64. The compiler folds this to a constant."""
    return bool(words.dtype.type(1 << 32) != 0)


@inlined
def _digits(weight: float) -> tuple[int, int]:
    """A positive float as a whole number below 2**53, and the unit that this counts."""
    bits = wide(np.float64(weight).view(np.int64))
    unit = max(bits >> _FRACTION_BITS, 1)
    return bits - (unit - 1 << _FRACTION_BITS), unit


@inlined
def in_units(weight: float, unit: int) -> int:
    """Rounded down, but at least 1: the lightest edge still links its ends."""
    digits, own = _digits(weight)
    return max(digits >> min(unit - own, 63), 1) if unit > own else digits << own - unit


@step
def unit_for(weights: Floats, bits: int) -> int:
    """About the finest unit in which these weights add up to less than 2**bits."""
    if len(weights) == 0:
        return FINEST_UNIT
    heaviest = wide(1)
    for edge in share(0, len(weights)):
        heaviest = max(heaviest, _digits(weights[edge])[1])
    unit, estimate = largest(heaviest) + _FRACTION_BITS + 1 - _ESTIMATE_BITS, wide(0)
    for edge in share(0, len(weights)):
        estimate += in_units(weights[edge], unit) + 1
    estimate = total(estimate)
    while estimate > 0:
        unit, estimate = unit + 1, estimate >> 1
    return unit - bits


@kernel
def to_units(weights: Floats, bits: int, whole: Words) -> int:
    """Write the fixed graph's weights to `whole`, and return their unit."""
    unit = unit_for(weights, bits)
    for edge in range(len(weights)):
        whole[edge] = in_units(weights[edge], unit)
    return unit
