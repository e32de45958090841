"""Runs a kernel's own CUDA source on the host, one thread after another, through g++."""

import ctypes
import functools
import re
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from tests.standins.arrays import contiguous
from tests.standins.machine import machine, require, stands_for

_TYPES = {"i64": np.int64, "u64": np.uint64}
_GUARD = np.full(64, 0x5A5A5A5A, np.int64)

# Threads run last to first, so that a kernel which counts on their order fails.
_HARNESS = """
#define __device__
#define __global__
static thread_local struct {{ unsigned x; }} blockIdx, blockDim, threadIdx;
{code}
extern "C" void launch(unsigned blocks, unsigned threads, {parameters}) {{
    blockDim.x = threads;
    for (blockIdx.x = blocks; blockIdx.x-- > 0;)
        for (threadIdx.x = threads; threadIdx.x-- > 0;) {name}({names});
}}
"""


@functools.cache
def _compile(code, name):
    """The launcher, and each parameter's type and whether it is a pointer."""
    parameters = re.search(rf'extern "C" __global__ void {name}\((.*?)\)', code, re.DOTALL)[1]
    parsed = re.findall(r"(\w+)(\*?) (\w+)\s*(?:,|$)", parameters)
    names = ", ".join(each for _, _, each in parsed)
    source = _HARNESS.format(code=code, name=name, parameters=parameters, names=names)
    with tempfile.TemporaryDirectory() as folder:
        library = Path(folder, "kernel.so")
        flags = ["-std=c++17", "-O2", "-Wall", "-Wextra", "-Werror", "-shared", "-fPIC"]
        subprocess.run(["g++", *flags, "-x", "c++", "-", "-o", library], input=source, text=True, check=True)
        return ctypes.CDLL(str(library)).launch, [(_TYPES[kind], bool(star)) for kind, star, _ in parsed]


class RawKernel:
    @stands_for("cupy.RawKernel.__init__")
    def __init__(self, code, name):
        self._source = code, name

    @stands_for("cupy.RawKernel.__call__")
    def __call__(self, grid, block, arguments):
        launch, parameters = _compile(*self._source)
        (blocks,), (threads,) = grid, block
        require(0 < blocks < 2**31 and 0 < threads <= 1024, f"no device launches {grid} x {block}")
        require(len(arguments) == len(parameters), "the kernel has another number of parameters")
        passed, guarded = [], []
        for argument, (kind, is_pointer) in zip(arguments, parameters, strict=True):
            if is_pointer:
                values = contiguous(argument, kind).reshape(-1)
                padded = np.concatenate([_GUARD, values.view(np.int64), _GUARD])
                guarded.append((values, padded))
                passed.append(ctypes.c_void_p(padded[len(_GUARD) :].ctypes.data))
            else:
                require(type(argument) is kind, f"{argument!r} would be read as {kind.__name__}")
                passed.append(ctypes.c_uint64(int(argument)))
        launch(blocks, threads, *passed)
        for values, padded in guarded:
            before, inside, after = np.split(padded, [len(_GUARD), -len(_GUARD)])
            require((before == _GUARD).all() and (after == _GUARD).all(), "the kernel wrote out of bounds")
            values[:] = inside.view(values.dtype)
        machine.busy = True
