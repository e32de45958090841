"""What a run needs from whoever does the counting, and the threads that do it by default."""

import time
from concurrent.futures import Future, ThreadPoolExecutor
from typing import NamedTuple, Protocol

from gpucert.backends.choice import choose
from gpucert.backends.engine import Backend, Engine
from gpucert.core.arrays import Floats, Int64
from gpucert.core.detector import Detector
from gpucert.core.job import Job
from gpucert.core.running import Running
from gpucert.detectors.communities import Communities
from gpucert.runs.machine import samples_that_fit, usable_cores
from gpucert.runs.progress import waiting


class Counted(NamedTuple):
    counts: Int64
    seconds: float
    preferred_batch: int


class Workers(Protocol):
    backend: Backend

    def load(self, job: Job) -> None:
        """Make `job` the one that the other methods work on."""

    def slots(self) -> int:
        """How many ranges to keep in flight."""

    def submit(self, samples: range) -> Future[Counted]: ...

    def cluster(self, noisy: Int64, weights: Floats | None = None) -> Communities:
        """The detector's answer in one given state of the attackable pairs."""

    def close(self) -> None: ...


def count_timed(engine: Engine, samples: range) -> Counted:
    started = time.perf_counter()
    counts = engine.count(samples)
    return Counted(counts, time.perf_counter() - started, engine.preferred_batch())


def is_thread_parallel(backend: Backend, detector: Detector) -> bool:
    """Only the CPU kernels are known to gain from threads, and to be safe under them."""
    return backend.name == "cpu" and detector.function is None and detector.name != "leiden"


class Threads:
    """Workers in this process."""

    def __init__(self, detector: Detector, running: Running) -> None:
        with waiting("Choosing a back end"):  # on a GPU that takes a trial run
            self.backend = choose(running.backend, detector)
        default = usable_cores() if is_thread_parallel(self.backend, detector) else 1
        self._most_threads = (running.jobs or default) if self.backend.name == "cpu" else 1
        self._pool = ThreadPoolExecutor(self._most_threads, "gpucert")

    def load(self, job: Job) -> None:
        self._threads = min(self._most_threads, samples_that_fit(job))
        self._engine = self.backend.start(job)

    def slots(self) -> int:
        return self._threads

    def submit(self, samples: range) -> Future[Counted]:
        if self._threads > 1:
            return self._pool.submit(count_timed, self._engine, samples)
        # In the caller's own thread, Ctrl-C reaches a slow detector, and a GPU keeps its context.
        future: Future[Counted] = Future()
        future.set_result(count_timed(self._engine, samples))
        return future

    def cluster(self, noisy: Int64, weights: Floats | None = None) -> Communities:
        return self._engine.cluster(noisy, weights)

    def close(self) -> None:
        self._pool.shutdown(wait=False, cancel_futures=True)
