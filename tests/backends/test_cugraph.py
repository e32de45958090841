"""The cugraph back end's real code, over the stand-ins."""

import dataclasses
import importlib
import json
import logging

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gpucert
from gpucert.backends.choice import choose
from gpucert.core.detector import Detector
from gpucert.core.draws import Noisy
from gpucert.core.graph import Graph
from gpucert.core.noise import Noise
from gpucert.core.shuffle import keyed, shuffled
from gpucert.errors import GpucertError, InputError
from gpucert.sampling.cpu import Sampler
from tests.graphs import as_groups, job_of, small_graphs, threats
from tests.standins import pylibcugraph, rmm
from tests.standins.arrays import OutOfMemoryError, allocate
from tests.standins.jobs import GRAPHS, KARATE, THREATS, in_parts, small_job, start, wavers, weighted
from tests.standins.sweeps import sweeping_louvain

pytestmark = pytest.mark.usefixtures("device")

SAMPLES = range(3, 23)


def cpu_counts(job, samples):
    """The CPU back end's counts for the detector inside the stand-in, under the same vertex numbers."""
    order = np.argsort(keyed(job.fixed.digests, job.detector.seed, "vertices"))
    if job.detector.revision == 1:
        order = np.argsort(shuffled(job.fixed.node_count, job.detector.seed, "vertices"))

    def common(adjacency):
        labels = -1 - np.arange(len(order))
        shown = order if job.detector.revision == 1 else order[np.diff(adjacency.indptr)[order] > 0]
        if adjacency.nnz:
            labels[shown] = sweeping_louvain(adjacency[shown][:, shown], job.detector.resolution)
        return labels

    return start("cpu", dataclasses.replace(job, detector=Detector("common", function=common))).count(samples)


@pytest.mark.parametrize("threat", THREATS)
@pytest.mark.parametrize("graph", GRAPHS)
def test_counts_equal_the_cpus_under_a_common_detector(graph, threat):
    job = small_job(graph, threat)
    counts = start("cugraph", job).count(SAMPLES)
    np.testing.assert_array_equal(counts, cpu_counts(job, SAMPLES), strict=True)
    assert wavers(counts, SAMPLES)


@pytest.mark.parametrize("threat", THREATS)
def test_revision_1_shows_cugraph_every_node_in_its_old_order(threat):
    job = small_job("tree and loners", threat)
    old = dataclasses.replace(job, detector=job.detector.as_recorded("cuGraph 26.10.00"))
    counts = start("cugraph", old).count(SAMPLES)
    np.testing.assert_array_equal(counts, cpu_counts(old, SAMPLES))
    assert not np.array_equal(counts, start("cugraph", job).count(SAMPLES))
    assert choose("cugraph", old.detector).implementation == "cuGraph 26.10.00"


@given(data=st.data(), loners=st.sets(st.sampled_from(["-4", "3.5", "77", "1000", "a", "zz"]), min_size=1))
def test_cugraph_cannot_tell_whether_there_are_isolated_nodes(device, data, loners):
    def noting(adjacency, resolution):
        shown.append(adjacency.toarray())
        return sweeping_louvain(adjacency, resolution)

    def named_groups(graph):
        job = job_of(graph, **threat)
        groups = as_groups(start("cugraph", job).cluster(job.clean))
        return {frozenset(graph.names[node] for node in group) for group in groups}

    device.detector, shown, graph = noting, [], data.draw(small_graphs())
    threat, larger = data.draw(threats(graph)), Graph.build([*graph.names, *loners], *graph.edges.T)
    assert named_groups(larger) == named_groups(graph) | {frozenset([name]) for name in loners}
    np.testing.assert_equal(shown[:1], shown[1:])


@pytest.mark.parametrize("threat", THREATS)
@pytest.mark.parametrize("weigh", [lambda job: job, weighted], ids=["unweighted", "weighted"])
def test_parts_are_clustered_as_on_the_cpu_without_another_upload(device, threat, weigh):
    job, parts = in_parts(weigh(small_job("planted", threat)), 5), range(5)
    engine = start("cugraph", job)
    device.uploads.clear()
    counts = engine.count(parts)
    np.testing.assert_array_equal(counts, cpu_counts(job, parts))
    np.testing.assert_array_equal(counts, sum(job.victims.together(engine.communities(t)) for t in parts))
    assert wavers(counts, parts)
    assert device.uploads == []


@pytest.mark.parametrize("threat", THREATS)
def test_weighted_counts_equal_the_cpus_under_a_common_detector(threat):
    job = small_job("planted", threat)
    counts = start("cugraph", weighted(job)).count(SAMPLES)
    np.testing.assert_array_equal(counts, cpu_counts(weighted(job), SAMPLES))
    assert not np.array_equal(counts, start("cugraph", job).count(SAMPLES))


ANY_WEIGHT = st.floats(min_value=0, exclude_min=True, allow_infinity=False)


@given(palette=st.lists(ANY_WEIGHT, min_size=1, max_size=4), threat=st.sampled_from(list(THREATS)))
def test_weights_of_any_range_become_whole_numbers_in_proportion(device, palette, threat):
    job = weighted(small_job(threat=threat), palette)
    start("cugraph", job).cluster(job.clean)
    given_weights = np.sort(np.repeat(np.concatenate([job.fixed.weights, job.weights]), 2))
    weights = np.sort(device.graphs[-1][2])
    assert (weights == np.rint(weights)).all()
    assert 2**50 < weights.sum() < 2**53
    np.testing.assert_allclose(weights, given_weights / given_weights[-1] * weights[-1], rtol=0, atol=1)


def test_the_scale_of_a_graphs_weights_owes_nothing_to_the_input_or_the_batch(device):
    job = in_parts(weighted(small_job(threat="anywhere")), 3)
    heavier = dataclasses.replace(job, weights=np.where(job.draw.of_edge == 1, job.weights, 1e300))
    bare = importlib.import_module("gpucert.backends.cugraph")  # which takes the parts as one batch, once
    bare.start(job).communities(1)
    bare.start(heavier).count(range(3))
    np.testing.assert_array_equal(device.graphs[0], device.graphs[2])


def test_a_state_may_be_given_weights_of_its_own():
    job = weighted(small_job(threat="anywhere"))
    other = dataclasses.replace(job, weights=job.weights[::-1])
    engine = start("cugraph", job)
    groups = as_groups(engine.cluster(job.clean, other.weights))
    assert groups == as_groups(start("cugraph", other).cluster(job.clean))
    assert groups != as_groups(engine.cluster(job.clean))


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
    with pytest.raises(GpucertError, match=r'not even one noisy graph fits.*backend="cpu"'):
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


def test_a_cluster_number_beyond_the_vertices_is_not_wrapped_around(monkeypatch):
    def louvain(graph, **_):
        vertices = np.arange(graph.adjacency.shape[0], dtype=np.int32)
        return allocate(vertices), allocate(vertices + 1), 0.0

    monkeypatch.setattr(pylibcugraph, "louvain", louvain)
    with pytest.raises(GpucertError, match="more clusters than there are nodes"):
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
    assert [size for size in device.downloads if size > 1] == [len(SAMPLES) + 1, len(job.victims)]
    assert device.call_counts["pylibcugraph.ResourceHandle.__init__"] == 1


def test_cugraph_allocates_from_a_pool_that_goes_with_the_batch(device):
    def noting_the_resource(adjacency, resolution):
        kinds.add((type(device.resource), type(device.resource.upstream)))
        return sweeping_louvain(adjacency, resolution)

    device.detector, kinds, job = noting_the_resource, set(), small_job()
    engine = start("cugraph", job)
    engine.count(SAMPLES)
    engine.cluster(job.clean)
    assert kinds == {(rmm.PoolMemoryResource, rmm.CudaMemoryResource)}
    assert isinstance(device.resource, rmm.CudaMemoryResource)
    assert not device.pools


@pytest.mark.parametrize("resource", [object(), rmm.PoolMemoryResource(None, 0)])
def test_the_callers_memory_resource_is_left_alone(device, resource):
    device.resource = resource
    start("cugraph", small_job()).count(range(1))
    assert device.resource is resource


def test_a_certificate_names_cugraph(cli, tmp_path):
    nx.write_edgelist(GRAPHS["karate"], tmp_path / "club.txt", data=False)
    flags = "--set", "0,1", "--random-attackers", 5, "--samples", 60, "--backend", "cugraph", "--json"
    outcome = cli("certify", tmp_path / "club.txt", *flags)
    certificate = json.loads(outcome.out)
    assert (certificate["backend"], certificate["detector"]["implementation"]) == (
        "cugraph",
        "cuGraph 26.10.00, revision 2",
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
