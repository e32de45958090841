"""The device's build of each detector on the host, 32 lanes in step, against the CPU's build."""

import functools
import importlib
import sys
from contextlib import contextmanager
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from gpucert import read_graph
from gpucert.api.planning import method_for
from gpucert.api.settings import Settings
from gpucert.core.sets import NodeSets
from gpucert.errors import GpucertError
from gpucert.sampling.cpu import Sampler
from tests.rapids.lockstep import SCHEDULES, LaneError, Lockstep
from tests.rapids.offline import DETECTORS, compiled
from tests.standins.fixture import standing_in
from tests.standins.jobs import GRAPHS, THREATS, in_parts, small_job, start, wavers, weighted

every_detector = pytest.mark.parametrize("detector", DETECTORS)
with_and_without_weights = pytest.mark.parametrize("has_weights", [False, True])


@functools.cache
def _lockstep(detector, has_weights):
    return Lockstep(compiled(detector, has_weights))


@contextmanager
def in_step(detector, has_weights=False):
    """The cuda back end, launching on the host's warp."""
    warp = _lockstep(detector, has_weights)
    warp.schedule, warp.dropped, warp.architecture = "shuffled", None, 800
    with standing_in():
        importlib.import_module("gpucert.backends.cuda.kernels").KERNELS[detector] = warp
        yield warp


def job_on(graph, detector, has_weights=False, victims=((0, 1),), **settings):
    job = method_for(read_graph(graph), Settings(detector=detector, **settings)).job(
        NodeSets.of(victims), seed=1
    )
    return weighted(job) if has_weights else job


def small_jobs(detector, has_weights, graphs=GRAPHS):
    for graph in graphs:
        for threat, settings in THREATS.items():
            if detector != "warm-louvain" or "anywhere" not in settings:
                job = small_job(graph, threat, detector=detector)
                yield weighted(job) if has_weights else job


def assert_labels_as_the_cpus(job, samples):
    engine, cpu = start("cuda", job), start("cpu", job)
    for sample in samples:
        np.testing.assert_array_equal(engine.communities(sample), cpu.communities(sample))


@every_detector
@with_and_without_weights
def test_labels_and_counts_are_the_cpus_under_every_threat_and_schedule(detector, has_weights):
    with in_step(detector, has_weights) as warp:
        for job in small_jobs(detector, has_weights):
            for sample, warp.schedule in enumerate(SCHEDULES):
                assert_labels_as_the_cpus(job, [sample])
            engine, cpu, samples = start("cuda", job), start("cpu", job), range(6)
            np.testing.assert_array_equal(engine.count(samples), cpu.count(samples))
            assert wavers(cpu.count(samples), samples)
            np.testing.assert_array_equal(engine.cluster(job.clean[:0]), cpu.cluster(job.clean[:0]))


@every_detector
@with_and_without_weights
def test_the_parts_of_a_vote_get_the_cpus_labels(detector, has_weights):
    job = small_job("planted", random_attackers=40, detector=detector)
    with in_step(detector, has_weights):
        assert_labels_as_the_cpus(in_parts(weighted(job) if has_weights else job, 3), range(3))


@every_detector
def test_a_device_without_redux_gets_the_cpus_labels(detector):
    with in_step(detector) as warp:
        warp.architecture = 750
        for job in small_jobs(detector, False):
            assert_labels_as_the_cpus(job, range(2))


@every_detector
@pytest.mark.parametrize("resolution", [0.501, 30.001])
def test_gains_on_either_side_of_32_bits_get_the_cpus_labels(detector, resolution):
    """Gains are scaled by 1,000 here. They pass 2**31 at the low resolution, and -2**31 at the high one."""
    graph = nx.planted_partition_graph(3, 110, 0.8, 0.1, seed=1)
    with in_step(detector):
        assert_labels_as_the_cpus(job_on(graph, detector, random_attackers=20, resolution=resolution), [0])


@pytest.mark.parametrize("detector", ["louvain", "warm-louvain"])
def test_revision_1_gets_the_cpus_labels(detector):
    with in_step(detector):
        for job in small_jobs(detector, False):
            assert_labels_as_the_cpus(replace(job, detector=replace(job.detector, revision=1)), range(2))


@every_detector
@with_and_without_weights
def test_hubs_of_more_than_32_and_1024_neighbours_get_the_cpus_labels(detector, has_weights):
    """Node 0 is a hub of the fixed graph, and node 1 of the noise. The others end at a turn's edge."""
    graph = nx.connected_caveman_graph(370, 3)
    for hub, degree in (0, 1100), (3, 31), (6, 32), (9, 33), (12, 64), (15, 65):
        graph.add_edges_from((hub, other) for other in range(1109, 1109 - degree + graph.degree[hub], -1))
    job = job_on(graph, detector, has_weights, attackers=[1, 500], reach="all", p_add=0.95, p_del=0.01)
    assert np.bincount(job.fixed.edges.ravel()).max() > 1024
    assert len(Sampler(job).draw(0)) > 2 * 1024
    with in_step(detector, has_weights):
        assert_labels_as_the_cpus(job, [0])


@every_detector
def test_extreme_weights_get_the_cpus_labels(detector):
    job = weighted(small_job("planted", detector=detector), (5e-324, 1e-9, 0.1, 3.0, 1e12, 1.7e308))
    with in_step(detector, True):
        assert_labels_as_the_cpus(job, range(3))


@every_detector
@with_and_without_weights
def test_a_sample_that_outgrows_its_room_stays_inside_it_and_is_redone(monkeypatch, detector, has_weights):
    job = small_job("planted", detector=detector)
    with in_step(detector, has_weights):
        clusterer = importlib.import_module("gpucert.backends.cuda.clusterer")
        monkeypatch.setattr(clusterer, "likely_entries", lambda *_: 1)
        assert_labels_as_the_cpus(weighted(job) if has_weights else job, range(2))


def test_leaving_out_any_one_sync_is_noticed(monkeypatch):
    """The first workspaces are too small, since a sample that gives up has syncs of its own."""

    def is_noticed(warp, sync, jobs):
        warp.dropped = sync
        try:
            for job in jobs:
                engine = start("cuda", job)
                for sample in range(2):  # the second finds what the first left in the slab
                    engine.count(range(sample, sample + 1))
        except GpucertError as error:
            return isinstance(error.__cause__, LaneError)
        return False

    syncs, noticed = set(), set()
    for detector in DETECTORS:
        crowded = job_on(nx.planted_partition_graph(3, 30, 0.7, 0.2, seed=1), detector, random_attackers=30)
        jobs = [*small_jobs(detector, False, ["planted"]), crowded]  # some nodes take more than one turn
        with in_step(detector) as warp:
            monkeypatch.setattr(
                sys.modules["gpucert.backends.cuda.clusterer"], "likely_entries", lambda *_: 1
            )
            assert not is_noticed(warp, None, jobs)
            syncs |= warp.syncs.keys()
            noticed |= {sync for sync in warp.syncs.keys() - noticed if is_noticed(warp, sync, jobs)}
    assert len(syncs) > 10
    assert noticed == syncs, sorted(syncs - noticed)


@pytest.mark.parametrize(
    ("file", "detector"),
    [*(("email-Eu-core.txt", each) for each in DETECTORS), ("com-dblp.ungraph.txt.gz", "warm-louvain")],
)
def test_real_graphs_get_the_cpus_labels(shared, file, detector):
    """At this resolution gains pass 32 bits, so a narrower type anywhere would show."""
    job = job_on(shared / "data" / file, detector, random_attackers=100, resolution=1.001)
    with in_step(detector):
        assert_labels_as_the_cpus(job, [0])


def test_a_graph_that_is_visited_in_blocks_gets_the_cpus_labels():
    """Above 500,000 nodes with neighbours. Those that are left in twos make it quick."""
    edges = np.concatenate([GRAPHS["planted"].edges, np.arange(1000, 501_000).reshape(-1, 2)])
    with in_step("louvain"):
        assert_labels_as_the_cpus(job_on(edges, "louvain", attackers=range(20)), [0])
