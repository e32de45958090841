"""What a run leaves of the device, and how it fills it."""

import pytest

import gpucert
from tests.standins.jobs import KARATE, small_job, start

BACKENDS = ["cuda", "cugraph"]


@pytest.mark.parametrize("backend", BACKENDS)
def test_a_finished_run_holds_no_device_memory(device, backend):
    gpucert.certify(**KARATE, samples=40, backend=backend)
    assert device.taken == 0


@pytest.mark.parametrize("backend", BACKENDS)
def test_nor_does_a_dask_worker_that_lives_on(device, backend):
    pytest.importorskip("distributed")
    from gpucert.runs.connect import connect

    with connect("local-cuda", None) as client:
        gpucert.certify(**KARATE, samples=40, backend=backend, scheduler=client)
        assert device.taken == 0


@pytest.mark.parametrize("backend", BACKENDS)
def test_a_kept_traceback_holds_no_batch(device, backend):
    engine = start(backend, small_job())
    inputs = device.used
    device.fail("cupy.cuda.runtime.deviceSynchronize", RuntimeError("cudaErrorIllegalAddress"))
    with pytest.raises(gpucert.GpucertError) as kept:
        engine.count(range(20))
    assert kept.tb is not None
    assert not device.pools
    assert device.used < inputs + 2000  # the running total alone


@pytest.mark.parametrize("scheduler", [None, "local-cuda"])
def test_every_launch_but_the_last_is_full(device, scheduler):
    if scheduler:
        pytest.importorskip("distributed")
    full = start("cuda", small_job()).preferred_batch()
    gpucert.certify(**KARATE, samples=2 * full + 5, backend="cuda", scheduler=scheduler)
    launches = [size for size in device.launches if size != 3]  # without those that try the device
    assert sorted(launches) == [5, full, full]
