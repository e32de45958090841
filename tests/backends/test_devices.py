"""Which back end is chosen, and what is said when a GPU cannot be used."""

import subprocess
import sys

import numpy as np
import pytest

from gpucert.backends.choice import choose
from gpucert.backends.devices import obstacle, plain_obstacle
from gpucert.core.detector import Detector
from gpucert.errors import GpucertError, InputError

LOUVAIN = Detector("louvain")
OLD_DRIVER = RuntimeError("cudaErrorInsufficientDriver: CUDA driver version is insufficient")
FAULTS = {
    "library": (lambda _: sys.modules.update(cupy=None), "no library", r"\(no cupy\).*\[cu13\]"),
    "driver": (lambda device: setattr(device, "has_driver", False), "no driver", "no NVIDIA driver.*--gpus"),
    "stub": (lambda device: setattr(device, "init_error", 34), "no driver", "no NVIDIA driver"),
    "device": (lambda device: setattr(device, "gpus", 0), "no device", "sees no GPU.*CUDA_VISIBLE_DEVICES"),
    "mismatch": (lambda device: setattr(device, "init_error", 803), "not working", "error 803.*reboot"),
    "old": (lambda device: device.fail("cupy.asarray", OLD_DRIVER), "not working", "InsufficientDriver"),
    "full": (lambda device: setattr(device, "capacity", 0), "not working", "Out of memory.*free memory"),
}


@pytest.mark.parametrize("backend", ["cugraph", "cuda"])
@pytest.mark.parametrize("fault", FAULTS)
def test_a_back_end_that_was_asked_for_fails_with_cause_and_remedy(device, backend, fault):
    cause, kind, words = FAULTS[fault]
    cause(device)
    assert obstacle(backend).kind == kind
    cause(device)
    with pytest.raises(
        GpucertError, match=f'the {backend} back end cannot run here: .*{words}.*backend="cpu"'
    ):
        choose(backend, LOUVAIN)


def test_a_device_that_answers_wrongly_does_not_work(device):
    device.detector = lambda adjacency, _: np.zeros(adjacency.shape[0], int)
    assert "wrong communities" in obstacle("cugraph").cause


@pytest.mark.parametrize(
    ("version", "advice"), [(11080, "update it"), (12040, "[cu12]"), (13000, "[cu13]"), (14000, "cu13")]
)
def test_the_advice_fits_the_drivers_version(device, version, advice):
    device.cuda_version, sys.modules["cudf"] = version, None
    assert advice in obstacle("cugraph").remedy


@pytest.mark.parametrize(
    ("capability", "advice"),
    [((7, 0), "[cu12]"), ((7, 5), "cu13"), ((12, 0), "cu13"), ((6, 1), "needs 7.0")],
)
def test_the_advice_fits_the_gpu_too(device, capability, advice):
    device.capability, sys.modules["cudf"] = capability, None
    assert advice in obstacle("cugraph").remedy


@pytest.mark.parametrize(("version", "is_refused"), [("0.22.2", True), ("0.30.4", False), ("1.0.0", False)])
def test_cuda_refuses_a_compiler_older_than_it_was_checked_on(device, monkeypatch, version, is_refused):
    monkeypatch.setattr("importlib.metadata.version", lambda name: version)
    found = plain_obstacle("cuda")
    assert bool(found and f"numba-cuda {version} is older" in found.cause) == is_refused
    assert plain_obstacle("cugraph") is None


def test_cuda_needs_no_cugraph_and_is_the_cpus_function(device):
    sys.modules.update(cudf=None, pylibcugraph=None, rmm=None)
    assert choose("cuda", LOUVAIN).implementation == choose("cpu", LOUVAIN).implementation


@pytest.mark.parametrize(("backend", "detector"), [("cugraph", "warm-louvain"), ("cuda", "igraph-leiden")])
def test_a_pair_that_does_not_exist_is_refused_with_those_that_do(backend, detector):
    with pytest.raises(
        InputError, match="cuda runs louvain, warm-louvain, leiden; cugraph runs louvain, leiden"
    ):
        choose(backend, Detector(detector))


def test_without_a_gpu_no_heavy_library_is_imported(monkeypatch):
    monkeypatch.setenv("CUDA_VISIBLE_DEVICES", "")
    program = (
        "import sys; from gpucert.backends.devices import obstacle; "
        "assert obstacle('cugraph') and obstacle('cuda'); print(*sys.modules)"
    )
    imported = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True)
    assert not {"cupy", "cudf", "rmm", "pylibcugraph", "numba"} & set(imported.stdout.split())
