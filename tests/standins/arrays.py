"""An array on the pretended device. Nothing passes between it and the host unless asked to."""

import numpy as np

from tests.standins.machine import MisuseError, machine, require, stands_for


class OutOfMemoryError(MemoryError):
    pass


def allocate(values):
    """A device array that owns these values."""
    if machine.used + values.nbytes > machine.capacity - machine.hidden:
        require(not machine.overcommits, "the system would kill the process")
        raise OutOfMemoryError(f"Out of memory allocating {values.nbytes:,} bytes")
    values = values if values.base is None else values.copy()
    machine.hold(values)
    machine.busy = True
    return DeviceArray(values, machine.resource)


def contents(operand):
    """What a device operation sees of an operand."""
    if isinstance(operand, DeviceArray):
        return operand.values
    require(isinstance(operand, int | slice | np.generic), f"a host {type(operand).__name__} on the device")
    return operand


def contiguous(array, dtype=None):
    """What a kernel sees, which is given a bare pointer."""
    require(isinstance(array, DeviceArray), f"a host {type(array).__name__} in place of a device array")
    require(array.values.flags.c_contiguous, "a strided array would be read as if it were contiguous")
    require(dtype is None or array.dtype == dtype, f"{array.dtype} would be read as {dtype}")
    return array.values


def _key(key):
    parts = tuple(map(contents, key if isinstance(key, tuple) else (key,)))
    for part in parts:
        if isinstance(part, np.ndarray):
            require(part.dtype.kind == "i" and (part >= 0).all(), "an index array that would wrap around")
    return parts


def _elementwise(operation):
    return lambda self, other: allocate(operation(self.values, contents(other)))


def _implicit_transfer(self, *_, **__):
    raise MisuseError("an implicit transfer from the device")


class DeviceArray:
    __array_ufunc__ = None

    def __init__(self, values, resource):
        self.values, self.dtype, self.shape = values, values.dtype, values.shape
        self._resource = resource  # an array keeps the pool that it came from

    def __len__(self):
        return len(self.values)

    def __getitem__(self, key):
        found = np.asarray(self.values[_key(key)])
        return DeviceArray(found, self._resource) if isinstance(key, slice) else allocate(found)

    def __setitem__(self, key, value):
        require(value.dtype == self.dtype, f"{value.dtype} would be cast to {self.dtype}")
        self.values[_key(key)] = contents(value)

    def __iadd__(self, other):
        self.values += contents(other)
        return self

    @stands_for("cupy.ndarray.sum")
    def sum(self, axis=None, dtype=None):
        return allocate(np.asarray(self.values.sum(axis=axis, dtype=dtype)))

    @stands_for("cupy.ndarray.max")
    def max(self):
        return allocate(np.asarray(self.values.max()))

    @stands_for("cupy.ndarray.copy")
    def copy(self):
        return allocate(self.values.copy())

    @stands_for("cupy.ndarray.astype")
    def astype(self, dtype):
        return allocate(self.values.astype(dtype))

    @stands_for("cupy.ndarray.get")
    def get(self):
        machine.downloads.append(self.values.size)
        machine.busy = False
        return self.values.copy()

    __add__, __sub__ = _elementwise(np.add), _elementwise(np.subtract)
    __eq__, __ne__ = _elementwise(np.equal), _elementwise(np.not_equal)
    __array__ = __bool__ = __int__ = __float__ = __index__ = __iter__ = _implicit_transfer
