"""The finite geometry behind `holdout`: which view leaves out which point.

A point is a vector of 2R + 1 digits modulo a prime, whose first non-zero digit is 1. There is a view for
each point w, and it leaves out every point x with w · x = 0. Any 2R points span less than the whole
space, so some view leaves them all out.

The primes and the order of the points are part of the certified function, and must never change.
"""

from dataclasses import dataclass
from functools import cache, cached_property
from itertools import product

import numpy as np

from gpucert.core.arrays import Bools, Int32

PRIMES = {1: 5, 2: 3, 3: 2}  # by target radius


@dataclass(frozen=True, eq=False)
class Geometry:
    """`leaves_out[view, point]` says whether that view lacks whatever has that point."""

    radius: int
    leaves_out: Bools

    def __len__(self) -> int:
        """The number of points, and of views."""
        return len(self.leaves_out)

    @cached_property
    def masks(self) -> tuple[Int32, ...]:
        """For each size from 0 to the radius: the views that leave out a set of that many points.

        Each row lists the views of one set. Sets with the same views count once, at their least size.
        """
        views = range(len(self))
        of_point = [sum(1 << view for view in np.flatnonzero(row).tolist()) for row in self.leaves_out.T]
        by_size = [{(1 << len(self)) - 1}]
        for _ in range(self.radius):
            by_size.append({mask & own for mask in by_size[-1] for own in of_point}.difference(*by_size))
        return tuple(
            np.array([[view for view in views if mask >> view & 1] for mask in sorted(masks)], np.int32)
            for masks in by_size
        )


@cache
def geometry(radius: int) -> Geometry:
    prime = PRIMES[radius]
    vectors = product(range(prime), repeat=2 * radius + 1)  # in lexicographic order
    points = np.array([digits for digits in vectors if next(filter(None, digits), 0) == 1])
    return Geometry(radius, points @ points.T % prime == 0)
