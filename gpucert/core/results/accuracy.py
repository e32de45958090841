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
    """Certified accuracy as a function of the attack's size, which the paper calls CA(l).

    Call it with a number of changes. It gives the share of victim sets that have the right verdict, with at
    least that radius.

    Attributes
    ----------
    sets : int
        The number of victim sets.
    radii : tuple of int
        The finite radii that occur among the right verdicts, in rising order.
    reaching : tuple of int
        For each of `radii`, the number of sets that have the right verdict and at least that radius.
    unbounded : int
        The number of sets whose right verdict no attack can change. `reaching` includes them.

    Examples
    --------
    >>> import gpucert, networkx as nx
    >>> graph, truth = nx.barbell_graph(6, 0), [range(6), range(6, 12)]
    >>> evaluation = gpucert.evaluate(graph, truth, attackers=[0, 1, 6, 7], samples=1000, seed=1)
    >>> accuracy = evaluation.curve("splitting").accuracy
    >>> [accuracy(size) for size in accuracy.sizes()]
    [1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 0.0]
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
        """The largest of `radii`, or None if there is none."""
        return self.radii[-1] if self.radii else None

    def sizes(self) -> list[int]:
        """List the sizes of attack at which to draw the curve.

        Returns
        -------
        list of int
            Every size from 0 to one beyond `largest`. Of over a thousand, only those around each drop.
        """
        if self.largest is None:
            return [0]
        if self.largest < _MOST_SIZES_IN_FULL:
            return list(range(self.largest + 2))
        return sorted({0, *self.radii, *(radius + 1 for radius in self.radii)})
