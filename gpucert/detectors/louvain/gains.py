"""Modularity gains as exact integers, scaled by the graph's volume and the resolution's denominator.

A gain is a pair that compares like a tuple. Without weights its first word holds it all, and the
compiler drops the second. With weights it has 124 bits: the high 62, then the low 62.
"""

from typing import TypeAlias

import numpy as np

from gpucert.detectors.louvain.processor import cross_difference, exceeds
from gpucert.jit import inlined, one_lane, wide

Gain: TypeAlias = tuple[int, int]
Podium: TypeAlias = tuple[int, int, Gain, Gain]  # the best community, its links, and the two best gains

FACTOR_BITS = 62  # with weights, every factor must be below 2**FACTOR_BITS
_HIGH_UNIT = 2.0**FACTOR_BITS
_SPARE_BITS, _LOW_MASK = 64 - FACTOR_BITS, (1 << FACTOR_BITS) - 1


@inlined
def gain_of(links: int, link_scale: int, total: int, total_scale: int, weighted: bool) -> Gain:
    """``links * link_scale - total * total_scale``, of factors that are not negative."""
    if not weighted:
        return links * link_scale - total * total_scale, wide(0)
    high, low = cross_difference(links, link_scale << _SPARE_BITS, total, total_scale << _SPARE_BITS)
    return high, low >> _SPARE_BITS & _LOW_MASK


@inlined
def beats(one: Gain, other: Gain) -> bool:
    return exceeds(one, other)


@inlined
def larger(one: Gain, other: Gain) -> Gain:
    first = beats(one, other)
    return one[0] if first else other[0], one[1] if first else other[1]


@inlined
def smaller(one: Gain, other: Gain) -> Gain:
    first = beats(other, one)
    return one[0] if first else other[0], one[1] if first else other[1]


@one_lane
def contest(podium: Podium, label: int, links: int, gain: Gain, live: bool, weighted: bool) -> Podium:
    """Rank one more community, in the manner of `lanes`. Of equal gains, the first stays the best."""
    best, best_links, best_gain, second_gain = podium
    wins = beats(gain, best_gain)
    second_gain = larger(second_gain, smaller(gain, best_gain))
    return label if wins else best, links if wins else best_links, larger(gain, best_gain), second_gain


@inlined
def lead_of(best: Gain, second: Gain, link_scale: int, sixteenths: int, weighted: bool) -> int:
    """The edge weight by which one gain is ahead of another, if at all, plus `sixteenths` of a unit.

    It is rounded down, and only decides when a node is looked at again.
    """
    if not weighted:
        ahead = np.uint64(max(best[0] - second[0], 0)) + np.uint64(link_scale * sixteenths >> 4)
        return wide(ahead // np.uint64(max(link_scale, 1)))
    # The product is exact, so fusing it with the sum, as a GPU may, changes nothing.
    rounded = np.float64(best[0] - second[0]) * _HIGH_UNIT + np.float64(best[1] - second[1])
    return (wide(rounded / np.float64(link_scale)) if rounded > 0 else wide(0)) + (sixteenths >> 4)
