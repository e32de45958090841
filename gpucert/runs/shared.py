"""Lets several lists of victim sets share one pass over the samples."""

from collections.abc import Callable
from functools import cache

import numpy as np

from gpucert.core.arrays import Int64, UInt64
from gpucert.core.bits import packed, unpacked
from gpucert.core.job import Job
from gpucert.runs.run import Run


def shared_between(run: Run, joint: Job, sets: int) -> tuple[Run, Run]:
    """Load `joint`, and give a run for its first `sets` victim sets and one for the rest."""
    run.load(joint)
    answers, total = (cache(run.count), cache(run.verdicts)), len(joint.victims)
    return _Share(run, slice(sets), total, *answers), _Share(run, slice(sets, total), total, *answers)


class _Share(Run):
    """Answers for `some` of the sets of a job that is loaded already."""

    def __init__(
        self, run: Run, some: slice, total: int, count: Callable[..., Int64], verdicts: Callable[..., UInt64]
    ) -> None:
        vars(self).update(vars(run))
        self._some, self._total, self._count, self._verdicts = some, total, count, verdicts

    def load(self, job: Job) -> None:
        """The joint job holds these sets."""

    def count(self, samples: range, what: str = "Sampling") -> Int64:
        return self._count(samples, what)[self._some]

    def verdicts(self, samples: range, what: str) -> UInt64:
        rows = self._verdicts(samples, what)
        return np.stack([packed(unpacked(row, self._total)[self._some]) for row in rows])
