"""Which samples are done so far, and the answer for all of them."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Generic

from gpucert.runs.questions import A, Question


@dataclass(frozen=True, eq=False)
class Tally(Generic[A]):
    """Immutable, so that an interrupt can never part the answer from the ranges that it covers."""

    question: Question[A]
    done: tuple[range, ...]  # sorted, and neither touching nor overlapping
    answer: A

    @property
    def samples(self) -> int:
        return sum(map(len, self.done))

    def plus(self, samples: range, answer: A) -> "Tally[A]":
        merged: list[range] = []
        for part in sorted([*self.done, samples], key=lambda part: part.start):
            if merged and part.start < merged[-1].stop:
                raise ValueError(f"{samples} overlaps samples that are already counted")
            if merged and part.start == merged[-1].stop:
                merged[-1] = range(merged[-1].start, part.stop)
            else:
                merged.append(part)
        return Tally(self.question, tuple(merged), self.question.merged(self.answer, answer))

    def missing(self, wanted: range) -> Iterator[range]:
        start = wanted.start
        for part in (*self.done, range(wanted.stop, wanted.stop)):
            if start < part.start:
                yield range(start, part.start)
            start = part.stop
