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


def example_work(detector, has_weights):
    """A launch's argument with the right types, on the host."""
    kernels = importlib.import_module("gpucert.backends.cuda.kernels")
    job = weighted(small_job(detector=detector)) if has_weights else small_job(detector=detector)
    model, victims = prepare(job.fixed, job.detector)[0], (job.victims.starts, job.victims.nodes)
    slabs, out = np.zeros((2, 2), model.volumes.dtype), np.zeros((2, 2), np.int32)
    return kernels.Work(model, job.clean, np.zeros(0), job.clean, victims, job.clean, slabs, out, out[0])


@functools.cache
def compiled(detector, has_weights):
    """The kernel as a first launch builds it, short of loading it onto a device."""
    from numba.cuda.dispatcher import _Kernel

    launcher = importlib.import_module("gpucert.backends.cuda.kernels").KERNELS[detector]
    signature = (launcher.typeof_pyval(example_work(detector, has_weights)),)
    with _targeting((8, 0)):
        return _Kernel(launcher.py_func, signature, **launcher.targetoptions)


def cubin_through_cache(launcher, argument, capability):
    """What a first launch would load onto the device, and whether the launcher's cache held it."""
    from numba.cuda.dispatcher import _Kernel

    with _targeting(capability), mock.patch.object(_Kernel, "bind", lambda own: own.library.get_cubin()):
        kernel = launcher._compile_for_args(argument)
    (cubin,) = kernel.library._cubin_cache.values()
    return cubin.code, bool(launcher._cache_hits)


def assembled(kernel, capability):
    """The PTX, the cubin, and the assembler's report."""
    library = kernel.library
    with _targeting(capability):
        cubin = library.get_cubin(capability)
        return library.get_asm_str(capability), cubin.code, library.get_linkerinfo(capability)
