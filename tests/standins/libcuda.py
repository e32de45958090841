"""The NVIDIA driver, as ctypes shows it."""

import functools
from types import SimpleNamespace

from tests.standins.machine import machine

_NO_DEVICE = 100


def _answering(answer):
    """The driver writes an answer through its first argument, and returns a status."""

    @functools.wraps(answer)
    def call(reference, *arguments):
        reference._obj.value = answer(*arguments)
        return 0

    return call


def _attribute(attribute, device):
    return {75: machine.capability[0], 76: machine.capability[1], 17: machine.has_watchdog}[attribute]


def load():
    if not machine.has_driver:
        raise OSError("libcuda.so.1: cannot open shared object file: No such file or directory")
    return SimpleNamespace(
        cuInit=lambda flags: machine.init_error or (0 if machine.gpus else _NO_DEVICE),
        cuDriverGetVersion=_answering(lambda: machine.cuda_version),
        cuDeviceGetCount=_answering(lambda: machine.gpus),
        cuDeviceGet=_answering(lambda ordinal: ordinal),
        cuDeviceGetName=_answering(lambda length, device: b"Stand-in %d" % device),
        cuDeviceGetAttribute=_answering(_attribute),
        cuDeviceTotalMem_v2=_answering(lambda device: machine.capacity),
    )
