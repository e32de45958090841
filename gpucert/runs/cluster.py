"""Workers on a Dask cluster.

Dask reruns the task of a lost worker, and a range is added only when its one future resolves, so
each sample is counted exactly once.
"""

import logging
import time
import uuid
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from gpucert.backends.choice import choose
from gpucert.backends.engine import Backend
from gpucert.core.arrays import Floats, Int64
from gpucert.core.detector import Detector
from gpucert.core.job import Job
from gpucert.core.running import Running
from gpucert.detectors.communities import Communities
from gpucert.errors import GpucertError
from gpucert.runs.connect import connect
from gpucert.runs.progress import waiting
from gpucert.runs.workers import Counted

log = logging.getLogger(__name__)

FIRST_WORKER_SECONDS, NEXT_WORKER_SECONDS = 60, 600
_TASKS_PER_THREAD = 2  # one running, and one ready so that no worker waits for the scheduler


class Cluster:
    def __init__(self, detector: Detector, running: Running) -> None:
        self._plugin: str | None = None
        self._threads, self._counted_at, self._staffed_at = 1, 0.0, time.monotonic()
        with ExitStack() as stack, waiting("Connecting to Dask"):
            self._client = stack.enter_context(connect(running.scheduler, running.jobs))
            self.backend = self._agree_on_backend(running.backend, detector)
            self._open = stack.pop_all()

    def _agree_on_backend(self, requested: str, detector: Detector) -> Backend:
        try:
            self._client.wait_for_workers(1, timeout=FIRST_WORKER_SECONDS)
        except TimeoutError:
            raise GpucertError(f"no Dask worker joined within {FIRST_WORKER_SECONDS} s. Start one.") from None
        with _explained():
            chosen: dict[str, Backend] = self._client.run(choose, requested, detector)
        kinds = Counter(f"{backend.name} ({backend.implementation})" for backend in chosen.values())
        if len(kinds) != 1:
            found = ", ".join(f"{workers} with {kind}" for kind, workers in kinds.items())
            raise GpucertError(
                f"the Dask workers would not all run the same detector: {found}. "
                "Install the same versions on each, and name a --backend."
            )
        backend = next(iter(chosen.values()))
        # A long-lived worker keeps a module as it first imported it, whatever the user has edited since.
        if detector.function and backend.implementation != choose("cpu", detector).implementation:
            raise GpucertError(
                f"the Dask workers hold another version of the detector {detector.name} than this process. "
                "Give them the same code and Python version, and restart them."
            )
        return backend

    def load(self, job: Job) -> None:
        from gpucert.runs.remote import Resident

        self._unload()
        self._plugin = f"gpucert-{uuid.uuid4().hex}"
        with _explained():
            self._client.register_plugin(Resident(job, self.backend), name=self._plugin)

    def slots(self) -> int:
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
        return _TASKS_PER_THREAD * max(self._threads, 1)

    def submit(self, samples: range) -> Future[Counted]:
        from gpucert.runs.remote import count

        return self._call(count, samples)

    def cluster(self, noisy: Int64, weights: Floats | None = None) -> Communities:
        from gpucert.runs.remote import cluster

        return self._call(cluster, noisy, weights).result()

    def _call(self, function: Callable[..., Any], *arguments: Any) -> Future[Any]:
        """Run a task, and fetch its result in the background, with Dask's errors put in our words."""
        with _explained():
            task = self._client.submit(function, self._plugin, *arguments, pure=False)
        fetched: Future[Any] = Future()

        def fetch(task: Any) -> None:
            if fetched.set_running_or_notify_cancel():
                try:
                    with _explained():
                        fetched.set_result(task.result())
                except (GpucertError, MemoryError) as error:
                    fetched.set_exception(error)

        task.add_done_callback(fetch)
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
