"""How much of this machine a run can use, in a container too."""

import math
import os
from pathlib import Path

import psutil

from gpucert.core.job import Job, Parts
from gpucert.errors import InputError

_BYTES_PER_EDGE, _BYTES_PER_NODE = 64, 80  # of one sample in progress, rounded up from its workspace
_MOST_EDGES = 2**30  # both directions of every edge must be numbered in int32
_CGROUP = Path("/sys/fs/cgroup")


def _limit(*files: str) -> list[int]:
    """The numbers in these control-group files; none if a file is missing or says "max"."""
    try:
        return [int(word) for name in files for word in (_CGROUP / name).read_text().split()]
    except (OSError, ValueError):
        return []


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    quota = _limit("cpu.max") or _limit("cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us")
    return min(cores, math.ceil(quota[0] / quota[1])) if quota and quota[0] > 0 else cores


def usable_memory() -> int:
    return min(
        [psutil.virtual_memory().available, *_limit("memory.max"), *_limit("memory/memory.limit_in_bytes")]
    )


def check_size(job: Job) -> None:
    """Refuses a job whose graphs no back end can number."""
    if (edges := _sample_edges(job)) >= _MOST_EDGES:
        raise _too_large(job, f"{edges:,.0f} edges, but the limit is {_MOST_EDGES:,} edges")


def samples_that_fit(job: Job) -> int:
    """How many samples the host's memory can hold at once. Refuses a job of which it cannot hold one."""
    edges = _sample_edges(job)
    needed, usable = edges * _BYTES_PER_EDGE + job.fixed.node_count * _BYTES_PER_NODE, usable_memory()
    if needed > usable:
        raise _too_large(
            job,
            f"{edges:,.0f} edges and needs about {needed / 1e9:,.1f} GB of memory, "
            f"but {usable / 1e9:,.1f} GB are free",
        )
    return int(usable // needed)


def _sample_edges(job: Job) -> float:
    """Parts differ in size, as one group of accounts may hold all the hubs."""
    return len(job.fixed.edges) + (
        job.draw.largest if isinstance(job.draw, Parts) else job.expected_noisy_edges
    )


def _too_large(job: Job, size: str) -> InputError:
    if isinstance(job.draw, Parts):
        return InputError(f"the largest graph to cluster has {size}.")
    return InputError(
        f"under this threat and noise, each noisy graph has about {size}. "
        "Narrow the threat, or set --p-add 0."
    )
