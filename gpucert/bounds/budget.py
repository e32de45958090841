"""Whether a probability bound survives a given attack: Theorem 1, for separate add and delete noise.

Only the attacked pairs tell the clean graph from the attacked one. The likelihood ratio of a noisy
graph falls with the number of those pairs that it shows in their attacked state, so that number
names the regions. The worst detector is wrong in the highest regions. The *slack* is the clean
probability of the highest regions that make up half of the attacked probability, and a verdict is
certified when 1 - p_lower is strictly below it.
"""

from fractions import Fraction

import numpy as np
from scipy.special import betainc, gammaln, xlog1py, xlogy

from gpucert.bounds import exact
from gpucert.core.arrays import Bools, Floats
from gpucert.core.noise import Noise

_RIGOROUS_REGIONS = 200_000  # past this, a close call would take too long, and counts as not certified


def certifies(p_lower: Floats, noise: Noise, added: int, deleted: int) -> Bools:
    """Which bounds hold against every attack that adds and deletes at most these many edges.

    Floats decide only where they are clear by a wide margin; `exact` takes the close calls.
    """
    flips = added + deleted
    if flips == 0:
        return p_lower > 0.5
    slack = _symmetric_slack(noise.p_add, flips) if noise.beta else _slack(noise, added, deleted)
    margin = slack * (1e-9 + 1e-13 * flips if not noise.beta else 1e-9 + 1e-14 * flips**0.5)
    certified = 1 - p_lower < slack - margin
    close = np.flatnonzero(~certified & (1 - p_lower < slack + margin))
    if len(close) and (flips if noise.beta else (added + 1) * (deleted + 1)) <= _RIGOROUS_REGIONS:
        needed = exact.needed_probability(*noise.realised, added, deleted)
        certified[close] = [Fraction(bound) > needed for bound in p_lower[close]]
    return certified


def _slack(noise: Noise, added: int, deleted: int) -> float:
    clean = np.convolve(_binomial(added, noise.p_add), _binomial(deleted, noise.p_del))
    attacked = np.convolve(_binomial(added, noise.p_del)[::-1], _binomial(deleted, noise.p_add)[::-1])
    below = np.cumsum(attacked)
    split = np.searchsorted(below, 0.5)
    return float(clean[split + 1 :].sum() + clean[split] * (below[split] - 0.5) / attacked[split])


def _binomial(trials: int, chance: float) -> Floats:
    hits = np.arange(trials + 1)
    ways = gammaln(trials + 1) - gammaln(hits + 1) - gammaln(trials - hits + 1)
    return np.exp(ways + xlogy(hits, chance) + xlog1py(trials - hits, -chance))


def _symmetric_slack(flip: float, flips: int) -> float:
    """`_slack` for one binomial, in constant time: beta 0.501 has radii in the hundreds of thousands."""

    def at_least(hits: int, chance: float) -> float:
        return float(betainc(hits, flips - hits + 1, chance)) if 0 < hits <= flips else float(hits <= 0)

    split = min(int(flips * (1 - flip)) + 2, flips)  # a binomial's median is within 1 of its mean
    while at_least(split, 1 - flip) < 0.5:
        split -= 1
    above = at_least(split + 1, 1 - flip)
    share = (0.5 - above) / (at_least(split, 1 - flip) - above)
    return (1 - share) * at_least(split + 1, flip) + share * at_least(split, flip)
