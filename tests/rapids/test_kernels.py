"""Every kernel through NVIDIA's compilers. With -s, these tests print each one's registers."""

import importlib
import re

import numpy as np
import pytest

from tests.rapids.offline import OnHost, assembled, compiled
from tests.standins.fixture import standing_in
from tests.standins.jobs import GRAPHS, small_job, start, wavers

DETECTORS = ["louvain", "warm-louvain", "leiden"]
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


@pytest.mark.parametrize("major", [8, 9])
@pytest.mark.parametrize("detector", DETECTORS)
def test_louvain_compiles_to_a_cubin_that_allocates_nothing(detector, major):
    kernels = importlib.import_module("gpucert.backends.cuda.kernels")
    assert list(kernels.KERNELS) == DETECTORS
    ptx, cubin, report = assembled(compiled(detector), (major, 0))
    assert cubin.startswith(ELF)
    assert f"sm_{major}0" in report
    assert not re.search(r"\.extern|malloc|NRT_|\balloca\.", ptx)
    assert resources(f"{detector}, sm_{major}0", report) <= kernels.REGISTERS_PER_THREAD


@pytest.mark.parametrize("detector", DETECTORS)
def test_the_devices_build_of_louvain_counts_as_the_cpus_does(detector):
    on_host, samples = OnHost(compiled(detector)), range(70)
    threats = ["among", "touching", "pairs", *["anywhere"] * (detector != "warm-louvain")]
    with standing_in():
        importlib.import_module("gpucert.backends.cuda.kernels").KERNELS[detector] = on_host
        for job in (small_job(graph, threat, detector=detector) for graph in GRAPHS for threat in threats):
            engine, cpu = start("cuda", job), start("cpu", job)
            np.testing.assert_array_equal(engine.count(samples), cpu.count(samples))
            np.testing.assert_array_equal(engine.cluster(job.clean), cpu.cluster(job.clean))
            assert wavers(cpu.count(samples), samples)


@pytest.mark.parametrize("detector", DETECTORS)
def test_the_devices_build_labels_dblp_as_the_cpus_does(shared, detector):
    """Here gains pass 32 bits, so a narrower type anywhere would show."""
    from gpucert import read_graph
    from gpucert.api.planning import method_for
    from gpucert.api.settings import Settings
    from gpucert.core.sets import NodeSets
    from gpucert.sampling.cpu import Sampler

    graph = read_graph(shared / "data" / "com-dblp.ungraph.txt.gz")
    settings = Settings(random_attackers=100, detector=detector, resolution=1.001)
    job, on_host = method_for(graph, settings).job(NodeSets.of([(0, 1)]), seed=1), OnHost(compiled(detector))
    with standing_in():
        importlib.import_module("gpucert.backends.cuda.kernels").KERNELS[detector] = on_host
        noisy = Sampler(job).draw(0)
        np.testing.assert_array_equal(start("cuda", job).cluster(noisy), start("cpu", job).cluster(noisy))
