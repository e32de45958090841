"""Connects to a Dask cluster, or starts one on this machine."""

import logging
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, Any

from gpucert.backends.devices import hardware_obstacle
from gpucert.backends.driver import find_driver
from gpucert.core.advice import advice, setting
from gpucert.core.extras import install_command
from gpucert.errors import GpucertError, InputError
from gpucert.runs.machine import usable_cores

if TYPE_CHECKING:
    from distributed import Client

CONNECT_SECONDS = 15

# Dask runs whatever code it is sent, so nothing listens beyond loopback. Its status server has no
# off switch, and would take every interface unless it too is given an address.
_PRIVATE: dict[str, Any] = {
    "host": "127.0.0.1",
    "dashboard_address": None,
    "scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    "silence_logs": logging.CRITICAL,
    "threads_per_worker": 1,
    "memory_limit": 0,  # the run checks memory itself; Dask would pause a worker for good
}

# With no dashboard to feed, the profiler and the frequent timers only take processor time from samples.
_UNWATCHED = {
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "1s",
    "distributed.admin.system-monitor.interval": "10s",
}


@contextmanager
def connect(scheduler: Any, workers: int | None) -> Iterator["Client"]:
    """A client for an address, "local" or "local-cuda". The caller's own client is left open."""
    try:
        import dask
        import distributed
    except ImportError:
        raise InputError(
            f"{setting('scheduler')} needs Dask: install the dask extra with {install_command('dask')}."
        ) from None
    from gpucert.runs.remote import IgnoreCtrlC

    if isinstance(scheduler, distributed.Client):
        yield scheduler
        return
    if not isinstance(scheduler, str):
        raise InputError(
            f"{setting('scheduler')} must be an address, local, local-cuda or a Dask Client, "
            f"not {scheduler!r}."
        )
    with ExitStack() as stack:
        target = scheduler
        if scheduler in ("local", "local-cuda"):
            stack.enter_context(dask.config.set(_UNWATCHED))
        if scheduler == "local":
            target = stack.enter_context(
                distributed.LocalCluster(n_workers=workers or usable_cores(), **_PRIVATE)
            )
        elif scheduler == "local-cuda":
            target = stack.enter_context(_one_worker_per_gpu(workers))
        try:
            client = distributed.Client(target, timeout=CONNECT_SECONDS, set_as_default=False)
        except ValueError as error:
            raise InputError(
                f"{scheduler!r} is no scheduler address (such as tcp://HOST:8786): {error}"
            ) from None
        except (OSError, TypeError) as error:
            raise GpucertError(f"cannot reach a Dask scheduler at {scheduler}: {error}") from error
        stack.callback(client.close)
        if target is not scheduler:
            client.register_plugin(IgnoreCtrlC())
        yield client


def _one_worker_per_gpu(workers: int | None) -> Any:
    driver = find_driver()  # no trial run: it would keep a context, and its memory, on the first GPU
    if found := hardware_obstacle(driver):
        raise GpucertError(f"{advice(scheduler='local-cuda')} cannot run here: {found.cause}. {found.remedy}")
    if driver and workers and workers > len(driver.devices):
        raise InputError(
            f"{advice(scheduler='local-cuda')} starts one worker for each GPU, so {setting('jobs')} can "
            f"be at most {len(driver.devices)} here, not {workers}."
        )
    try:
        from dask_cuda import LocalCUDACluster
    except ImportError:
        raise InputError(
            f"{advice(scheduler='local-cuda')} needs dask-cuda, which the cu12 and cu13 extras install."
        ) from None
    try:
        return LocalCUDACluster(n_workers=workers, **_PRIVATE)
    except Exception as error:
        raise GpucertError(
            f"dask-cuda could not start its workers: {type(error).__name__}: {error}\n"
            f"Run `gpucert doctor`, or leave out {setting('scheduler')} to use one GPU."
        ) from error
