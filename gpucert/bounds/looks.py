"""Stopping early, soundly: a few sample counts fixed in advance, with alpha split evenly over them.

At each look, either verdict's bound fails with probability at most alpha / looks. So with probability
1 - alpha none fails, whichever look the run stops at, and for whatever reason.
"""

from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

import numpy as np

from gpucert.bounds.budget import certifies
from gpucert.bounds.confidence import clopper_pearson_lower
from gpucert.core.advice import advice, setting
from gpucert.core.arrays import Bools, Floats, Int64
from gpucert.core.checks import MOST_SAMPLES
from gpucert.core.noise import Noise
from gpucert.errors import InputError

# `verify` derives a certificate's looks again, so a change here needs a new certificate format.
_MOST_LOOKS, _LEAST_GROWTH = 5, 2


@lru_cache
def planned_looks(radius: int, noise: Noise, alpha: Fraction, most: int) -> tuple[int, ...]:
    """Sample counts in even ratios, from the first at which a unanimous count proves `radius`, to `most`."""
    for looks in range(_MOST_LOOKS, 1, -1):
        first = _fewest_samples(radius, noise, alpha / looks)
        if first * _LEAST_GROWTH ** (looks - 1) <= most:
            return tuple(round(first * (most / first) ** (look / (looks - 1))) for look in range(looks))
    if (needed := _fewest_samples(radius, noise, alpha)) > MOST_SAMPLES:
        raise InputError(
            f"no number of samples can prove a radius of {radius:,} under {noise}. "
            f"Use more noise, or a smaller {setting('target_radius')}."
        )
    if needed > most:
        raise InputError(
            f"{most:,} samples cannot prove a radius of {radius:,} under {noise}, even if all agree. "
            f"{advice(samples=needed)} would do; or use more noise."
        )
    return (most,)


def is_settled(
    together: Int64, samples: int, looks: Sequence[int], radius: int, noise: Noise, alpha: Fraction
) -> bool:
    """Whether, after `samples`, every count has proved `radius` or shown that it will not.

    It will not if its probability is bounded too low, or if even the agreement of all further samples
    would leave it short. A mistake there can cost a radius, but never overstate one.
    """
    each = alpha / len(looks)
    majority = np.unique(np.maximum(together, samples - together))
    short = majority[~_reach(clopper_pearson_lower(majority, samples, each), radius, noise)]
    if not len(short) or short[-1] == samples:
        return not len(short)
    at_most = 1 - clopper_pearson_lower(samples - short, samples, each)
    at_best = clopper_pearson_lower(short + looks[-1] - samples, looks[-1], each)
    return not _reach(np.minimum(at_most, at_best), radius, noise).any()


def _fewest_samples(radius: int, noise: Noise, alpha: Fraction) -> int:
    """More than `MOST_SAMPLES` if no count will do."""

    def is_enough(samples: int) -> bool:
        return bool(_reach(clopper_pearson_lower(np.array([samples]), samples, alpha), radius, noise)[0])

    return 1 + bisect_left(range(1, MOST_SAMPLES + 1), True, key=is_enough)


def _reach(p_lower: Floats, radius: int, noise: Noise) -> Bools:
    """Which bounds survive every mix of `radius` additions and deletions."""
    holds = np.ones(len(p_lower), bool)
    for added in range(radius, radius - 1 if noise.beta else -1, -1):
        holds[holds] = certifies(p_lower[holds], noise, added, radius - added)
        if not holds.any():
            break
    return holds
