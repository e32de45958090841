"""Which samples are counted so far, and their sum."""

from collections.abc import Iterator
from dataclasses import dataclass

from gpucert.core.arrays import Int64


@dataclass(frozen=True, eq=False)
class Tally:
    """Immutable, so that an interrupt can never part the counts from the ranges that they cover."""

    done: tuple[range, ...]  # sorted, and neither touching nor overlapping
    counts: Int64

    @property
    def samples(self) -> int:
        return sum(map(len, self.done))

    def plus(self, samples: range, counts: Int64) -> "Tally":
        merged: list[range] = []
        for part in sorted([*self.done, samples], key=lambda part: part.start):
            if merged and part.start < merged[-1].stop:
                raise ValueError(f"{samples} overlaps samples that are already counted")
            if merged and part.start == merged[-1].stop:
                merged[-1] = range(merged[-1].start, part.stop)
            else:
                merged.append(part)
        return Tally(tuple(merged), self.counts + counts)

    def missing(self, wanted: range) -> Iterator[range]:
        start = wanted.start
        for part in (*self.done, range(wanted.stop, wanted.stop)):
            if start < part.start:
                yield range(start, part.start)
            start = part.stop
