"""The cuda back end's real launch code, in Numba's CUDA simulator."""

import dataclasses
import importlib
import logging

import numpy as np
import pytest

import gpucert
from gpucert.api.planning import method_for
from gpucert.api.settings import Settings
from gpucert.core.noise import Noise
from gpucert.core.sets import NodeSets
from gpucert.detectors.louvain.workspace import layout
from gpucert.errors import GpucertError
from gpucert.sampling.cpu import Sampler
from tests.standins.jobs import GRAPHS, KARATE, THREATS, small_job, start, wavers, weighted

pytestmark = pytest.mark.usefixtures("device")

SAMPLES = range(3, 78)
DETECTORS = ["louvain", "warm-louvain", "leiden"]
JOBS = [
    (detector, threat)
    for detector in DETECTORS
    for threat in THREATS
    if detector != "warm-louvain" or "anywhere" not in THREATS[threat]
]


def assert_counts_as_the_cpu(engine, job, samples=SAMPLES):
    counts = engine.count(samples)
    np.testing.assert_array_equal(counts, start("cpu", job).count(samples), strict=True)
    return counts


@pytest.mark.parametrize(("detector", "threat"), JOBS)
@pytest.mark.parametrize("graph", GRAPHS)
def test_counts_equal_the_cpus_with_more_samples_than_workspaces(device, graph, detector, threat):
    job = small_job(graph, threat, detector=detector)
    assert wavers(assert_counts_as_the_cpu(start("cuda", job), job), SAMPLES)
    assert device.launches == [32, 32, 11]


@pytest.mark.parametrize("detector", DETECTORS)
def test_counts_equal_the_cpus_with_weights(detector):
    job = weighted(small_job("planted", detector=detector))
    assert wavers(assert_counts_as_the_cpu(start("cuda", job), job), SAMPLES)


@pytest.mark.parametrize("detector", DETECTORS)
def test_labels_equal_the_cpus_whatever_the_clean_state(detector):
    job = small_job("planted", detector=detector, resolution=1.3, detector_seed=5)
    engine, cpu = start("cuda", dataclasses.replace(job, clean=job.clean[:0])), start("cpu", job)
    for noisy in [job.clean[:0], *map(Sampler(job).draw, range(5)), np.arange(job.fixed.pairs.size)]:
        np.testing.assert_array_equal(engine.cluster(noisy), cpu.cluster(noisy), strict=True)


@pytest.mark.parametrize("detector", DETECTORS)
def test_a_slab_has_room_for_every_sample_that_is_launched_in_it(device, detector):
    lengths = []

    def check(work):
        needed = layout(work.model, np.diff(work.starts).max())
        assert (np.diff(work.offsets) >= np.diff(needed)).all()
        assert work.slabs.shape[1] == work.offsets[-1]
        assert len(work.slabs) >= len(work.out) == len(work.starts) - 1
        lengths.append(work.offsets[-1])

    device.inspect_launch = check
    # Most samples have no noisy edge, so the first slabs have no room for one.
    job = small_job(detector=detector)
    job = dataclasses.replace(
        job, clean=job.clean[:0], draw=dataclasses.replace(job.draw, noise=Noise(0.003, 0.5))
    )
    engine = start("cuda", job)
    for sample in range(30):
        assert_counts_as_the_cpu(engine, job, range(sample, sample + 1))
    engine.cluster(np.arange(job.fixed.pairs.size))
    assert_counts_as_the_cpu(engine, job)
    assert len(set(lengths)) >= 3


@pytest.fixture
def cramped(monkeypatch):
    """The first workspaces have room for two entries."""
    clusterer = importlib.import_module("gpucert.backends.cuda.clusterer")
    monkeypatch.setattr(clusterer, "likely_entries", lambda *_: 2)


@pytest.mark.parametrize("detector", DETECTORS)
def test_a_batch_that_outgrows_its_workspaces_is_redone_and_later_ones_fit(device, cramped, detector):
    job = small_job("planted", detector=detector)
    engine = start("cuda", job)
    assert_counts_as_the_cpu(engine, job)
    assert len(device.launches) > 5
    device.launches.clear()
    assert_counts_as_the_cpu(engine, job)
    assert device.launches == [32, 32, 11]


def test_workspaces_that_grow_beyond_the_memory_shrink_the_batch(device, cramped):
    device.capacity, job = 200_000, small_job("planted")
    engine = start("cuda", job)
    first = engine.preferred_batch()
    assert_counts_as_the_cpu(engine, job)
    assert engine.preferred_batch() < first


def test_a_warm_sample_on_dblp_fits_in_8_mb(device, shared):
    graph = gpucert.read_graph(shared / "data" / "com-dblp.ungraph.txt.gz")
    settings = Settings(random_attackers=100, detector="warm-louvain")
    job = method_for(graph, settings).job(NodeSets.of_rows(graph.edges[::1000]), seed=1)
    sizes = []
    device.inspect_launch = lambda work: sizes.append(work.slabs[0].nbytes)
    assert_counts_as_the_cpu(start("cuda", job), job, range(32))
    assert len(sizes) == 1
    assert sizes[0] <= 8_000_000


def test_resident_samples_follow_free_memory_up_to_what_runs_at_once(device):
    job, batches = small_job(), []
    for device.capacity in 20_000, 100_000, 10**9:
        engine = start("cuda", job)
        batches.append(engine.preferred_batch())
        assert_counts_as_the_cpu(engine, job)
        del engine
    assert batches[0] < batches[1] < batches[2] == 16 * device.multiprocessors


def test_the_next_job_gets_the_memory_of_the_last(device):
    device.capacity = 100_000
    engine = start("cuda", small_job())
    engine.count(SAMPLES)
    first = engine.preferred_batch()
    engine = start("cuda", small_job())
    assert engine.preferred_batch() == first


@pytest.mark.parametrize("detector", DETECTORS)
def test_memory_that_is_taken_away_shrinks_the_batch(device, caplog, detector):
    job = small_job(detector=detector)
    engine = start("cuda", job)
    device.hidden = device.capacity - 40_000
    with caplog.at_level(logging.INFO, "gpucert"):
        assert_counts_as_the_cpu(engine, job)
    assert "batches of 16." in caplog.messages[0]
    assert engine.preferred_batch() == max(device.launches[-10:]) < 16


def test_a_launch_that_runs_out_of_memory_is_redone(device):
    job = small_job(detector="warm-louvain")
    device.fail("a Numba launch", RuntimeError("CUDA_ERROR_OUT_OF_MEMORY"), after=1)
    assert_counts_as_the_cpu(start("cuda", job), job)
    assert device.launches == [32, 16, 16, 11]


def test_a_workspace_that_does_not_fit_fails_the_run(device):
    engine = start("cuda", small_job())
    device.hidden = device.capacity - device.used - 3000
    with pytest.raises(GpucertError, match="not even one noisy graph fits"):
        engine.count(SAMPLES)


def test_workspaces_and_the_graph_stay_on_the_device(device):
    job = small_job(detector="warm-louvain")
    engine = start("cuda", job)
    engine.count(range(32))
    device.uploads.clear()
    device.downloads.clear()
    engine.count(range(32, 64))
    assert (device.uploads, device.downloads) == ([33], [33, 32, len(job.victims)])


@pytest.mark.parametrize("detector", DETECTORS)
def test_an_interrupted_cpu_run_resumes_on_the_device(device, monkeypatch, tmp_path, detector):
    from gpucert.backends.cpu import LouvainEngine

    settings = {**KARATE, "samples": 100, "detector": detector}
    whole, count = gpucert.certify(**settings, backend="cpu"), LouvainEngine.count

    def interrupted(self, samples):
        if samples.start >= 40:
            raise KeyboardInterrupt
        return count(self, samples)

    monkeypatch.setattr(LouvainEngine, "count", interrupted)
    with pytest.raises(KeyboardInterrupt):
        gpucert.certify(**settings, backend="cpu", jobs=1, batch_size=1, checkpoint=tmp_path / "run")
    resumed = gpucert.certify(**settings, backend="cuda", checkpoint=tmp_path / "run")
    assert (resumed.backend, resumed.detector, resumed.results) == ("cuda", whole.detector, whole.results)
    assert sum(device.launches[1:]) == 60  # after the trial run


def test_a_failed_kernel_fails_the_run(device):
    engine = start("cuda", small_job())
    device.status = 702
    with pytest.raises(GpucertError, match="the launch timed out"):
        engine.count(range(4))


def test_ctrl_c_during_a_launch_keeps_the_finished_samples(device, tmp_path):
    settings = {**KARATE, "samples": 100, "batch_size": 32}
    device.fail("cupy.cuda.runtime.streamQuery", KeyboardInterrupt(), after=6)  # in the fourth launch
    with pytest.raises(KeyboardInterrupt):
        gpucert.certify(**settings, backend="cuda", checkpoint=tmp_path / "run")
    finished = sum(device.launches[1:-1])
    device.launches.clear()
    resumed = gpucert.certify(**settings, backend="cuda", checkpoint=tmp_path / "run")
    assert resumed.results == gpucert.certify(**settings, backend="cpu").results
    assert sum(device.launches[1:]) == 100 - finished < 100
