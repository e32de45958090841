"""RMM."""

from types import SimpleNamespace

from tests.standins.machine import machine, stands_for


class CudaMemoryResource:
    pass


class PoolMemoryResource:
    @stands_for("rmm.mr.PoolMemoryResource.__init__")
    def __init__(self, upstream_mr, initial_pool_size):
        self.upstream, self.size = upstream_mr, initial_pool_size
        machine.pools.add(self)

    @stands_for("rmm.mr.PoolMemoryResource.pool_size")
    def pool_size(self):
        return self.size


@stands_for("rmm.mr.get_current_device_resource")
def _get():
    machine.resource = machine.resource or CudaMemoryResource()
    return machine.resource


@stands_for("rmm.mr.set_current_device_resource")
def _set(resource):
    machine.resource = resource


mr = SimpleNamespace(
    CudaMemoryResource=CudaMemoryResource,
    PoolMemoryResource=PoolMemoryResource,
    get_current_device_resource=_get,
    set_current_device_resource=_set,
)


def rmm_cupy_allocator(size):
    """What importing cuDF makes CuPy's allocator."""
