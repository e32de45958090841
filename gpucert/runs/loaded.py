"""A job made ready in one process, and the tasks that a run can give it."""

import time
from dataclasses import replace
from functools import cached_property
from typing import Generic, NamedTuple

from gpucert.backends.engine import Backend, Engine
from gpucert.core.arrays import Floats, Int64
from gpucert.core.job import Job
from gpucert.detectors.communities import Communities
from gpucert.runs.machine import check_size, samples_that_fit
from gpucert.runs.questions import A, Question


class Answered(NamedTuple, Generic[A]):
    answer: A
    seconds: float
    preferred_batch: int


class Loaded:
    def __init__(self, job: Job, backend: Backend) -> None:
        self.most_at_once = samples_that_fit(job) if backend.name == "cpu" else 1
        check_size(job)
        self.job, self._backend, self._engine = job, backend, backend.start(job)

    def answer(self, question: Question[A], samples: range) -> Answered[A]:
        started = time.perf_counter()
        answer = question.answer(self._engine, self.job, samples)
        return Answered(answer, time.perf_counter() - started, self.preferred_batch())

    def preferred_batch(self) -> int:
        return self._engine.preferred_batch()

    def communities(self, sample: int) -> Communities:
        return self._for_one_graph.communities(sample)

    def cluster(self, noisy: Int64, weights: Floats | None) -> Communities:
        return self._for_one_graph.cluster(noisy, weights)

    def cluster_input(self, weights: Floats | None) -> Communities:
        return self.cluster(self.job.clean, self.job.weights if weights is None else weights)

    @cached_property
    def _for_one_graph(self) -> Engine:
        """On cuda one graph takes as long as thousands of samples. The CPU runs the same function."""
        if self._backend.name == "cuda" and not self.job.draw.is_exact:
            return replace(self._backend, name="cpu").start(self.job)
        return self._engine

    def close(self) -> None:
        """Leave the device to others, even if a notebook keeps this object alive in a traceback."""
        backend = self._backend
        vars(self).clear()
        backend.give_back()
