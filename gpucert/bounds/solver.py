"""The solver on its own, for users who bring a probability bound."""

from fractions import Fraction
from typing import SupportsFloat, SupportsIndex

import numpy as np

from gpucert.bounds.budget import certifies
from gpucert.bounds.frontier import MOST_FLIPS, Frontier, frontiers
from gpucert.core.arrays import Floats
from gpucert.core.checks import number_in, whole_number
from gpucert.core.noise import DEFAULT_BETA, Noise
from gpucert.core.options import with_keywords_checked


@with_keywords_checked
def certified_radius(p_lower: SupportsFloat, beta: SupportsFloat = DEFAULT_BETA) -> int | None:
    """Compute the most edge changes that cannot alter a verdict of a given probability under noise.

    This is the tight radius of the paper's Theorem 1, for those who have a probability bound of their own.

    Parameters
    ----------
    p_lower : float
        A lower bound on the probability of the verdict under noise, from 0 up to but not including 1.
    beta : float, default 0.7
        The probability that the noise leaves a pair of nodes as it is, between 0.5 and 1.

    Returns
    -------
    int or None
        The radius. It is None unless `p_lower` exceeds 0.5, as nothing is then proved.

    Examples
    --------
    >>> import gpucert
    >>> gpucert.certified_radius(0.9993, beta=0.7)
    14
    >>> gpucert.certified_radius(0.5) is None
    True
    """
    frontier = frontier_of(p_lower, Noise.of(beta))
    return frontier.radius if frontier else None


@with_keywords_checked
def is_certified(
    p_lower: SupportsFloat,
    added: SupportsIndex,
    deleted: SupportsIndex,
    p_add: SupportsFloat,
    p_del: SupportsFloat,
) -> bool:
    """Tell whether a verdict provably survives some added edges together with some deleted ones.

    Parameters
    ----------
    p_lower : float
        A lower bound on the probability of the verdict under noise, from 0 up to but not including 1.
    added : int
        The number of edges that the attacker adds.
    deleted : int
        The number of edges that the attacker deletes.
    p_add : float
        The probability that the noise adds an absent edge.
    p_del : float
        The probability that the noise deletes an edge. The two must add up to less than 1.

    Returns
    -------
    bool
        False means that there is no proof, not that an attack exists.

    Examples
    --------
    Noise that only deletes covers deletions far better than additions:

    >>> import gpucert
    >>> gpucert.is_certified(0.99, added=0, deleted=7, p_add=0.0, p_del=0.6)
    True
    >>> gpucert.is_certified(0.99, added=2, deleted=0, p_add=0.0, p_del=0.6)
    False
    """
    noise = Noise.of(p_add=p_add, p_del=p_del)
    most = MOST_FLIPS if noise.beta else 20_000
    added, deleted = whole_number("added", added, 0, most), whole_number("deleted", deleted, 0, most)
    return bool(certifies(_as_written(p_lower), noise, added, deleted)[0])


def frontier_of(p_lower: SupportsFloat, noise: Noise) -> Frontier | None:
    return frontiers(_as_written(p_lower), noise)[0]


def _as_written(p_lower: SupportsFloat) -> Floats:
    """The float 0.8 lies above 8/10; it must not win a tie that 8/10 would lose."""
    bound = number_in("p_lower", p_lower, 0, 1, "[)")
    return np.array([np.nextafter(bound, 0) if Fraction(bound) > Fraction(repr(bound)) else bound])
