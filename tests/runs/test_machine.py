"""How many samples run at once, and which jobs are refused for their size."""

import threading
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from gpucert.backends.choice import choose
from gpucert.core.draws import Parts
from gpucert.core.running import Running
from gpucert.errors import InputError
from gpucert.runs import machine
from gpucert.runs.loaded import Loaded
from gpucert.runs.questions import Counts
from gpucert.runs.ranges import answer_ranges
from gpucert.runs.workers import Threads
from tests.graphs import job_of, planted
from tests.standins.jobs import in_parts, weighted

JOB = job_of(planted(groups=2, size=100, inside=0.9), anywhere=True)


@pytest.fixture
def memory(monkeypatch):
    return lambda free: monkeypatch.setattr(machine, "usable_memory", lambda: free)


def test_a_containers_limits_count_less_what_the_process_holds(monkeypatch, tmp_path):
    process = SimpleNamespace(memory_info=lambda: SimpleNamespace(rss=96))
    monkeypatch.setattr(machine.psutil, "Process", lambda: process)
    monkeypatch.setattr("gpucert.core.machine._CGROUP", tmp_path)
    monkeypatch.setattr(machine.os, "sched_getaffinity", lambda _: range(64), raising=False)
    (tmp_path / "cpu.max").write_text("max 100000\n")
    assert machine.usable_cores() == 64
    (tmp_path / "cpu.max").write_text("250000 100000\n")
    (tmp_path / "memory.max").write_text("4096\n")
    assert (machine.usable_cores(), machine.usable_memory()) == (3, 4000)


def test_the_largest_part_and_the_weights_decide_how_many_fit(memory):
    memory(10**7)
    even = in_parts(JOB, 5)
    lopsided = replace(JOB, draw=Parts(5, np.zeros(len(JOB.clean), np.int16)))
    assert machine.samples_that_fit(even) > 4 * machine.samples_that_fit(lopsided)
    assert machine.samples_that_fit(weighted(even)) == machine.samples_that_fit(even) // 2


def test_a_job_whose_parts_fit_but_whose_input_does_not_is_refused_at_the_start(memory):
    memory(60_000)
    with pytest.raises(InputError, match="also clusters the whole input"):
        machine.samples_that_fit(in_parts(JOB, 101))
    with pytest.raises(InputError, match=r"the largest graph to cluster has .* GB are free\.$"):
        machine.samples_that_fit(in_parts(JOB, 3))


def test_the_hosts_memory_does_not_limit_a_gpu(memory, device):
    memory(0)
    assert Loaded(in_parts(JOB, 3), choose("cugraph", JOB.detector)).most_at_once == 1


def test_each_of_a_few_parts_gets_a_thread_and_none_outlives_them():
    def waiting_for_the_others(adjacency):
        if threading.current_thread() not in {threading.main_thread(), *used}:  # each is asked several times
            used.add(threading.current_thread())
            all_started.wait(timeout=60)
        return adjacency.indptr[1:] % 2

    all_started, used = threading.Barrier(5), set()
    job = in_parts(job_of(planted(), anywhere=True, detector=waiting_for_the_others), 5)
    workers = Threads(Running(jobs=8))
    workers.load(job, choose("cpu", job.detector))
    assert [len(part) for part, _ in answer_ranges(workers, Counts(), [range(5)], None)] == [1] * 5
    workers.call(Loaded.cluster, job.clean, None)
    assert [thread.is_alive() for thread in used] == [False] * 5
