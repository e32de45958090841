"""The CPU back end. Threads share one engine, and with it the fixed graph."""

import threading
from functools import partial

import numpy as np

from gpucert.backends.engine import Engine
from gpucert.backends.functions import FunctionEngine
from gpucert.core.arrays import Floats, Int32, Int64
from gpucert.core.detector import Detector, kernel_implementation
from gpucert.core.job import Job
from gpucert.detectors import functions
from gpucert.detectors.graphs import import_igraph
from gpucert.detectors.igraph_leiden import leiden
from gpucert.detectors.louvain.prepare import prepare
from gpucert.detectors.louvain.runner import Runner
from gpucert.sampling.cpu import Sampler


def implementation(detector: Detector) -> str:
    if detector.function:
        return functions.implementation(detector)
    if detector.is_igraph:
        revision = f", revision {detector.revision}" if detector.revision > 1 else ""
        return f"igraph {import_igraph().__version__}{revision}"
    return kernel_implementation(detector)


def start(job: Job) -> Engine:
    detector = job.detector
    if detector.is_igraph:
        return FunctionEngine(job, partial(leiden, resolution=detector.resolution, seed=detector.seed))
    return FunctionEngine(job, functions.adapter_for(detector)) if detector.function else LouvainEngine(job)


class LouvainEngine:
    """Runs the built-in kernels, with one workspace per thread."""

    def __init__(self, job: Job) -> None:
        self._job, self._sampler = job, Sampler(job)
        self._model, self._number = prepare(job.fixed, job.detector)
        self._victims = job.victims.starts, self._number[job.victims.nodes]
        self._of_thread = threading.local()

    def _runner(self) -> Runner:
        if not hasattr(self._of_thread, "runner"):
            self._of_thread.runner = Runner(self._model)
        return self._of_thread.runner

    def count(self, samples: range) -> Int64:
        runner, counts = self._runner(), np.zeros(len(self._victims[0]) - 1, np.int32)
        for noisy in map(self._sampler.draw, samples):
            runner.tally(noisy, self._job.weights_in(noisy), self._victims, counts)
        return counts.astype(np.int64)

    def communities(self, sample: int) -> Int32:
        return self.cluster(self._sampler.draw(sample))

    def cluster(self, noisy: Int64, weights: Floats | None = None) -> Int32:
        weights = self._job.weights_in(noisy) if weights is None else np.ascontiguousarray(weights, float)
        return self._runner().labels(noisy, weights)[self._number]

    def preferred_batch(self) -> int:
        return 1
