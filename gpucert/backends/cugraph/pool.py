"""A memory pool that lasts as long as one batch."""

from collections.abc import Iterator
from contextlib import contextmanager

import rmm


@contextmanager
def pooled() -> Iterator[None]:
    """cuGraph allocates in every sweep. Importing cuDF has already pointed CuPy at RMM too.

    A pool never shrinks, and frees its memory only with the last thing that was made in it. So
    nothing made inside may be kept. A caller's own resource is used as it is.
    """
    before = rmm.mr.get_current_device_resource()
    if type(before) is not rmm.mr.CudaMemoryResource:
        yield
        return
    # `rmm.reinitialize` would void the caller's arrays.
    rmm.mr.set_current_device_resource(rmm.mr.PoolMemoryResource(before, initial_pool_size=0))
    try:
        yield
    finally:
        rmm.mr.set_current_device_resource(before)
