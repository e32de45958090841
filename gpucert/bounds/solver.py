"""The solver on its own, for users who bring a probability bound."""

from fractions import Fraction

import numpy as np

from gpucert.bounds.budget import certifies
from gpucert.bounds.frontier import MOST_FLIPS, Frontier, frontiers
from gpucert.core.arrays import Floats
from gpucert.core.checks import number_in, whole_number
from gpucert.core.noise import DEFAULT_BETA, Noise
from gpucert.core.options import with_keywords_checked


@with_keywords_checked
def certified_radius(p_lower: float, beta: float = DEFAULT_BETA) -> int | None:
    """The most edge flips that cannot change a verdict whose probability is at least `p_lower`.

    This is the tight radius of Jia et al.'s Theorem 1. It is None unless `p_lower` exceeds 0.5.

    >>> certified_radius(0.99924, beta=0.7)
    14
    """
    frontier = frontier_of(p_lower, Noise.of(beta))
    return frontier.radius if frontier else None


@with_keywords_checked
def is_certified(p_lower: float, added: int, deleted: int, p_add: float, p_del: float) -> bool:
    """Whether a verdict of probability at least `p_lower` survives these additions and deletions.

    The noise adds each absent edge with probability `p_add` and deletes each present one with `p_del`.

    >>> is_certified(0.99, added=1, deleted=2, p_add=0.0, p_del=0.6)
    True
    """
    noise = Noise.of(p_add=p_add, p_del=p_del)
    most = MOST_FLIPS if noise.beta else 20_000
    added, deleted = whole_number("added", added, 0, most), whole_number("deleted", deleted, 0, most)
    return bool(certifies(_as_written(p_lower), noise, added, deleted)[0])


def frontier_of(p_lower: float, noise: Noise) -> Frontier | None:
    return frontiers(_as_written(p_lower), noise)[0]


def _as_written(p_lower: float) -> Floats:
    """The float 0.8 lies above 8/10; it must not win a tie that 8/10 would lose."""
    bound = number_in("p_lower", p_lower, 0, 1, "[)")
    return np.array([np.nextafter(bound, 0) if Fraction(bound) > Fraction(repr(bound)) else bound])
