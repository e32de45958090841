"""The CPU back end. Threads share one engine, and with it the fixed graph."""

import threading
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy.sparse import coo_array, csr_array

from gpucert.backends.engine import Engine
from gpucert.core.arrays import Int32, Int64
from gpucert.core.detector import LOUVAIN_IMPLEMENTATION, Detector
from gpucert.core.job import Job
from gpucert.detectors.communities import Communities, interpret, together
from gpucert.detectors.fingerprint import fingerprint
from gpucert.detectors.leiden import import_igraph, leiden
from gpucert.detectors.louvain.prepare import prepare
from gpucert.detectors.louvain.runner import Runner
from gpucert.errors import GpucertError, InputError
from gpucert.sampling.cpu import Sampler


def implementation(detector: Detector) -> str:
    if detector.function:
        return f"user function {fingerprint(detector.function)}"
    return f"igraph {import_igraph().__version__}" if detector.name == "leiden" else LOUVAIN_IMPLEMENTATION


def start(job: Job) -> Engine:
    detector = job.detector
    if detector.name == "leiden":
        return FunctionEngine(job, partial(leiden, resolution=detector.resolution, seed=detector.seed))
    return FunctionEngine(job, detector.function) if detector.function else LouvainEngine(job)


class LouvainEngine:
    """Runs the built-in kernels, with one workspace per thread."""

    def __init__(self, job: Job) -> None:
        self._sampler = Sampler(job)
        self._model, self._number = prepare(job.fixed, job.detector)
        self._victims = job.victims.starts, self._number[job.victims.nodes]
        self._of_thread = threading.local()

    def _runner(self) -> Runner:
        if not hasattr(self._of_thread, "runner"):
            self._of_thread.runner = Runner(self._model)
        return self._of_thread.runner

    def count(self, samples: range) -> Int64:
        runner, counts = self._runner(), np.zeros(len(self._victims[0]) - 1, np.int32)
        for sample in samples:
            runner.tally(self._sampler.draw(sample), self._victims, counts)
        return counts.astype(np.int64)

    def cluster(self, noisy: Int64) -> Int32:
        return self._runner().labels(noisy)[self._number]

    def preferred_batch(self) -> int:
        return 1


class FunctionEngine:
    """Hands each noisy graph to a Python function, as a fresh matrix in canonical order."""

    def __init__(self, job: Job, function: Callable[[csr_array], Any]) -> None:
        self._job, self._function, self._sampler = job, function, Sampler(job)
        self._fixed_part = self._symmetric(job.fixed.edges)

    def _symmetric(self, edges: Int32) -> csr_array:
        entries = np.ones(2 * len(edges)), (edges.ravel(), edges[:, ::-1].ravel())
        return coo_array(entries, shape=(self._job.fixed.node_count,) * 2).tocsr()

    def count(self, samples: range) -> Int64:
        counts = np.zeros(len(self._job.victims), np.int64)
        for sample in samples:
            counts += together(self._job.victims, self.cluster(self._sampler.draw(sample)))
        return counts

    def cluster(self, noisy: Int64) -> Communities:
        fixed, name = self._job.fixed, self._job.detector.name
        adjacency = self._fixed_part + self._symmetric(fixed.pairs.ends(noisy))
        adjacency.sort_indices()
        try:
            answer = self._function(adjacency)
            answer = list(answer) if hasattr(answer, "__next__") else answer  # a generator runs only now
        except (Exception, SystemExit) as error:
            raise GpucertError(f"the detector {name} raised {type(error).__name__}: {error}") from error
        try:
            return interpret(answer, fixed.node_count)
        except (ValueError, TypeError) as error:
            raise InputError(
                f"the detector {name} must return one label per node or a collection of node-index sets, "
                f"but it returned {error}."
            ) from None

    def preferred_batch(self) -> int:
        return 1
