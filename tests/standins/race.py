"""Back ends that really run, while a pretended clock charges what a test says."""

import logging
import math
from types import SimpleNamespace

import pytest

from gpucert.backends.engine import Backend
from gpucert.errors import GpucertError
from gpucert.runs import trial


@pytest.fixture
def race(device, monkeypatch, caplog):
    """`seconds` is the cost of one batch on each back end, and `faults` spoil their counts."""
    race = SimpleNamespace(seconds={"cpu": 1, "cuda": 900, "cugraph": 9}, faults={}, counted=[], now=0)
    start = Backend.start

    def metered(backend, job):
        engine, name = start(backend, job), backend.name

        def count(samples):
            race.now += race.seconds[name] * math.ceil(len(samples) / engine.preferred_batch())
            race.counted.append((name, job, samples))
            return race.faults.get(name, lambda counts: counts)(engine.count(samples))

        others = {task: getattr(engine, task) for task in ("cluster", "communities", "preferred_batch")}
        return SimpleNamespace(count=count, **others) if backend.implementation else engine

    monkeypatch.setattr(Backend, "start", metered)
    monkeypatch.setattr(trial, "perf_counter", lambda: race.now)
    caplog.set_level(logging.INFO, "gpucert")
    return race


def off_by_one_in_the_last(counts):
    counts[-1] += 1
    return counts


def failing(counts):
    raise GpucertError("the GPU failed with Xid 79\nRun `gpucert doctor`.")
