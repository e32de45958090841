"""What runs inside a Dask worker."""

import pickle
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import Any

import cloudpickle
from distributed import WorkerPlugin, get_worker

from gpucert.backends.choice import choose
from gpucert.backends.engine import Backend, Engine
from gpucert.core.arrays import Floats, Int64
from gpucert.core.job import Job
from gpucert.detectors.communities import Communities
from gpucert.errors import GpucertError
from gpucert.runs.machine import samples_that_fit
from gpucert.runs.workers import Counted, count_timed, is_thread_parallel


class Resident(WorkerPlugin):
    """A job that Dask hands once to every worker, those that join later included."""

    def __init__(self, job: Job, backend: Backend) -> None:
        # Kept as bytes, so that a detector that cannot be imported fails a task and not the worker.
        self._pickled, self._backend = cloudpickle.dumps(job), backend

    def setup(self, worker: Any) -> None:
        self._lock = threading.Lock()
        self._ready: tuple[Job, Engine] | None = None

    @contextmanager
    def ready(self) -> Iterator[tuple[Job, Engine]]:
        """The job and its engine, prepared on first use."""
        with self._lock:
            if self._ready is None:
                job = pickle.loads(self._pickled)
                own = choose(self._backend.name, job.detector)
                if own.implementation != self._backend.implementation:
                    raise GpucertError(
                        f"a Dask worker has the detector as {own.implementation}, "
                        f"but the run uses {self._backend.implementation}."
                    )
                samples_that_fit(job)
                self._ready = job, own.start(job)
        with nullcontext() if is_thread_parallel(self._backend, self._ready[0].detector) else self._lock:
            yield self._ready


class IgnoreCtrlC(WorkerPlugin):
    """A terminal sends Ctrl-C to our own workers too. The run closes them, without their tracebacks."""

    def setup(self, worker: Any) -> None:
        if threading.current_thread() is threading.main_thread():
            signal.signal(signal.SIGINT, signal.SIG_IGN)


def _resident(name: str) -> Resident:
    return get_worker().plugins[name]  # type: ignore[return-value]


def count(name: str, samples: range) -> Counted:
    with _resident(name).ready() as (_, engine):
        return count_timed(engine, samples)


def cluster(name: str, noisy: Int64, weights: Floats | None) -> Communities:
    with _resident(name).ready() as (_, engine):
        return engine.cluster(noisy, weights)
