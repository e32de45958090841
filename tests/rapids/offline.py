"""numba-cuda's own compiler, without a driver."""

import ctypes
import functools
import importlib
from contextlib import contextmanager
from types import SimpleNamespace
from unittest import mock

import numpy as np

from gpucert.detectors.louvain.prepare import prepare
from tests.standins.jobs import small_job


@contextmanager
def _targeting(capability):
    from numba.cuda import dispatcher
    from numba.cuda.cudadrv import devices, driver

    device = SimpleNamespace(compute_capability=capability)
    with (
        mock.patch.object(dispatcher, "get_current_device", return_value=device),
        mock.patch.object(devices, "get_context", return_value=SimpleNamespace(device=device)),
        mock.patch.object(
            driver, "LinkerOptions", functools.partial(driver.LinkerOptions, ptxas_options="-v")
        ),
    ):
        yield


@functools.cache
def compiled(detector):
    """The kernel as a first launch builds it, short of loading it onto a device."""
    from numba.cuda.dispatcher import _Kernel

    kernels = importlib.import_module("gpucert.backends.cuda.kernels")
    job, rows = small_job(detector=detector), np.zeros((2, 2), np.int32)
    model, victims = prepare(job.fixed, job.detector)[0], (job.victims.starts, job.victims.nodes)
    work = kernels.Work(model, job.clean, np.zeros(0), job.clean, victims, rows, job.clean, rows)
    launcher = kernels.KERNELS[detector]
    with _targeting((8, 0)):
        return _Kernel(launcher.py_func, (launcher.typeof_pyval(work),), **launcher.targetoptions)


def assembled(kernel, capability):
    """The PTX, the cubin, and the assembler's report."""
    library = kernel.library
    with _targeting(capability):
        cubin = library.get_cubin(capability)
        return library.get_asm_str(capability), cubin.code, library.get_linkerinfo(capability)


class OnHost:
    """Runs the code that numba-cuda hands to NVIDIA's compiler on this processor, block after block.

    The simulator would call the CPU's build of the Louvain kernels. This is the device's own: typed and
    lowered by numba-cuda, and given its arguments by numba-cuda's launch code.
    """

    _BLOCK_INDEX = """
        @block = global i32 0
        define i32 @block_index.x() { %1 = load i32, i32* @block  ret i32 %1 }
        define i32 @block_index.y() { ret i32 0 }
        define i32 @block_index.z() { ret i32 0 }
    """

    def __init__(self, kernel):
        from llvmlite import binding

        target = binding.Target.from_default_triple().create_target_machine(opt=0)
        program = binding.parse_assembly(self._BLOCK_INDEX)
        for text in kernel.library.llvm_strs:
            lines = text.replace("llvm.nvvm.read.ptx.sreg.ctaid", "block_index").splitlines()
            portable = "\n".join(line for line in lines if not line.startswith("target "))
            program.link_in(binding.parse_assembly(portable))
        self._kernel, self._engine = kernel, binding.create_mcjit_compiler(program, target)
        self._engine.finalize_object()

    def __getitem__(self, shape):
        blocks, threads = shape
        assert threads == 1
        return functools.partial(self._launch, blocks)

    def _launch(self, blocks, work):
        from numba.cuda.typing.typeof import typeof

        kernel, arguments = self._kernel, []
        work = _as_views(work)
        assert str(kernel.argument_types[0]) == str(typeof(work))  # `Work` itself is imported afresh
        kernel._prepare_args(typeof(work), work, 0, [], arguments)
        entry = ctypes.CFUNCTYPE(None, *[ctypes.c_int64] * len(arguments))
        run = entry(self._engine.get_function_address(kernel.entry_name))
        block = ctypes.c_int32.from_address(self._engine.get_global_value_address("block"))
        for block.value in reversed(range(blocks)):
            run(*arguments)


def _as_views(value):
    """Stand-in device arrays as numba-cuda sees CuPy's: through DLPack."""
    from cuda.core.utils import StridedMemoryView

    if isinstance(value, tuple):
        return getattr(value, "_make", tuple)(map(_as_views, value))
    return value if isinstance(value, int) else StridedMemoryView.from_dlpack(value.values, stream_ptr=-1)
