"""numba-cuda's own compiler, without a driver."""

import functools
import importlib
from contextlib import contextmanager
from types import SimpleNamespace
from unittest import mock

import numpy as np

from gpucert.detectors.louvain.prepare import prepare
from tests.standins.jobs import small_job, weighted

DETECTORS = ["louvain", "warm-louvain", "leiden"]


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
def compiled(detector, has_weights):
    """The kernel as a first launch builds it, short of loading it onto a device."""
    from numba.cuda.dispatcher import _Kernel

    kernels = importlib.import_module("gpucert.backends.cuda.kernels")
    job = weighted(small_job(detector=detector)) if has_weights else small_job(detector=detector)
    model, victims = prepare(job.fixed, job.detector)[0], (job.victims.starts, job.victims.nodes)
    slabs, out = np.zeros((2, 2), model.volumes.dtype), np.zeros((2, 2), np.int32)
    work = kernels.Work(model, job.clean, np.zeros(0), job.clean, victims, job.clean, slabs, out, out[0])
    launcher = kernels.KERNELS[detector]
    with _targeting((8, 0)):
        return _Kernel(launcher.py_func, (launcher.typeof_pyval(work),), **launcher.targetoptions)


def assembled(kernel, capability):
    """The PTX, the cubin, and the assembler's report."""
    library = kernel.library
    with _targeting(capability):
        cubin = library.get_cubin(capability)
        return library.get_asm_str(capability), cubin.code, library.get_linkerinfo(capability)
