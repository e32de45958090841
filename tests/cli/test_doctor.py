import importlib
import json
from dataclasses import replace

import numpy as np
import pytest

from gpucert.backends.engine import OFFERS
from gpucert.sampling.stream import Stream
from tests.standins import cupy
from tests.standins.fixture import standing_in

# The masks on both back ends; six checks for each detector of cuda, and seven for cuGraph's two.
ALL_CHECKS = 2 + 6 * len(OFFERS["cuda"]) + 7


@pytest.fixture
def machine():
    with standing_in() as pretended:
        yield pretended


def gpu_module(name):
    return importlib.import_module(f"gpucert.backends.{name}")


def failed_checks(cli):
    outcome = cli("doctor", "--json")
    assert outcome.code == 1
    assert "Certify with --backend cpu" in outcome.err
    backends = json.loads(outcome.out)["backends"].items()
    return {
        (name, check["name"]) for name, each in backends for check in each["checks"] if not check["passed"]
    }


def test_without_a_gpu_it_says_so_and_succeeds(cli, machine):
    machine.has_driver = False
    outcome = cli("doctor")
    assert outcome.code == 0
    assert outcome.out.count("not usable: no NVIDIA driver is installed") == 2
    report = json.loads(cli("doctor", "--json").out)
    assert (report["driver"], report["devices"]) == (None, [])
    assert report["versions"]["numpy"] == np.__version__
    assert report["backends"]["cpu"]["usable"]
    assert report["backends"]["cuda"]["obstacle"]["kind"] == "no driver"


def test_on_a_gpu_it_lists_the_device_and_passes_the_self_test(cli, machine):
    outcome = cli("doctor")
    assert outcome.code == 0
    assert "runs CUDA 13.1" in outcome.out
    assert "Stand-in 0, 1 GiB, compute capability 8.6" in outcome.out
    assert "ok      warm-louvain: counts equal the CPU's" in outcome.out
    assert outcome.out.count("ok    ") == ALL_CHECKS
    assert "not usable" not in outcome.out


def test_a_gpu_that_does_not_work_is_a_failed_check(cli, machine):
    machine.init_error = 999
    outcome = cli("doctor")
    assert outcome.code == 1
    assert "CUDA error 999" in outcome.out
    assert "cuda and cugraph failed" in outcome.err


def test_it_catches_a_seed_cut_to_32_bits(cli, machine, monkeypatch):
    class Cut:
        @staticmethod
        def of(noise, seed, pairs):
            return Stream.of(noise, seed % 2**32, pairs)

    monkeypatch.setattr(gpu_module("gpu.sampler"), "Stream", Cut)
    assert failed_checks(cli) >= {
        ("cugraph", "masks equal the CPU's"),
        ("cugraph", "louvain: counts equal a host recount"),
        ("cuda", "warm-louvain: counts equal the CPU's"),
    }


def test_it_catches_a_vertex_order_taken_from_the_input(cli, machine, monkeypatch):
    backend = gpu_module("cugraph")
    start = backend.start
    monkeypatch.setattr(
        backend, "start", lambda job: start(replace(job, detector=replace(job.detector, seed=len(job.clean))))
    )
    assert failed_checks(cli) == {("cugraph", "louvain: labels do not depend on the clean state")}


def test_it_catches_a_detector_that_sees_isolated_nodes(cli, machine, monkeypatch):
    backend = gpu_module("cugraph")
    start = backend.start
    monkeypatch.setattr(
        backend, "start", lambda job: start(replace(job, detector=replace(job.detector, revision=1)))
    )
    assert failed_checks(cli) == {("cugraph", "louvain: labels do not depend on isolated nodes")}


def test_it_catches_weights_that_are_dropped(cli, machine, monkeypatch):
    def ones(parts):
        return [cupy.ones(len(part), np.float64) for part in parts]

    monkeypatch.setattr(gpu_module("cugraph.edge_lists"), "as_whole_numbers", ones)
    assert ("cugraph", "louvain: huge weights decide the communities") in failed_checks(cli)


def test_an_error_inside_a_check_is_reported_and_the_rest_still_run(cli, machine):
    machine.fail("pylibcugraph.leiden", RuntimeError("CUGRAPH_UNKNOWN_ERROR"))
    outcome = cli("doctor")
    assert outcome.code == 1
    assert "FAILED  leiden: a planted partition is recovered" in outcome.out
    assert "CUGRAPH_UNKNOWN_ERROR" in outcome.out
    assert outcome.out.count("ok    ") == ALL_CHECKS - 1
