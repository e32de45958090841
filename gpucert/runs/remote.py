"""What runs inside a Dask worker."""

import pickle
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import cloudpickle
from distributed import WorkerPlugin, get_worker

from gpucert.backends.choice import choose
from gpucert.backends.engine import Backend
from gpucert.core.job import Job
from gpucert.errors import GpucertError
from gpucert.runs.loaded import Loaded
from gpucert.runs.workers import T, is_thread_parallel


class Resident(WorkerPlugin):
    """A job that Dask hands once to every worker, those that join later included."""

    def __init__(self, job: Job, backend: Backend) -> None:
        # Kept as bytes, so that a detector that cannot be imported fails a task and not the worker.
        self._pickled, self._backend = cloudpickle.dumps(job), backend

    def setup(self, worker: Any) -> None:
        self._lock = threading.Lock()
        self._loaded: Loaded | None = None

    def teardown(self, worker: Any) -> None:
        if self._loaded:
            self._loaded.close()

    @contextmanager
    def ready(self) -> Iterator[Loaded]:
        """The job, prepared on first use, once there is room for another task."""
        with self._lock:
            if self._loaded is None:
                self._loaded = self._load()
        with self._room:
            yield self._loaded

    def _load(self) -> Loaded:
        job = pickle.loads(self._pickled)
        own = choose(self._backend.name, job.detector)
        if own.implementation != self._backend.implementation:
            raise GpucertError(
                f"a Dask worker has the detector as {own.implementation}, "
                f"but the run uses {self._backend.implementation}."
            )
        loaded, self._pickled = Loaded(job, own), b""
        self._room = threading.Semaphore(loaded.most_at_once if is_thread_parallel(own, job.detector) else 1)
        return loaded


class IgnoreCtrlC(WorkerPlugin):
    """A terminal sends Ctrl-C to our own workers too. The run closes them, without their tracebacks."""

    def setup(self, worker: Any) -> None:
        if threading.current_thread() is threading.main_thread():
            signal.signal(signal.SIGINT, signal.SIG_IGN)


def perform(name: str, task: Callable[..., T], *arguments: Any) -> T:
    resident: Any = get_worker().plugins[name]
    with resident.ready() as loaded:
        return task(loaded, *arguments)
