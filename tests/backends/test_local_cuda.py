"""`--scheduler local-cuda`, with real Dask workers on the stand-in GPUs."""

import sys

import pytest

import gpucert
from gpucert.errors import GpucertError, InputError
from tests.standins.jobs import KARATE

pytest.importorskip("distributed")


@pytest.mark.parametrize(("backend", "detector"), [("cuda", "warm-louvain"), ("cugraph", "louvain")])
def test_two_gpus_count_what_one_does(device, backend, detector):
    device.gpus = 2
    settings = {**KARATE, "samples": 90, "backend": backend, "detector": detector}
    spread = gpucert.certify(**settings, scheduler="local-cuda")
    assert device.call_counts["dask_cuda.LocalCUDACluster"] == 1
    assert (spread.backend, spread.results) == (backend, gpucert.certify(**settings).results)


@pytest.mark.parametrize("settings", [{"backend": "cpu"}, {"detector": "tests.user_detectors:components"}])
def test_a_run_that_leaves_the_gpus_idle_says_so(device, settings):
    with pytest.warns(gpucert.GpucertWarning, match="one thread for each GPU, but this run is on the CPU"):
        gpucert.certify(**KARATE, samples=60, scheduler="local-cuda", **settings)


def test_more_workers_than_gpus_are_refused(device):
    with pytest.raises(InputError, match="jobs can be at most 1 here, not 3"):
        gpucert.certify(**KARATE, scheduler="local-cuda", jobs=3)


def test_without_a_gpu_the_cause_is_given(device):
    device.gpus = 0
    with pytest.raises(GpucertError, match='"local-cuda" cannot run here: the NVIDIA driver sees no GPU'):
        gpucert.certify(**KARATE, scheduler="local-cuda")


def test_without_dask_cuda_the_extra_is_named(device):
    sys.modules["dask_cuda"] = None
    with pytest.raises(InputError, match="cu12 and cu13 extras"):
        gpucert.certify(**KARATE, scheduler="local-cuda")


def test_a_cluster_that_fails_to_start_is_explained(device):
    device.fail("dask_cuda.LocalCUDACluster", OSError("NVML Shared Library Not Found"))
    with pytest.raises(GpucertError, match="could not start its workers: OSError: NVML"):
        gpucert.certify(**KARATE, scheduler="local-cuda")
