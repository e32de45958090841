"""What a run needs from whoever does the counting, and the threads that do it by default."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, Protocol, TypeVar

from gpucert.backends.engine import Backend
from gpucert.core.detector import Detector
from gpucert.core.job import Job
from gpucert.core.running import Running
from gpucert.runs.loaded import Loaded
from gpucert.runs.machine import usable_cores

T = TypeVar("T")


class Workers(Protocol):
    """A task is a method of `Loaded`."""

    preferred_batch: int  # that of the loaded job's engine

    def ask(self, question: Callable[..., T], *arguments: Any) -> list[T]:
        """What a function returns in each process that counts."""

    def load(self, job: Job, backend: Backend) -> None:
        """Make `job` the one that tasks work on."""

    def threads(self) -> int:
        """How many tasks run at once."""

    def slots(self) -> int:
        """How many tasks to keep in flight."""

    def submit(self, task: Callable[..., T], *arguments: Any) -> Future[T]: ...

    def call(self, task: Callable[..., T], *arguments: Any) -> T:
        """Run one task while no other is in flight."""

    def close(self) -> None: ...


def is_thread_parallel(backend: Backend, detector: Detector) -> bool:
    """Only the CPU kernels are known to gain from threads, and to be safe under them."""
    return backend.name == "cpu" and detector.function is None and not detector.is_igraph


class Threads:
    """Workers in this process."""

    def __init__(self, running: Running) -> None:
        self._jobs = running.jobs
        self._loaded: Loaded | None = None
        self._pool: ThreadPoolExecutor | None = None

    def ask(self, question: Callable[..., T], *arguments: Any) -> list[T]:
        return [question(*arguments)]

    def load(self, job: Job, backend: Backend) -> None:
        self.close()  # two jobs may not fit side by side
        self._loaded = Loaded(job, backend)
        wanted = self._jobs or (usable_cores() if is_thread_parallel(backend, job.detector) else 1)
        self._threads = min(wanted, self._loaded.most_at_once)
        self.preferred_batch = self._loaded.preferred_batch()

    def threads(self) -> int:
        return self._threads

    def slots(self) -> int:
        return self._threads

    def submit(self, task: Callable[..., T], *arguments: Any) -> Future[T]:
        if self._threads > 1:
            self._pool = self._pool or ThreadPoolExecutor(self._threads, "gpucert")
            return self._pool.submit(task, self._loaded, *arguments)
        # In the caller's own thread, Ctrl-C reaches a slow detector, and a GPU keeps its context.
        future: Future[T] = Future()
        future.set_result(task(self._loaded, *arguments))
        return future

    def call(self, task: Callable[..., T], *arguments: Any) -> T:
        self._end_threads(wait=True)  # their workspaces go with them, and make room for a larger graph
        return task(self._loaded, *arguments)

    def _end_threads(self, *, wait: bool) -> None:
        if self._pool:
            self._pool.shutdown(wait=wait, cancel_futures=True)
        self._pool = None

    def close(self) -> None:
        self._end_threads(wait=False)
        if self._loaded:
            self._loaded.close()
        self._loaded = None
