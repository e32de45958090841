"""Certified accuracy, the paper's CA(l)."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate
from math import inf

_MOST_SIZES_IN_FULL = 1000


@dataclass(frozen=True)
class Accuracy:
    """The share of `sets` victim sets that have the right verdict with a radius of at least l.

    ``reaching[i]`` of them have a radius of at least ``radii[i]``, and `radii` rises. That includes
    the `unbounded` ones, which no attack can change.

    >>> accuracy = Accuracy.of([0, 3, 3, None])
    >>> [accuracy(size) for size in accuracy.sizes()]
    [0.75, 0.5, 0.5, 0.5, 0.0]
    """

    sets: int
    radii: tuple[int, ...]
    reaching: tuple[int, ...]
    unbounded: int = 0

    @classmethod
    def of(cls, radii: Iterable[float | None]) -> "Accuracy":
        """From one radius per set, which may be infinite; None for an abstention or the wrong verdict."""
        counts = Counter(radii)
        unbounded = counts[inf]
        falling = sorted(
            (int(radius) for radius in counts if radius is not None and radius != inf), reverse=True
        )
        reaching = [unbounded + count for count in accumulate(counts[radius] for radius in falling)]
        return cls(counts.total(), tuple(reversed(falling)), tuple(reversed(reaching)), unbounded)

    def __call__(self, size: int) -> float:
        position = bisect_left(self.radii, size)
        return (self.reaching[position] if position < len(self.radii) else self.unbounded) / self.sets

    @property
    def largest(self) -> int | None:
        return self.radii[-1] if self.radii else None

    def sizes(self) -> list[int]:
        """Every l up to one beyond the finite radii; of a great many, those on either side of a drop."""
        if self.largest is None:
            return [0]
        if self.largest < _MOST_SIZES_IN_FULL:
            return list(range(self.largest + 2))
        return sorted({0, *self.radii, *(radius + 1 for radius in self.radii)})
