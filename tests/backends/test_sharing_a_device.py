"""A run on a GPU that also serves a display, a notebook's own data, or the host's memory."""

import importlib

import numpy as np
import pytest

import gpucert
from gpucert.runs.checkpoint import Checkpoint
from tests.standins import rmm
from tests.standins.jobs import KARATE, small_job, start


def test_after_a_time_out_the_error_says_to_restart_the_process(device):
    engine = start("cuda", small_job())
    device.status = 702
    with pytest.raises(gpucert.GpucertError, match=r"(?s)watchdog.*restart the process"):
        engine.count(range(4))


def test_an_interrupted_run_is_saved_before_anything_waits_for_the_launch(device, monkeypatch, tmp_path):
    events, save = [], Checkpoint.save
    monkeypatch.setattr(Checkpoint, "save", lambda self: (events.append("saved"), save(self)))
    device.inspect_launch = lambda work: events.clear()
    device.on_freeing = lambda: events.append("freed")
    monkeypatch.setattr("gpucert.runs.checkpoint.SAVE_EVERY_SECONDS", 3600)
    device.fail("cupy.cuda.runtime.streamQuery", KeyboardInterrupt(), after=6)  # in the fourth launch
    with pytest.raises(KeyboardInterrupt):
        gpucert.certify(**KARATE, samples=200, backend="cuda", checkpoint=tmp_path / "run")
    assert events[:2] == ["saved", "freed"]


@pytest.mark.parametrize("backend", ["cuda", "cugraph"])
def test_the_traceback_of_an_interrupted_run_holds_no_device_memory(device, backend):
    device.fail(
        "cupy.cuda.runtime.deviceSynchronize", KeyboardInterrupt(), after=6 if backend == "cugraph" else 1
    )
    with pytest.raises(KeyboardInterrupt) as kept:
        gpucert.certify(**KARATE, samples=40, backend=backend)
    assert "_gather" in [entry.name for entry in kept.traceback]
    assert device.taken == 0


def test_workspaces_that_grow_never_ask_for_more_than_is_free(device, monkeypatch):
    clusterer, job = importlib.import_module("gpucert.backends.cuda.clusterer"), small_job("planted")
    monkeypatch.setattr(clusterer, "likely_entries", lambda model, edges: 2)
    device.overcommits, device.multiprocessors, device.capacity = True, 100, 400_000
    engine = start("cuda", job)
    first = engine.preferred_batch()
    assert np.array_equal(engine.count(range(first)), start("cpu", job).count(range(first)))
    assert engine.preferred_batch() < first


@pytest.mark.parametrize("has_own_resource", [False, True])
def test_importing_cudf_does_not_take_cudas_cache_away(device, has_own_resource):
    device.allocator = rmm.rmm_cupy_allocator
    if has_own_resource:
        rmm.mr.set_current_device_resource(object())
    start("cuda", small_job()).count(range(40))
    assert (device.uncached > 0) == has_own_resource
    assert device.allocator is rmm.rmm_cupy_allocator


@pytest.mark.parametrize("backend", ["cuda", "cugraph"])
def test_a_finished_run_leaves_none_of_the_hosts_memory_locked(device, backend):
    gpucert.certify(**KARATE, samples=40, backend=backend)
    assert device.uploads
    assert device.pinned == 0
