"""Workers on a Dask cluster.

Dask reruns the task of a lost worker, and a range is added only when its one future resolves, so
each sample is counted exactly once.
"""

import logging
import time
import uuid
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from gpucert.backends.engine import Backend
from gpucert.core.advice import for_this_reader
from gpucert.core.job import Job
from gpucert.core.running import Running
from gpucert.errors import GpucertError
from gpucert.runs.connect import connect
from gpucert.runs.loaded import Loaded
from gpucert.runs.progress import waiting
from gpucert.runs.ranges import results
from gpucert.runs.workers import T

log = logging.getLogger(__name__)

FIRST_WORKER_SECONDS, NEXT_WORKER_SECONDS = 60, 600
_TASKS_PER_THREAD = 2  # one running, and one ready so that no worker waits for the scheduler


class Cluster:
    def __init__(self, running: Running) -> None:
        self._plugin: str | None = None
        self._threads, self._counted_at, self._staffed_at = 1, 0.0, time.monotonic()
        with ExitStack() as stack, waiting("Connecting to Dask"):
            self._client = stack.enter_context(connect(running.scheduler, running.jobs))
            self._wait_for_a_worker()
            self._open = stack.pop_all()

    def _wait_for_a_worker(self) -> None:
        try:
            self._client.wait_for_workers(1, timeout=FIRST_WORKER_SECONDS)
        except TimeoutError:
            raise GpucertError(f"no Dask worker joined within {FIRST_WORKER_SECONDS} s. Start one.") from None

    def ask(self, question: Callable[..., T], *arguments: Any) -> list[T]:
        with _explained():
            self._wait_for_a_worker()
            return list(self._client.run(for_this_reader(question), *arguments).values())

    def load(self, job: Job, backend: Backend) -> None:
        from gpucert.runs.remote import Resident

        self._unload()
        self._plugin, self.preferred_batch = f"gpucert-{uuid.uuid4().hex}", 1
        with _explained():
            self._client.register_plugin(Resident(job, backend), name=self._plugin)
        if backend.name != "cpu":  # a task for each, so that the GPUs get ready side by side
            asked = [self.submit(Loaded.preferred_batch) for _ in range(self.threads())]
            self.preferred_batch = min(results(self, asked))

    def threads(self) -> int:
        now = time.monotonic()
        if now > self._counted_at + 2:
            with _explained():
                threads = sum(self._client.nthreads().values())
            if threads:
                self._staffed_at = now
            elif self._threads:
                log.info(f"No Dask worker is left. Waiting up to {NEXT_WORKER_SECONDS} s for one to join.")
            elif now > self._staffed_at + NEXT_WORKER_SECONDS:
                raise GpucertError("every Dask worker has gone, and no other has joined.")
            self._threads, self._counted_at = threads, now
        return max(self._threads, 1)

    def slots(self) -> int:
        return _TASKS_PER_THREAD * self.threads()

    def call(self, task: Callable[..., T], *arguments: Any) -> T:
        return results(self, [self.submit(task, *arguments)])[0]

    def submit(self, task: Callable[..., T], *arguments: Any) -> Future[T]:
        """The result is fetched in the background, with Dask's errors put in our words."""
        from gpucert.runs.remote import perform

        with _explained():
            remote = self._client.submit(for_this_reader(perform), self._plugin, task, *arguments, pure=False)
        fetched: Future[T] = Future()

        def fetch(remote: Any) -> None:
            if fetched.set_running_or_notify_cancel():
                try:
                    with _explained():
                        fetched.set_result(remote.result())
                except (GpucertError, MemoryError) as error:
                    fetched.set_exception(error)

        remote.add_done_callback(fetch)
        return fetched

    def _unload(self) -> None:
        if self._plugin and self._client.status == "running":
            with suppress(Exception):  # a cluster that has gone needs no tidying
                self._client.unregister_worker_plugin(self._plugin)
        self._plugin = None

    def close(self) -> None:
        with self._open:
            self._unload()


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except (GpucertError, MemoryError):
        raise
    except (Exception, CancelledError) as error:
        raise GpucertError(
            f"the Dask cluster failed: {type(error).__name__}: {error}\n"
            "Its scheduler and workers must be running, with gpucert and your detector installed."
        ) from error
