"""How much of this machine a run can use, in a container too."""

import math
import os

import psutil

from gpucert.core.job import Job
from gpucert.core.machine import group_limit, total_memory
from gpucert.errors import InputError

# For each edge and node of one clustering: its whole workspace, and the part that every graph touches.
_MOST_BYTES, _LEAST_BYTES = (64, 80), (8, 40)
_MOST_EDGES = 2**30  # both directions of every edge must be numbered in int32


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    quota = group_limit("cpu.max") or group_limit("cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us")
    return min(cores, math.ceil(quota[0] / quota[1])) if quota and quota[0] > 0 else cores


def usable_memory() -> int:
    """A container's limit also has to cover what this process holds already, such as the graph."""
    held = psutil.Process().memory_info().rss
    return min(psutil.virtual_memory().available, max(total_memory() - held, 0))


def check_size(job: Job) -> None:
    """Refuses a job whose graphs no back end can number."""
    if (edges := job.sample_edges) >= _MOST_EDGES:
        raise InputError(job.draw.too_large(f"{edges:,.0f} edges, but the limit is {_MOST_EDGES:,} edges"))


def samples_that_fit(job: Job) -> int:
    """How many samples the host's memory can hold at once.

    Refuses a job of which it cannot hold one, or that would only fail at its end, on the whole input.
    """
    edges, usable = job.sample_edges, usable_memory()
    needed = _bytes(job, edges, _MOST_BYTES)
    if needed > usable:
        needs = f"needs about {needed / 1e9:,.1f} GB of memory, but {usable / 1e9:,.1f} GB are free"
        raise InputError(job.draw.too_large(f"{edges:,.0f} edges and {needs}"))
    if (least := _bytes(job, len(job.fixed.edges) + len(job.clean), _LEAST_BYTES)) > usable:
        raise InputError(
            f"every run also clusters the whole input, which needs over {least / 1e9:,.1f} GB of memory, "
            f"but {usable / 1e9:,.1f} GB are free."
        )
    return int(usable // needed)


def _bytes(job: Job, edges: float, each: tuple[int, int]) -> float:
    """With weights, every word of a workspace has 64 bits, and there are a few more of them."""
    per_edge, per_node = each
    return (edges * per_edge + job.fixed.node_count * per_node) * (1 if job.weights is None else 2)
