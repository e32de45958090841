"""CuPy."""

from contextlib import contextmanager
from types import SimpleNamespace

import numpy as np

from tests.standins.arrays import DeviceArray, allocate, contents
from tests.standins.machine import machine, require, stands_for
from tests.standins.raw_kernel import RawKernel  # noqa: F401


@stands_for("cupy.asarray")
def asarray(host):
    require(isinstance(host, np.ndarray), "only NumPy arrays are uploaded")
    machine.uploads.append(host.size)
    _alloc_pinned(host.nbytes)
    machine.last_upload = host.nbytes
    return allocate(host.copy(order="K"))  # CuPy, too, keeps Fortran order


@stands_for("cupy.asnumpy")
def asnumpy(array):
    require(isinstance(array, DeviceArray), "this array is on the host already")
    return array.get()


@stands_for("cupy.zeros")
def zeros(shape, dtype):
    return allocate(np.zeros(shape, dtype))


@stands_for("cupy.ones")
def ones(shape, dtype):
    return allocate(np.ones(shape, dtype))


@stands_for("cupy.empty")
def empty(shape, dtype):
    return allocate(np.full(shape, -77, dtype))


@stands_for("cupy.arange")
def arange(stop, dtype):
    return allocate(np.arange(stop, dtype=dtype))


@stands_for("cupy.cumsum")
def cumsum(array):
    return allocate(np.cumsum(contents(array)))


@stands_for("cupy.searchsorted")
def searchsorted(known, wanted, side):
    return allocate(np.searchsorted(contents(known), contents(wanted), side=side))


@stands_for("cupy.flatnonzero")
def flatnonzero(array):
    machine.downloads.append(1)  # the host waits to learn the length
    return allocate(np.flatnonzero(contents(array)))


@stands_for("cupy.concatenate")
def concatenate(arrays):
    require(len({array.dtype for array in arrays}) == 1, "unlike arrays would be widened")
    return allocate(np.concatenate([contents(array) for array in arrays]))


def _elementwise(name):
    def apply(*operands):
        with np.errstate(over="raise"):
            return allocate(getattr(np, name)(*map(contents, operands)))

    return stands_for(f"cupy.{name}")(apply)


ceil, ldexp, maximum, rint, where = map(_elementwise, ["ceil", "ldexp", "maximum", "rint", "where"])


@stands_for("cupy.get_default_memory_pool")
def get_default_memory_pool():
    return _MemoryPool()


class _MemoryPool:
    @stands_for("cupy.cuda.MemoryPool.free_all_blocks")
    def free_all_blocks(self):
        machine.on_freeing()
        machine.cached = machine.used

    def malloc(self, size):
        raise NotImplementedError("it is only ever named as an allocator")


@stands_for("cupy.get_default_pinned_memory_pool")
def get_default_pinned_memory_pool():
    return _PinnedMemoryPool()


class _PinnedMemoryPool:
    @stands_for("cupy.cuda.PinnedMemoryPool.free_all_blocks")
    def free_all_blocks(self):
        machine.pinned = machine.last_upload


def _alloc_pinned(size):
    """CuPy watches an upload's block until the next is asked for."""
    machine.pinned, machine.last_upload = max(machine.pinned, size), 0


@stands_for("cupy.cuda.get_allocator")
def _get_allocator():
    return machine.allocator or _MemoryPool().malloc


@stands_for("cupy.cuda.using_allocator")
@contextmanager
def _using_allocator(allocator):
    require(isinstance(allocator.__self__, _MemoryPool), "only CuPy's own cache is stood in for")
    before, machine.allocator = machine.allocator, None
    try:
        yield
    finally:
        machine.allocator = before


class _NullStream:
    def __enter__(self):
        return self

    def __exit__(self, *_):
        return None


class _Device:
    @stands_for("cupy.cuda.Device.__init__")
    def __init__(self):
        self.attributes = {"MultiProcessorCount": machine.multiprocessors}


@stands_for("cupy.cuda.runtime.memGetInfo")
def _memory_info():
    return machine.capacity - machine.used, machine.capacity


@stands_for("cupy.cuda.runtime.deviceSynchronize")
def _synchronize():
    machine.busy = False
    if machine.status:
        raise RuntimeError("cudaErrorLaunchTimeout: the launch timed out and was terminated")


@stands_for("cupy.cuda.runtime.streamQuery")
def _query(stream):
    """Queued work is found unfinished once. A fault is a status here, and raises only on synchronising."""
    was_busy, machine.busy = machine.busy, False
    return 600 if was_busy else machine.status


cuda = SimpleNamespace(
    Device=_Device,
    alloc_pinned_memory=stands_for("cupy.cuda.alloc_pinned_memory")(_alloc_pinned),
    get_allocator=_get_allocator,
    using_allocator=_using_allocator,
    Stream=SimpleNamespace(null=_NullStream()),
    runtime=SimpleNamespace(memGetInfo=_memory_info, deviceSynchronize=_synchronize, streamQuery=_query),
)
