"""The real LocalCUDACluster with our options. Only its questions about the GPUs are answered for it."""

import os
from unittest import mock

import gpucert
from gpucert.backends import driver
from gpucert.runs.connect import connect
from tests.standins import libcuda
from tests.standins.jobs import KARATE
from tests.standins.machine import machine


def test_it_starts_one_worker_for_each_gpu_on_loopback_and_counts(monkeypatch):
    machine.reset()
    machine.gpus = 2
    monkeypatch.setattr(driver, "_load", libcuda.load)
    management = mock.Mock(**{"nvmlDeviceGetMemoryInfo.return_value.total": 2**34})
    monkeypatch.setattr("dask_cuda.utils.pynvml", management)
    environment = {"CUDA_VISIBLE_DEVICES": "0,1", "DASK_CUDA_TEST_DISABLE_DEVICE_SPECIFIC": "1"}
    settings = {**KARATE, "samples": 200, "backend": "cpu"}
    with mock.patch.dict(os.environ, environment), connect("local-cuda", None) as client:
        visible = client.run(os.getenv, "CUDA_VISIBLE_DEVICES")
        spread = gpucert.certify(**settings, scheduler=client)
    assert sorted(visible.values()) == ["0,1", "1,0"]
    assert all(address.startswith("tcp://127.0.0.1:") for address in visible)
    assert spread.results == gpucert.certify(**settings).results
