import contextlib
import dataclasses
import json
import logging
import re

import numpy as np
import pytest

import gpucert
from bench.common import modularity, paper_job, planted_graph
from gpucert.backends.selftest import masks_equal_the_cpus, self_test
from gpucert.runs import selection
from gpucert.sampling.cpu import Sampler
from tests.standins.jobs import GRAPHS, KARATE, THREATS, in_parts, small_job, start, weighted

pytestmark = pytest.mark.gpu

BACKENDS = ["cugraph", "cuda"]
KERNELS = ["louvain", "warm-louvain"]


@pytest.fixture(scope="module")
def larger():
    return planted_graph(20_000, 200_000, 50)[0]


def test_masks_equal_the_cpus(require):
    require("cuda")
    assert masks_equal_the_cpus()


@pytest.mark.parametrize("backend", BACKENDS)
def test_the_self_test_passes(require, backend):
    require(backend)
    assert [check for check in self_test(backend) if not check.passed] == []


def test_the_doctor_finds_every_back_end_usable(require, cli):
    for backend in BACKENDS:
        require(backend)
    outcome = cli("doctor", "--json")
    assert all(each["usable"] for each in json.loads(outcome.out)["backends"].values())


@pytest.mark.parametrize("threat", THREATS)
@pytest.mark.parametrize("graph", GRAPHS)
def test_cuda_counts_equal_the_cpus_with_more_samples_than_workspaces(require, graph, threat):
    require("cuda")
    for detector in KERNELS[: 1 if "anywhere" in THREATS[threat] else 2]:
        job = small_job(graph, threat, detector=detector)
        engine = start("cuda", job)
        samples = range(2 * engine.preferred_batch() + 7)
        np.testing.assert_array_equal(engine.count(samples), start("cpu", job).count(samples))


@pytest.mark.parametrize("detector", KERNELS)
def test_cuda_shrinks_its_batch_when_memory_is_taken_away(require, larger, detector):
    require("cuda")
    import cupy

    job = paper_job(larger, detector=detector)
    engine = start("cuda", job)
    samples = range(engine.preferred_batch())
    taken = []
    with contextlib.suppress(MemoryError):
        while True:
            taken.append(cupy.empty(2**26, np.int8))
    del taken[-1]  # which leaves room for a few workspaces
    counts = engine.count(samples)
    taken.clear()
    assert engine.preferred_batch() < len(samples)
    np.testing.assert_array_equal(counts, start("cpu", job).count(samples))


@pytest.mark.parametrize("detector", ["louvain", "leiden"])
def test_cugraph_finds_communities_nearly_as_good_as_the_cpus(require, larger, detector):
    require("cugraph")
    job = paper_job(larger, detector=detector)
    cpu = start("cpu", paper_job(larger)).cluster(job.clean)
    # cuGraph's own tests accept 0.82 of the CPU's modularity.
    found = start("cugraph", job).cluster(job.clean)
    assert modularity(larger.edges, found) > 0.82 * modularity(larger.edges, cpu)


@pytest.mark.parametrize("threat", THREATS)
def test_cugraph_counts_depend_on_the_noisy_graphs_alone(require, threat):
    require("cugraph")
    job = small_job("tree and loners", threat)
    other = start("cugraph", dataclasses.replace(job, clean=job.clean[:0]))
    verdicts = [job.victims.together(other.cluster(Sampler(job).draw(sample))) for sample in range(20)]
    np.testing.assert_array_equal(start("cugraph", job).count(range(20)), np.sum(verdicts, axis=0))


@pytest.mark.parametrize("backend", BACKENDS)
def test_weighted_parts_of_a_larger_graph_repeat_and_equal_those_drawn_on_the_host(require, larger, backend):
    require(backend)
    job = in_parts(weighted(paper_job(larger, anywhere=True), palette=(1e-9, 0.1, 1 / 3, 7e5)), 3)
    engine, host = start(backend, job), Sampler(job)
    verdicts = [job.victims.together(engine.cluster(host.draw(part))) for part in range(3)]
    for _ in range(5):
        np.testing.assert_array_equal(engine.count(range(3)), np.sum(verdicts, axis=0))


@pytest.mark.parametrize("backend", BACKENDS)
def test_a_run_gives_its_memory_back(require, larger, backend):
    require(backend)
    import cupy

    def free_after(graph):
        gpucert.certify(graph, [(0, 1)], random_attackers=12, samples=200, backend=backend)
        return cupy.cuda.runtime.memGetInfo()[0]

    before = free_after(GRAPHS["karate"])  # with the context and the kernels in place
    assert free_after(larger) > before - 2**25


def test_auto_times_every_back_end_and_certifies_what_its_choice_does(require, larger, monkeypatch, caplog):
    for backend in BACKENDS:
        require(backend)
    monkeypatch.setattr(selection, "_LONG_SECONDS", 0)
    settings = {"random_attackers": 100, "samples": 300, "jobs": 2, "seed": 1}
    with caplog.at_level(logging.INFO, "gpucert"):
        chosen = gpucert.certify(larger, [(0, 1)], **settings)
    assert re.search(r"a second: cpu \S+, cuda \S+, cugraph", caplog.text)
    assert "wrong" not in caplog.text
    assert chosen == gpucert.certify(larger, [(0, 1)], backend=chosen.backend, **settings)


def test_cugraph_is_spared_samples_without_edges(require):
    require("cugraph")
    assert not start("cugraph", small_job(threat="deletions", p_del=1 - 1e-9)).count(range(3)).any()


@pytest.mark.parametrize("backend", BACKENDS)
def test_one_worker_for_each_gpu_counts_what_one_process_does(require, backend):
    require(backend)
    settings = {**KARATE, "samples": 300, "backend": backend}
    assert gpucert.certify(**settings, scheduler="local-cuda").results == gpucert.certify(**settings).results
