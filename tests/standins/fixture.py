"""Puts the stand-ins in the libraries' place."""

import os
import shutil
import sys
from contextlib import contextmanager
from unittest import mock

import pytest

from gpucert import backends
from gpucert.backends import driver
from tests.standins import cudf, cupy, dask_cuda, libcuda, numba_cuda, pylibcugraph, rmm
from tests.standins.machine import machine

_LIBRARIES = {each.__name__.rpartition(".")[2]: each for each in (cudf, cupy, dask_cuda, pylibcugraph, rmm)}
# Real CuPy leaves lazy modules behind. Hypothesis touches every module, which would load them over ours.
_HIDDEN = ("cupy.", "cupyx", *(f"{backends.__name__}.{name}" for name in ("gpu", "cugraph", "cuda")))


def needs(present, what):
    """Skip without it, except under `make test-rapids`, which must skip nothing of the GPU back ends."""
    if not present:
        (pytest.fail if os.environ.get("GPUCERT_RAPIDS") else pytest.skip)(f"needs {what}")


@contextmanager
def _swapped(modules):
    """Our GPU packages are imported afresh inside, so they never mix stand-ins and real libraries."""

    def take_out():
        names = [name for name in sys.modules if name in modules or name.startswith(_HIDDEN)]
        return {name: sys.modules.pop(name) for name in names}

    outside = take_out()
    sys.modules.update(modules)
    try:
        yield
    finally:
        take_out()
        sys.modules.update(outside)


@contextmanager
def standing_in():
    from numba import cuda

    needs(shutil.which("g++"), "g++, to run the CUDA source on the host")
    machine.reset()
    with (
        _swapped({"numba_cuda": sys.modules.get("numba_cuda", numba_cuda), **_LIBRARIES}),
        mock.patch.object(cuda, "jit", numba_cuda.jit),
        mock.patch.object(driver, "_load", libcuda.load),
    ):
        yield machine


@pytest.fixture
def device():
    """A machine with one working stand-in GPU."""
    with standing_in() as pretended:
        yield pretended
