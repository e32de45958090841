"""All the attack budgets that a probability bound certifies."""

from dataclasses import dataclass

import numpy as np

from gpucert.bounds.budget import Slacks, certifies
from gpucert.core.arrays import Floats, Int64
from gpucert.core.noise import Noise

MOST_FLIPS = 2**50  # stands in for the number of attackable pairs when there is no graph
_MOST_OF_A_KIND = 500  # under asymmetric noise, the search for each of added and deleted stops here
_MOST_CORNERS = 128


@dataclass(frozen=True)
class Frontier:
    """`corners` are the largest certified budgets (added, deleted); `radius` holds for every mix."""

    radius: int
    corners: tuple[tuple[int, int], ...]

    @property
    def max_added(self) -> int:
        return self.corners[-1][0]

    @property
    def max_deleted(self) -> int:
        return self.corners[0][1]


def frontiers(p_lower: Floats, noise: Noise, pairs: int = MOST_FLIPS) -> list[Frontier | None]:
    """The frontier of each bound, or None where it is not above 1/2. No budget exceeds `pairs`."""
    decided = p_lower > 0.5
    if noise.beta:
        radii = _symmetric_radii(p_lower[decided], noise, pairs).tolist()
        lines = {radius: _line(radius) for radius in set(radii)}
        found = (lines[radius] for radius in radii)
    else:
        found = (_staircase(row[row >= 0].tolist()) for row in _most_deleted(p_lower[decided], noise, pairs))
    return [next(found) if is_decided else None for is_decided in decided]


def _symmetric_radii(p_lower: Floats, noise: Noise, pairs: int) -> Int64:
    """Bisect for all bounds at once, so that each radius is worked out once however many need it."""
    radii = np.zeros(len(p_lower), np.int64)
    pending = [(np.arange(len(p_lower)), 0, pairs)]
    while pending:
        which, low, high = pending.pop()
        if low == high or not len(which):
            radii[which] = low
            continue
        middle = min((low + high + 1) // 2, 2 * low + 1)
        holds = certifies(p_lower[which], noise, middle, 0)
        pending += [(which[holds], middle, high), (which[~holds], low, middle - 1)]
    return radii


def _most_deleted(p_lower: Floats, noise: Noise, pairs: int) -> Int64:
    """Entry [i, a] is the most deletions that bound i survives beside a additions, or -1."""
    most = min(pairs, _MOST_OF_A_KIND)
    slacks, columns = Slacks(noise, most, np.arange(most + 1)), []
    column = np.full(len(p_lower), most)
    for added in range(most + 1):
        limit = np.minimum(column, pairs - added)
        if not (limit >= 0).any():
            break
        slack, margin = slacks.beside(added, limit.max() + 1)
        surely, possibly = (
            np.minimum(np.searchsorted(-np.minimum.accumulate(edge), p_lower - 1) - 1, limit)
            for edge in (slack - margin, slack + margin)
        )
        column = surely
        for bound in np.flatnonzero(surely < possibly):
            while (
                column[bound] < possibly[bound]
                and certifies(p_lower[[bound]], noise, added, int(column[bound]) + 1)[0]
            ):
                column[bound] += 1
        columns.append(column)
    return np.column_stack([*columns, np.full(len(p_lower), -1)])


def _line(radius: int) -> Frontier:
    return Frontier(radius, tuple((added, radius - added) for added in _spread(radius + 1)))


def _staircase(most_deleted: list[int]) -> Frontier:
    steps = [*most_deleted, -1]
    corners = [(added, deleted) for added, deleted in enumerate(most_deleted) if deleted > steps[added + 1]]
    radius = min(added + deleted for added, deleted in enumerate(steps))
    return Frontier(radius, tuple(corners[position] for position in _spread(len(corners))))


def _spread(count: int) -> list[int]:
    """Positions below `count`: all of them, or, of a great many, an even selection with both ends."""
    kept = min(count, _MOST_CORNERS)
    return [step * (count - 1) // max(kept - 1, 1) for step in range(kept)]
