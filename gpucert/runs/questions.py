"""What a run can ask about a range of samples.

The answers for disjoint ranges merge, in any order, into the answer for their union. So threads, Dask
workers and checkpoints carry every kind of answer in the same way.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import ClassVar, Generic, TypeAlias, TypeVar

import numpy as np

from gpucert.backends.engine import Engine
from gpucert.core.arrays import Int32, Int64, UInt64
from gpucert.core.bits import packed
from gpucert.core.job import Job
from gpucert.detectors.classes import common_classes
from gpucert.detectors.communities import labels_of, overlaps
from gpucert.errors import InputError

A = TypeVar("A")
Rows: TypeAlias = dict[int, UInt64]


class Question(ABC, Generic[A]):
    suffix: ClassVar[str]  # ends the name of its stage in a checkpoint

    @abstractmethod
    def empty(self, job: Job) -> A:
        """The answer for no samples."""

    @abstractmethod
    def answer(self, engine: Engine, job: Job, samples: range) -> A: ...

    @abstractmethod
    def merged(self, one: A, other: A) -> A:
        """It changes neither."""

    @abstractmethod
    def saved(self, answer: A) -> list[int]: ...

    @abstractmethod
    def restored(self, saved: list[int], samples: Sequence[range]) -> A:
        """The answer that was saved for these samples, which are in order."""


class Counts(Question[Int64]):
    """In how many samples each victim set is together."""

    suffix = ""

    def empty(self, job: Job) -> Int64:
        return np.zeros(len(job.victims), np.int64)

    def answer(self, engine: Engine, job: Job, samples: range) -> Int64:
        return engine.count(samples)

    def merged(self, one: Int64, other: Int64) -> Int64:
        return one + other

    def saved(self, answer: Int64) -> list[int]:
        return answer.tolist()

    def restored(self, saved: list[int], samples: Sequence[range]) -> Int64:
        return np.array(saved, np.int64)


class Verdicts(Question[Rows]):
    """For each sample, a row with one bit for each victim set, which is 1 if the set is together."""

    suffix = " verdicts"

    def empty(self, job: Job) -> Rows:
        return {}

    def answer(self, engine: Engine, job: Job, samples: range) -> Rows:
        return {sample: packed(engine.count(range(sample, sample + 1)) > 0) for sample in samples}

    def merged(self, one: Rows, other: Rows) -> Rows:
        return one | other

    def saved(self, answer: Rows) -> list[int]:
        return [word for sample in sorted(answer) for word in answer[sample].tolist()]

    def restored(self, saved: list[int], samples: Sequence[range]) -> Rows:
        done = [sample for part in samples for sample in part]
        return dict(zip(done, np.array(saved, np.uint64).reshape(len(done), -1), strict=True))


class Classes(Question[Int32]):
    """For each node, the first node whose label equals its own in every sample."""

    suffix = " classes"

    def empty(self, job: Job) -> Int32:
        return np.zeros(job.fixed.node_count, np.int32)

    def answer(self, engine: Engine, job: Job, samples: range) -> Int32:
        classes = self.empty(job)
        for found in map(engine.communities, samples):
            if overlaps(found):
                raise OverlapError(
                    f"groups need communities that do not overlap, and those of {job.detector.name} do. "
                    "Use another detector, or pass the sets that you have in mind to certify."
                )
            classes = common_classes(classes, labels_of(found))
        return classes

    def merged(self, one: Int32, other: Int32) -> Int32:
        return common_classes(one, other)

    def saved(self, answer: Int32) -> list[int]:
        return answer.tolist()

    def restored(self, saved: list[int], samples: Sequence[range]) -> Int32:
        return np.array(saved, np.int32)


class OverlapError(InputError):
    """The detector put a node in two communities, so its nodes have no labels to compare."""
