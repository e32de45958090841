"""Each call that the back ends make over the stand-ins must also fit the real library."""

import ast
import importlib
import inspect
import os
import pkgutil
import re
import subprocess
import sys
from pathlib import Path

import pytest

import gpucert
from gpucert.backends import driver
from gpucert.backends.devices import obstacle
from gpucert.backends.diagnosis import diagnose
from gpucert.backends.engine import Backend
from gpucert.core.detector import Detector
from tests.rapids.signatures import signature_of
from tests.standins import libcuda, rmm
from tests.standins.fixture import standing_in
from tests.standins.machine import machine

SOURCE = Path(gpucert.__file__).parent
LIBRARIES = {
    "cupy": "cupy",
    "cudf": "cudf",
    "rmm": "rmm",
    "pylibcugraph": "pylibcugraph",
    "cuda": "numba.cuda",
}


def library_names(node):
    """Dotted names that start at a GPU library, each with whether it is called."""
    called = {each.func for each in ast.walk(node) if isinstance(each, ast.Call)}
    for each in ast.walk(node):
        if isinstance(each, ast.Attribute) and re.fullmatch(r"[\w.]+", name := ast.unparse(each)):
            root, _, rest = name.partition(".")
            if root in LIBRARIES:
                yield f"{LIBRARIES[root]}.{rest}", each in called


@pytest.fixture(scope="module")
def names():
    files = [
        path for name in ("gpu", "cugraph", "cuda") for path in (SOURCE / "backends" / name).glob("*.py")
    ]
    return {found for path in files for found in library_names(ast.parse(path.read_text()))}


@pytest.fixture(scope="module")
def calls():
    """What a full self-test calls."""
    with standing_in():
        machine.allocator = rmm.rmm_cupy_allocator  # as after importing cuDF
        assert all(finding.usable for finding in diagnose().backends.values())
        Backend("cuda", implementation="").give_back()
        return {call for call in machine.calls if call[1] is not None}


def test_every_name_in_the_source_exists(names):
    assert len(names) > 20
    for name, _ in names:
        owner, _, attribute = name.rpartition(".")
        inspect.getattr_static(pkgutil.resolve_name(owner), attribute)  # a property would ask the device


def test_every_call_in_the_source_is_among_those_checked(names, calls):
    checked = {name.removesuffix(".__init__") for name, _, _ in calls}
    # No host calls a warp's intrinsics. The real compiler types those calls, in test_kernels.py.
    on_device = set(library_names(ast.parse((SOURCE / "backends" / "cuda" / "warp.py").read_text())))
    assert all(name.startswith("numba.cuda.") for name, _ in on_device)
    assert {name for name, is_called in names - on_device if is_called} <= checked


def test_every_call_binds_to_the_real_signature(calls):
    for name, positional, keywords in sorted(calls):
        signature = signature_of(name)
        try:
            signature.bind(*range(positional), **dict.fromkeys(keywords))
        except TypeError as error:
            pytest.fail(f"{name}{signature}: {error}")


@pytest.mark.parametrize(
    "name", ["pylibcugraph.SGGraph.__init__", "pylibcugraph.louvain", "rmm.mr.PoolMemoryResource.__init__"]
)
def test_a_wrong_keyword_would_not_bind(name):
    with pytest.raises(TypeError, match="unexpected keyword"):
        signature_of(name).bind_partial(seed=1)


@pytest.mark.parametrize("backend", ["cugraph", "cuda"])
def test_the_back_end_imports_and_fails_in_our_words_without_a_gpu(backend):
    program = f"from tests.standins.jobs import small_job, start; start('{backend}', small_job())"
    environment = os.environ | {"CUDA_VISIBLE_DEVICES": ""}
    root = Path(__file__).parents[2]
    failed = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, env=environment, cwd=root
    )
    assert re.search(
        "GpucertError: the GPU failed with .*cudaError(InsufficientDriver|NoDevice)", failed.stderr
    )


@pytest.mark.parametrize("backend", ["cugraph", "cuda"])
def test_a_driver_that_the_libraries_cannot_use_fails_the_trial(monkeypatch, backend):
    if driver.find_driver():
        pytest.skip("this machine has a real driver")
    machine.reset()
    monkeypatch.setattr(driver, "_load", libcuda.load)
    found = obstacle(backend)
    assert found.kind == "not working"
    assert "cudaErrorInsufficientDriver" in found.cause


def test_importing_the_cugraph_back_end_points_cupy_at_rmm():
    import cupy
    from rmm.allocators.cupy import rmm_cupy_allocator

    backend = importlib.import_module("gpucert.backends.cugraph")
    assert cupy.cuda.get_allocator() is rmm_cupy_allocator
    assert backend.implementation(Detector("louvain")).startswith("cuGraph 26.10")


def test_cuda_keeps_cupys_cache_after_that_import(monkeypatch):
    import cudf  # noqa: F401
    import cupy
    from rmm import mr

    memory, outside = importlib.import_module("gpucert.backends.gpu.memory"), cupy.cuda.get_allocator()
    monkeypatch.setattr(mr, "get_current_device_resource", mr.CudaMemoryResource)  # or it asks the device
    with memory.cached_allocations():
        assert cupy.cuda.get_allocator() == cupy.get_default_memory_pool().malloc != outside
    assert cupy.cuda.get_allocator() is outside


def test_the_real_time_out_is_recognised():
    from cupy_backends.cuda.api import runtime

    engine = importlib.import_module("gpucert.backends.gpu.engine")
    assert engine._TIMED_OUT.search(str(runtime.CUDARuntimeError(702)))
    assert engine._TIMED_OUT.search("[702] CUDA_ERROR_LAUNCH_TIMEOUT")


def test_cupy_scales_weights_without_narrowing_them():
    import cupy

    assert "di->d" in cupy.ldexp.types
    assert "d->d" in set(cupy.ceil.types) & set(cupy.rint.types)


def test_the_real_out_of_memory_error_is_recognised():
    import cupy
    from cupy_backends.cuda.api import runtime

    is_out_of_memory = importlib.import_module("gpucert.backends.gpu.memory").is_out_of_memory
    assert is_out_of_memory(cupy.cuda.memory.OutOfMemoryError(512, 0))
    assert is_out_of_memory(runtime.CUDARuntimeError(2))  # cudaErrorMemoryAllocation
    assert not is_out_of_memory(runtime.CUDARuntimeError(700))  # cudaErrorIllegalAddress


def test_the_drivers_constants_and_calls_are_nvidias(device):
    from cuda.bindings import driver as real

    assert (driver._NO_DEVICE, driver._STUB_LIBRARY, driver._CAPABILITY_MAJOR, driver._CAPABILITY_MINOR) == (
        real.CUresult.CUDA_ERROR_NO_DEVICE,
        real.CUresult.CUDA_ERROR_STUB_LIBRARY,
        real.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR,
        real.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR,
    )
    assert real.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_KERNEL_EXEC_TIMEOUT == driver._WATCHDOG
    for name, call in vars(libcuda.load()).items():
        inputs = inspect.signature(getattr(real, name.removesuffix("_v2"))).parameters
        assert len(inputs) == len(inspect.signature(call).parameters), name
