"""Real Dask clusters of two worker processes, on loopback."""

import ipaddress
import json
import os
import signal
import socket
import sys
import time
import warnings
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

import gpucert
from gpucert.backends import cpu
from gpucert.core.detector import REVISION
from gpucert.core.running import Running
from gpucert.runs import connect, run
from gpucert.runs.trial import Workload
from tests import user_detectors
from tests.graphs import ATTACKERS, KARATE, VICTIMS, job_of, planted
from tests.standins.jobs import in_parts

dask = pytest.importorskip("dask")
pytest.importorskip("distributed")


@pytest.fixture(scope="module")
def cluster():
    with connect.connect("local", 2) as client:
        yield client


@pytest.fixture
def client(cluster):
    cluster.wait_for_workers(2, timeout=120)
    return cluster


def certify(**settings):
    defaults = {"attackers": ATTACKERS, "samples": 600, "seed": 1, "backend": "cpu"}
    return gpucert.certify(KARATE, VICTIMS, **defaults | settings)


def tasks_known(dask_scheduler):
    return len(dask_scheduler.tasks)


@pytest.mark.parametrize("detector", ["louvain", "warm-louvain", lambda adjacency: adjacency.indptr[1:] % 2])
def test_a_cluster_gives_the_certificate_of_a_local_run(client, detector):
    assert certify(detector=detector, scheduler=client) == certify(detector=detector)
    assert client.status == "running"
    plugins = client.run(lambda dask_worker: [name for name in dask_worker.plugins if "gpucert" in name])
    assert list(plugins.values()) == [[], []]


def test_an_address_works_from_the_command_line(client, cli, certify_flags):
    outcome = cli(
        *certify_flags, "--samples", 600, "--seed", 1, "--scheduler", client.scheduler.address, "--json"
    )
    assert [row["together_count"] for row in json.loads(outcome.out)["results"]] == [
        row.together_count for row in certify().results
    ]


def test_a_job_is_prepared_once_per_worker(client):
    def count_starts():
        cpu.starts, cpu.real_start = [], cpu.start
        cpu.start = lambda job: cpu.starts.append(1) or cpu.real_start(job)

    def stop_counting():
        cpu.start = cpu.real_start
        return len(cpu.starts)

    client.run(count_starts)
    certify(scheduler=client, batch_size=10, detector=user_detectors.slow_parity)
    assert list(client.run(stop_counting).values()) == [1, 1]


def test_the_input_is_not_sent_to_the_workers_a_second_time(client):
    graph = planted(groups=2, size=150, inside=0.9)  # whose attackable edges take 160 kB
    with (
        dask.config.set({"distributed.admin.large-graph-warning-threshold": "50kB"}),
        warnings.catch_warnings(),
    ):
        warnings.filterwarnings("error", "Sending large graph")
        gpucert.certify(graph, [(0, 1)], anywhere=True, samples=60, backend="cpu", scheduler=client)


def test_no_more_local_workers_start_than_there_are_parts(monkeypatch):
    def noting(scheduler, workers):
        raise InterruptedError(workers)

    monkeypatch.setattr(run, "usable_cores", lambda: 64)
    monkeypatch.setattr("gpucert.runs.cluster.connect", noting)
    job = in_parts(job_of(KARATE, anywhere=True), 5)
    started = run.start_run(job.detector, Running(scheduler="local"), 1, {}, lambda seed: Workload(job, 5))
    with pytest.raises(InterruptedError, match=r"^5$"), started:
        pass


def test_a_killed_workers_samples_are_counted_exactly_once(client):
    settings = {"samples": 1500, "batch_size": 20}
    victim, pid = next(iter(client.run(os.getpid).items()))
    finished_before = client.run(lambda dask_worker: dask_worker.state.executed_count)[victim]
    with ThreadPoolExecutor() as pool:
        running = pool.submit(certify, scheduler=client, detector=user_detectors.slow_parity, **settings)
        while client.run(lambda dask_worker: dask_worker.state.executed_count)[victim] < finished_before + 6:
            assert not running.done(), running.result()
            assert client.run_on_scheduler(tasks_known) <= 12  # 4 in flight, and some on their way out
            time.sleep(0.01)
        os.kill(pid, signal.SIGKILL)
        assert not running.done()
        results = running.result().results
    assert results == certify(detector=user_detectors.degree_parity, **settings).results


def test_workers_with_different_implementations_are_refused(client):
    def pretend(implementation):
        cpu.kernel_implementation = lambda detector: implementation

    odd_one = [next(iter(client.nthreads()))]
    client.run(pretend, "gpucert, revision 0", workers=odd_one)
    try:
        with pytest.raises(gpucert.GpucertError, match=r"not all run the same detector.*revision 0"):
            certify(scheduler=client)
    finally:
        client.run(pretend, f"gpucert, revision {REVISION}", workers=odd_one)


def test_workers_that_hold_an_older_version_of_a_users_detector_are_refused(client, monkeypatch):
    assert certify(scheduler=client, detector=user_detectors.spread) == certify(
        detector=user_detectors.spread
    )
    monkeypatch.setattr(user_detectors, "SPREAD", 3)
    with pytest.raises(gpucert.GpucertError, match="another version of the detector"):
        certify(scheduler=client, detector=user_detectors.spread)


def test_a_worker_that_joins_later_is_checked_too():
    from gpucert.backends.engine import Backend
    from gpucert.runs.remote import Resident

    resident = Resident(job_of(KARATE, attackers=ATTACKERS), Backend("cpu", "gpucert, revision 0"))
    resident.setup(worker=None)
    with pytest.raises(gpucert.GpucertError, match="but the run uses gpucert, revision 0"), resident.ready():
        pass


def test_a_detector_that_raises_on_a_worker_fails_the_run(client):
    with pytest.raises(gpucert.GpucertError, match="raised ZeroDivisionError"):
        certify(scheduler=client, detector=user_detectors.broken)


def test_a_detector_that_kills_its_workers_fails_the_run():
    impatient = dask.config.set({"distributed.scheduler.allowed-failures": 0})
    with impatient, pytest.raises(gpucert.GpucertError, match="KilledWorker"):
        certify(scheduler="local", jobs=1, detector=user_detectors.fatal)


def test_our_own_cluster_listens_on_loopback_only_and_has_no_dashboard(client):
    processes = [psutil.Process(pid) for pid in (os.getpid(), *client.run(os.getpid).values())]
    listening = [
        one.laddr.ip for process in processes for one in process.net_connections() if one.status == "LISTEN"
    ]
    assert len(listening) >= 3
    assert all(ipaddress.ip_address(address).is_loopback for address in listening)
    routes = client.run_on_scheduler(lambda dask_scheduler: len(dask_scheduler.http_application.applications))
    assert routes == 0


def test_scheduler_local_runs_quietly_in_a_real_process(certify_flags, spawn):
    process = spawn(
        *certify_flags, "--samples", 600, "--seed", 1, "--scheduler", "local", "--jobs", 2, "--json"
    )
    out, err = process.communicate()
    assert process.returncode == 0
    assert [line for line in err.splitlines() if not line.startswith("warning: ")] == []  # ours, on the noise
    assert json.loads(out)["results"][0]["together_count"] == certify().results[0].together_count


def test_a_scheduler_that_is_not_there_is_named(monkeypatch):
    monkeypatch.setattr(connect, "CONNECT_SECONDS", 0.2)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))  # ours, and not listening
        with pytest.raises(gpucert.GpucertError, match="cannot reach a Dask scheduler"):
            certify(scheduler=f"tcp://127.0.0.1:{unused.getsockname()[1]}")


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(gpucert.InputError, match="dask extra"):
        certify(scheduler="local")
