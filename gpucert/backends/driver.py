"""Asks the NVIDIA driver directly. That takes no time without a GPU, where importing RAPIDS takes seconds."""

import ctypes
import sys
from dataclasses import dataclass
from typing import Any

_LIBRARY = "nvcuda.dll" if sys.platform == "win32" else "libcuda.so.1"
_STUB_LIBRARY, _NO_DEVICE = 34, 100  # CUresult
_CAPABILITY_MAJOR, _CAPABILITY_MINOR, _WATCHDOG = 75, 76, 17  # CUdevice_attribute


@dataclass(frozen=True)
class Device:
    name: str
    memory_bytes: int
    compute_capability: str
    has_watchdog: bool  # the system cuts off a launch that takes seconds, as on a GPU with a display

    def __str__(self) -> str:
        size, watched = (
            f"{self.memory_bytes / 2**30:.0f} GiB",
            ", with a watchdog" if self.has_watchdog else "",
        )
        return f"{self.name}, {size}, compute capability {self.compute_capability}{watched}"


@dataclass(frozen=True)
class Driver:
    """`cuda` is the newest CUDA version that it runs, and `fault` the error that it gave, if any."""

    cuda: tuple[int, int]
    devices: tuple[Device, ...] = ()
    fault: str | None = None


class _CallError(Exception):
    def __init__(self, call: str, code: int) -> None:
        super().__init__(f"{call} returned CUDA error {code}")
        self.code = code


def find_driver() -> Driver | None:
    """The driver and its visible devices. No context is made, so no device memory is taken."""
    try:
        library = _load()
    except OSError:
        return None
    version = 0, 0
    try:
        major, rest = divmod(_ask(library, "cuDriverGetVersion", ctypes.c_int()), 1000)
        version = major, rest // 10
        if code := library.cuInit(0):
            raise _CallError("cuInit", code)
        count = _ask(library, "cuDeviceGetCount", ctypes.c_int())
        return Driver(version, tuple(_describe(library, ordinal) for ordinal in range(count)))
    except _CallError as error:
        if error.code == _STUB_LIBRARY:  # the toolkit's placeholder to link against
            return None
        return Driver(version, fault=None if error.code == _NO_DEVICE else str(error))


def _load() -> ctypes.CDLL:
    return ctypes.CDLL(_LIBRARY)


def _ask(library: ctypes.CDLL, call: str, answer: Any, *arguments: int) -> Any:
    if code := getattr(library, call)(ctypes.byref(answer), *arguments):
        raise _CallError(call, code)
    return answer.value


def _describe(library: ctypes.CDLL, ordinal: int) -> Device:
    device = _ask(library, "cuDeviceGet", ctypes.c_int(), ordinal)
    buffer = ctypes.create_string_buffer(256)
    name = _ask(library, "cuDeviceGetName", buffer, len(buffer), device).decode(errors="replace")
    major, minor, watchdog = (
        _ask(library, "cuDeviceGetAttribute", ctypes.c_int(), part, device)
        for part in (_CAPABILITY_MAJOR, _CAPABILITY_MINOR, _WATCHDOG)
    )
    memory = _ask(library, "cuDeviceTotalMem_v2", ctypes.c_size_t(), device)
    return Device(name, memory, f"{major}.{minor}", bool(watchdog))
