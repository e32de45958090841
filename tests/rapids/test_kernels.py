"""Every kernel through NVIDIA's compilers. With -s, these tests print each one's registers."""

import importlib
import re
from types import SimpleNamespace

import pytest

from tests.rapids.offline import DETECTORS, assembled, compiled

ELF = b"\x7fELF"


def resources(name, report):
    registers, stack = (
        int(re.search(each, report)[1]) for each in (r"(\d+) registers", r"(\d+) bytes stack")
    )
    print(f"\n{name}: {registers} registers, {stack} bytes of stack")
    return registers


@pytest.mark.parametrize("architecture", [75, 80, 90])
def test_the_sampler_compiles_with_nvrtc(architecture):
    from cupy.cuda import nvrtc

    kernel = importlib.import_module("gpucert.backends.gpu.sampler").KERNEL
    program = nvrtc.createProgram(kernel.code, "sampler.cu", [], [])
    nvrtc.compileProgram(program, [f"--gpu-architecture=sm_{architecture}", "--std=c++17", *kernel.options])
    assert nvrtc.getProgramLog(program) == ""
    assert nvrtc.getCUBIN(program).startswith(ELF)
    assert f".entry {kernel.name}(".encode() in nvrtc.getPTX(program)
    assert b".extern" not in nvrtc.getPTX(program)


@pytest.mark.parametrize("has_weights", [False, True])
@pytest.mark.parametrize("detector", DETECTORS)
def test_a_detector_compiles_to_cubins_that_allocate_nothing(detector, has_weights):
    kernels = importlib.import_module("gpucert.backends.cuda.kernels")
    assert list(kernels.KERNELS) == DETECTORS
    for architecture in 75, 80, 90, 120:
        ptx, cubin, report = assembled(compiled(detector, has_weights), divmod(architecture, 10))
        assert cubin.startswith(ELF)
        assert f"sm_{architecture}" in report
        assert not re.search(r"\.extern|malloc|NRT_|\balloca\.", ptx)
        assert "match.any.sync" in ptx
        assert ("redux.sync" in ptx) == (architecture >= 80 and not has_weights)
        name = f"{detector}{', weights' * has_weights}, sm_{architecture}"
        assert resources(name, report) <= kernels.REGISTERS_PER_THREAD


@pytest.mark.parametrize(("block_limit", "resident"), [(16, 16), (24, 24), (32, 24)])
def test_a_launch_keeps_within_the_registers_and_the_devices_block_limit(monkeypatch, block_limit, resident):
    from cupy.cuda import runtime

    attributes = {"MultiProcessorCount": 10, "MaxBlocksPerMultiprocessor": block_limit}
    assert all(hasattr(runtime, f"cudaDevAttr{name}") for name in attributes)  # CuPy's keys come from these
    monkeypatch.setattr("cupy.cuda.Device", lambda: SimpleNamespace(attributes=attributes))
    assert importlib.import_module("gpucert.backends.cuda.kernels").resident_samples() == 10 * resident
