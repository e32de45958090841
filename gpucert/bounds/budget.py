"""Whether a probability bound survives a given attack: Theorem 1, for separate add and delete noise.

Only the attacked pairs tell the clean graph from the attacked one. The likelihood ratio of a noisy
graph falls with the number of those pairs that it shows in their attacked state, so that number
names the regions. The worst detector is wrong in the highest regions. The *slack* is the clean
probability of the highest regions that make up half of the attacked probability, and a verdict is
certified when 1 - p_lower is strictly below it.
"""

from fractions import Fraction

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.special import betainc, gammaln, xlog1py, xlogy

from gpucert.bounds import exact
from gpucert.core.arrays import Bools, Floats, Int64
from gpucert.core.noise import Noise

_RIGOROUS_FLIPS = 200_000  # past this, a close call would take too long, and counts as not certified


def certifies(p_lower: Floats, noise: Noise, added: int, deleted: int) -> Bools:
    """Which bounds hold against every attack that adds and deletes at most these many edges.

    Floats decide only where they are clear by a wide margin; `exact` takes the close calls.
    """
    flips = added + deleted
    if flips == 0:
        return p_lower > 0.5
    if noise.beta:
        slack = _symmetric_slack(noise.p_add, flips)
        margin = slack * (1e-9 + 1e-14 * flips**0.5)
    else:
        (slack,), (margin,) = Slacks(noise, added, np.array([deleted])).beside(added, 1)
    certified = 1 - p_lower < slack - margin
    close = np.flatnonzero(~certified & (1 - p_lower < slack + margin))
    if len(close) and flips <= _RIGOROUS_FLIPS:
        needed = exact.needed_probability(*noise.realised, added, deleted)
        certified[close] = [Fraction(bound) > needed for bound in p_lower[close]]
    return certified


class Slacks:
    """The slack of many budgets at once: each of some numbers of deletions, beside one of additions.

    The regions are those of a sum of two binomials. Only its median's neighbourhood matters, which is
    within 1 of its mean, so a budget costs three terms of a convolution instead of all of them.
    """

    def __init__(self, noise: Noise, most_added: int, deleted: Int64) -> None:
        self._noise, self._deleted, self._padding = noise, deleted, most_added + 2
        shown, trials = np.arange(deleted.max() + 1), deleted[:, None]
        padding = (0, 0), (self._padding, self._padding)
        attacked = np.pad(_binomial(trials - shown, trials, noise.p_add), padding)
        clean = np.pad(_binomial(shown, trials, noise.p_del), padding)
        self._attacked_up_to = np.cumsum(attacked, axis=1)
        self._clean_above = np.cumsum(np.roll(clean, -1, axis=1)[:, ::-1], axis=1)[:, ::-1].copy()

    def beside(self, added: int, count: int) -> tuple[Floats, Floats]:
        """The slacks of the first `count` numbers of deletions, and a generous bound on each one's error."""
        noise, deleted, rows = self._noise, self._deleted[:count], np.arange(count)
        mean = (added * (1 - noise.p_del) + deleted * (1 - noise.p_add)).astype(np.int64)

        def around_mean(table: Floats, masses: Floats) -> Floats:
            windows = sliding_window_view(table, added + 3, axis=1)[rows, self._padding + mean - 1 - added]
            return np.einsum("rsk,k->sr", sliding_window_view(windows, added + 1, axis=1), masses)

        hidden = np.arange(added + 1)
        up_to = around_mean(self._attacked_up_to, _binomial(hidden, added, noise.p_del))
        above = around_mean(self._clean_above, _binomial(added - hidden, added, noise.p_add))
        split, before = (1 + (up_to[1] < 0.5), rows), (0 + (up_to[1] < 0.5), rows)
        ratio = (above[before] - above[split]) / (up_to[split] - up_to[before])
        slack = above[split] + ratio * (up_to[split] - 0.5)
        return slack, (slack + ratio) * (1e-9 + 1e-13 * (added + deleted))


def _binomial(hits: Int64, trials: int | Int64, chance: float) -> Floats:
    inside = np.clip(hits, 0, trials)
    ways = gammaln(trials + 1) - gammaln(inside + 1) - gammaln(trials - inside + 1)
    return np.exp(ways + xlogy(inside, chance) + xlog1py(trials - inside, -chance)) * (inside == hits)


def _symmetric_slack(flip: float, flips: int) -> float:
    """The slack under one binomial, in constant time: beta 0.501 has radii in the hundreds of thousands."""

    def at_least(hits: int, chance: float) -> float:
        return float(betainc(hits, flips - hits + 1, chance)) if 0 < hits <= flips else float(hits <= 0)

    split = min(int(flips * (1 - flip)) + 2, flips)  # a binomial's median is within 1 of its mean
    while at_least(split, 1 - flip) < 0.5:
        split -= 1
    above = at_least(split + 1, 1 - flip)
    share = (0.5 - above) / (at_least(split, 1 - flip) - above)
    return (1 - share) * at_least(split + 1, flip) + share * at_least(split, flip)
