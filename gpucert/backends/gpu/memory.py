"""Device memory: filling it, measuring it, and noticing that it ran out."""

import re
import sys
import traceback
from contextlib import AbstractContextManager, nullcontext
from typing import Any, TypeAlias

import cupy
import numpy as np

DeviceArray: TypeAlias = Any  # a cupy.ndarray

# cuGraph, the CUDA runtime and the driver raise no MemoryError, and say it only in their messages.
_OUT_OF_MEMORY = re.compile("bad_alloc|out[ _]of[ _]memory", re.IGNORECASE)


def upload(value: Any) -> Any:
    """An array, or tuples of arrays and numbers nested to any depth, with every array on the device."""
    if isinstance(value, np.ndarray):
        return cupy.asarray(np.ascontiguousarray(value))  # kernels and cuGraph ignore strides
    if isinstance(value, tuple):
        return getattr(value, "_make", tuple)(map(upload, value))
    return value


def give_back() -> None:
    """Empty CuPy's cache. It would cut small arrays out of a huge freed block, and so pin all of it."""
    cupy.get_default_memory_pool().free_all_blocks()


def drop_locals(error: BaseException | None) -> None:
    """A notebook keeps the last traceback, whose frames would keep a batch's memory from everyone."""
    for each in filter(None, (error, error and error.__cause__)):
        traceback.clear_frames(each.__traceback__)


def leave_device() -> None:
    """At the end of a run: free the device's memory, and the host's that uploads have locked."""
    drop_locals(sys.exception())
    give_back()
    cupy.cuda.alloc_pinned_memory(1)  # only this makes CuPy let go of the last upload's block
    cupy.get_default_pinned_memory_pool().free_all_blocks()


def cached_allocations() -> AbstractContextManager[Any]:
    """CuPy's own cache, where importing cuDF has sent every allocation straight to the driver.

    A run is then as fast as its trial, whatever was imported between them. A caller's own choice stays.
    """
    rmm = sys.modules.get("rmm")
    if (
        rmm
        and getattr(cupy.cuda.get_allocator(), "__name__", None) == "rmm_cupy_allocator"
        and type(rmm.mr.get_current_device_resource()) is rmm.mr.CudaMemoryResource
    ):
        return cupy.cuda.using_allocator(cupy.get_default_memory_pool().malloc)
    return nullcontext()


def free_bytes() -> int:
    """What the driver has left, and what RMM's pool may. Too high a figure only costs a halved batch."""
    give_back()
    free = cupy.cuda.runtime.memGetInfo()[0]
    if rmm := sys.modules.get("rmm"):
        resource = rmm.mr.get_current_device_resource()
        if isinstance(resource, rmm.mr.PoolMemoryResource):
            free += resource.pool_size()  # it does not tell how much of that is in use
    return free


def is_out_of_memory(error: Exception) -> bool:
    return isinstance(error, MemoryError) or bool(_OUT_OF_MEMORY.search(str(error)))
