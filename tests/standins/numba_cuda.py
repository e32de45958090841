"""Launches `cuda.jit` kernels in Numba's CUDA simulator, on the pretended device's arrays.

The simulator calls the CPU's build of the kernels, whose one lane does the work of a warp's 32.
"""

import threading

from tests.standins.arrays import contiguous
from tests.standins.machine import machine, require, stands_for

_ONE_AT_A_TIME = threading.Lock()  # the simulator's limit; Dask's workers are threads here


@stands_for("numba.cuda.jit")
def jit(function, max_registers, lto):
    return _Kernel(function, {"max_registers": max_registers, "lto": lto})


class _Kernel:
    def __init__(self, function, options):
        self._function, self.targetoptions = function, options

    def __getitem__(self, shape):
        from numba.cuda import simulator

        blocks, threads = shape
        require(0 < blocks < 2**31 and threads == 32, f"{shape} is not a warp for each sample")

        def launch(work):
            machine.note("a Numba launch", None, ())
            machine.launches.append(blocks)
            work = _on_host(work)
            machine.inspect_launch(work)
            with _ONE_AT_A_TIME:
                simulator.jit(self._function)[blocks, 1](work)
            machine.busy = True

        return launch


def _on_host(value):
    if isinstance(value, tuple):
        return getattr(value, "_make", tuple)(map(_on_host, value))
    return value if isinstance(value, int) else contiguous(value)
