"""Sampling DBLP on one thread, on two, on two Dask workers, and with a checkpoint."""

import tempfile
import time
from collections import defaultdict
from contextlib import ExitStack
from pathlib import Path
from unittest import mock

import numpy as np

from bench.common import hardware, markdown, real_graph, victim_pairs
from gpucert.api.planning import method_for
from gpucert.api.settings import Settings
from gpucert.runs.checkpoint import Checkpoint

SAMPLES = {"louvain": 80, "warm-louvain": 10_000, "leiden": 40}
ROUNDS = 4


def measure(detector: str, folder: Path) -> list[str]:
    graph, samples = real_graph("DBLP"), SAMPLES[detector]
    ways = {
        "one": {"jobs": 1},
        "two": {"jobs": 2},
        "dask": {"jobs": 2, "scheduler": "local"},
        "saving": {"jobs": 2, "checkpoint": folder / detector},
    }
    seconds, in_saves, save = defaultdict(list), [], Checkpoint.save

    def timed_save(checkpoint: Checkpoint) -> None:
        started = time.perf_counter()
        save(checkpoint)
        in_saves.append(time.perf_counter() - started)

    with ExitStack() as stack:
        runs, start_up = {}, {}
        for way, extra in ways.items():
            started = time.perf_counter()
            method = method_for(
                graph, Settings(random_attackers=100, detector=detector, backend="cpu", **extra)
            )
            runs[way] = run = stack.enter_context(method.start({}))
            run.load(method.job(victim_pairs(graph, 27_000), run.seed))
            run.count(range(8))  # every worker prepares the job
            start_up[way] = time.perf_counter() - started
        stack.enter_context(mock.patch.object(Checkpoint, "save", timed_save))
        for first in range(samples, samples * (ROUNDS + 1), samples):
            for way in np.roll(list(runs), first // samples):  # so that none always follows the same one
                started = time.perf_counter()
                runs[way].count(range(first, first + samples))
                seconds[way].append(time.perf_counter() - started)
    rate = {way: samples / np.median(took) for way, took in seconds.items()}
    return [
        detector,
        f"{rate['two']:,.1f}",
        f"{rate['two'] / rate['one']:.2f}x",
        f"{rate['dask'] / rate['two']:.2f}",
        f"{start_up['dask'] - start_up['two']:.1f} s",
        f"{rate['saving'] / rate['two']:.2f}",
        f"{sum(in_saves) / sum(seconds['saving']):.2%}",
    ]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        rows = [measure(detector, Path(folder)) for detector in SAMPLES]
    header = [
        "Detector",
        "Samples/s, two threads",
        "Over one thread",
        "Dask / threads",
        "Dask's extra start-up",
    ]
    print(f"{hardware()}\n")
    print(markdown([*header, "Checkpointed / plain", "Time in saves"], rows))


if __name__ == "__main__":
    main()
