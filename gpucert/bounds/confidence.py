"""From a count to a lower bound on the probability behind it."""

from fractions import Fraction

import numpy as np
from scipy.special import betainc, betaincinv

from gpucert.core.arrays import Floats, Int64

_TAIL_MARGIN = 1e-11  # well above the relative error of SciPy's incomplete beta function


def alpha_per_bound(alpha: float, correction: str, sets: int) -> Fraction:
    """The error allowed to each one-sided bound (soundness rule 7)."""
    return Fraction(repr(alpha)) / {"paper": 1, "outcome": 2, "family": 2 * sets}[correction]


def clopper_pearson_lower(counts: Int64, samples: int, alpha: Fraction) -> Floats:
    """One-sided Clopper-Pearson bounds for counts of at least 1, rounded down."""
    others = samples - counts + 1
    bounds = betaincinv(counts, others, float(alpha))
    # The inverse may land on either side, so step down until the tail itself confirms the bound.
    allowed, stride = float(alpha) * (1 - _TAIL_MARGIN), 2.0**-50
    while (high := betainc(counts, others, bounds) > allowed).any():
        bounds[high] *= 1 - stride
        stride *= 2
    return np.nextafter(bounds, 0)  # this last step also covers the sampler's 2^-80
