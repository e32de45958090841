"""The cugraph back end's real code, over the stand-ins."""

import dataclasses
import importlib
import json
import logging

import networkx as nx
import numpy as np
import pytest

import gpucert
from gpucert.core.detector import Detector
from gpucert.core.job import Noisy
from gpucert.core.noise import Noise
from gpucert.core.shuffle import shuffled
from gpucert.errors import GpucertError, InputError
from gpucert.sampling.cpu import Sampler
from tests.standins import rmm
from tests.standins.arrays import OutOfMemoryError
from tests.standins.jobs import GRAPHS, KARATE, THREATS, small_job, start, wavers
from tests.standins.sweeps import sweeping_louvain

pytestmark = pytest.mark.usefixtures("device")

SAMPLES = range(3, 23)


def cpu_counts(job, samples):
    """The CPU back end's counts for the detector inside the stand-in, under the same vertex numbers."""
    number = shuffled(job.fixed.node_count, job.detector.seed, "vertices")
    order = np.argsort(number)

    def common(adjacency):
        if adjacency.nnz == 0:
            return order
        return sweeping_louvain(adjacency[order][:, order], job.detector.resolution)[number]

    return start("cpu", dataclasses.replace(job, detector=Detector("common", function=common))).count(samples)


@pytest.mark.parametrize("threat", THREATS)
@pytest.mark.parametrize("graph", GRAPHS)
def test_counts_equal_the_cpus_under_a_common_detector(graph, threat):
    job = small_job(graph, threat)
    counts = start("cugraph", job).count(SAMPLES)
    np.testing.assert_array_equal(counts, cpu_counts(job, SAMPLES), strict=True)
    assert wavers(counts, SAMPLES)


@pytest.mark.parametrize("detector", ["louvain", "leiden"])
def test_the_detectors_settings_reach_cugraph(device, detector):
    job = small_job(detector=detector, resolution=1.7, detector_seed=2**64 - 1)
    counts = start("cugraph", job).count(SAMPLES)
    np.testing.assert_array_equal(counts, cpu_counts(job, SAMPLES))
    assert device.call_counts[f"pylibcugraph.{detector}"] == len(SAMPLES)
    assert not np.array_equal(counts, start("cugraph", small_job(detector=detector)).count(SAMPLES))


def test_the_batch_follows_free_memory_and_changes_no_count(device):
    job, batches = small_job("planted", "anywhere"), []
    for device.capacity in 130_000, 160_000, 10**9:
        device.call_counts.clear()
        np.testing.assert_array_equal(start("cugraph", job).count(SAMPLES), cpu_counts(job, SAMPLES))
        batches.append(device.call_counts["cupy.RawKernel.__call__"] // 2)
    assert batches[0] > batches[1] > batches[2] == 1


@pytest.mark.parametrize(
    ("call", "error", "after"),
    [
        ("cupy.empty", OutOfMemoryError("Out of memory allocating 512 bytes"), 0),
        ("cudf.concat", MemoryError("std::bad_alloc"), 7),
        ("pylibcugraph.SGGraph.__init__", RuntimeError("CUGRAPH_UNKNOWN_ERROR std::bad_alloc"), 19),
        ("pylibcugraph.louvain", RuntimeError("CUGRAPH_UNKNOWN_ERROR out_of_memory: RMM failure"), 7),
        ("cupy.RawKernel.__call__", RuntimeError("CUDA_ERROR_OUT_OF_MEMORY"), 1),
        ("cupy.cumsum", RuntimeError("cudaErrorMemoryAllocation: out of memory"), 5),
    ],
)
def test_out_of_memory_halves_the_batch_and_redoes_its_samples(device, caplog, call, error, after):
    job = small_job()
    engine = start("cugraph", job)
    device.fail(call, error, after=after)
    with caplog.at_level(logging.INFO, "gpucert"):
        np.testing.assert_array_equal(engine.count(SAMPLES), cpu_counts(job, SAMPLES))
    assert caplog.messages == ["The GPU ran out of memory. Going on with batches of 10."]


def test_a_sample_that_does_not_fit_fails_the_run(device):
    engine = start("cugraph", small_job())
    device.hidden = device.capacity - device.used - 2000
    with pytest.raises(GpucertError, match=r"not even one noisy graph fits.*--backend cpu"):
        engine.count(SAMPLES)


def test_any_other_failure_is_explained_and_not_retried(device):
    engine = start("cugraph", small_job())
    device.fail("pylibcugraph.louvain", RuntimeError("cudaErrorIllegalAddress"), after=2)
    with pytest.raises(GpucertError, match=r"(?s)cudaErrorIllegalAddress.*gpucert doctor"):
        engine.count(SAMPLES)
    assert device.call_counts["pylibcugraph.louvain"] == 3


def test_a_node_that_cugraph_leaves_out_is_not_guessed(device):
    device.detector = lambda adjacency, _: np.zeros(adjacency.shape[0] - 1, int)
    with pytest.raises(GpucertError, match="labelled 33 of 34 nodes"):
        start("cugraph", small_job()).count(SAMPLES)


def test_a_graph_beyond_int32_is_refused(monkeypatch):
    monkeypatch.setattr(importlib.import_module("gpucert.backends.cugraph.clusterer"), "_MOST_ENTRIES", 100)
    with pytest.raises(InputError, match="too large for cuGraph"):
        start("cugraph", small_job()).count(SAMPLES)


@pytest.mark.parametrize("threat", THREATS)
def test_the_edge_list_does_not_reveal_the_clean_state(device, threat):
    job = small_job(threat=threat)
    start("cugraph", job).count(range(1))
    # The sample as an input of its own, without noise: all of its edges are kept, and none is added.
    noiseless = dataclasses.replace(job, clean=Sampler(job).draw(0), draw=Noisy(Noise(0, 0), 0))
    start("cugraph", noiseless).count(range(1))
    np.testing.assert_array_equal(*device.graphs)


def test_samples_without_edges_never_reach_cugraph(device):
    job = small_job(threat="deletions", p_del=0.99)
    np.testing.assert_array_equal(start("cugraph", job).count(SAMPLES), cpu_counts(job, SAMPLES))
    assert 0 < len(device.graphs) < len(SAMPLES)


def test_labels_come_back_in_node_order_with_isolated_nodes_alone():
    job = small_job("tree and loners", "pairs")
    engine = start("cugraph", job)
    labels = engine.cluster(Sampler(job).draw(0))
    np.testing.assert_array_equal(job.victims.together(labels), engine.count(range(1)))
    assert np.bincount(labels)[labels[-2:]].tolist() == [1, 1]


def test_the_graph_goes_up_once_and_only_counts_come_down(device):
    job = small_job()
    engine = start("cugraph", job)
    device.uploads.clear()
    engine.count(SAMPLES)
    assert device.uploads == []
    assert device.downloads == [len(SAMPLES) + 1, len(job.victims)]  # of edges, then of verdicts
    assert device.call_counts["pylibcugraph.ResourceHandle.__init__"] == 1


def test_one_pool_is_set_up_once(device):
    start("cugraph", small_job())
    start("cugraph", small_job())
    assert isinstance(device.resource, rmm.PoolMemoryResource)
    assert isinstance(device.resource.upstream, rmm.CudaMemoryResource)


@pytest.mark.parametrize("resource", [object(), rmm.PoolMemoryResource(None, 0)])
def test_the_callers_memory_resource_is_left_alone(device, resource):
    device.resource = resource
    start("cugraph", small_job()).count(range(1))
    assert device.resource is resource


def test_auto_certifies_on_cugraph_and_says_so(cli, tmp_path):
    nx.write_edgelist(GRAPHS["karate"], tmp_path / "club.txt", data=False)
    flags = "--set", "0,1", "--random-attackers", 5, "--samples", 60, "--json"
    outcome = cli("certify", tmp_path / "club.txt", *flags)
    certificate = json.loads(outcome.out)
    assert "Using the cugraph back end: a GPU works here." in outcome.err
    assert (certificate["backend"], certificate["detector"]["implementation"]) == (
        "cugraph",
        "cuGraph 26.10.00",
    )


def test_the_batch_size_flag_changes_no_result():
    runs = [
        gpucert.certify(**KARATE, samples=40, backend="cugraph", batch_size=size) for size in (1, 7, None)
    ]
    assert runs[0].results == runs[1].results == runs[2].results


def test_a_cpu_checkpoint_is_refused(tmp_path):
    settings = {**KARATE, "samples": 40, "checkpoint": tmp_path / "run"}
    gpucert.certify(**settings, backend="cpu")
    with pytest.raises(InputError, match=r"implementation.*cuGraph 26\.10"):
        gpucert.certify(**settings, backend="cugraph")
