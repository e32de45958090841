"""What the benchmarks share: graphs, the paper's job, measurement and tables."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from gpucert import read_graph
from gpucert.api.planning import method_for
from gpucert.api.settings import Settings
from gpucert.backends import cpu
from gpucert.backends.engine import Engine
from gpucert.core.arrays import Int32
from gpucert.core.graph import Graph
from gpucert.core.job import Job
from gpucert.read.ground_truth import read_ground_truth
from gpucert.studies.benchmark import machine
from gpucert.studies.consensus import modularity as modularity
from gpucert.studies.planted import planted_graph as planted_graph
from gpucert.studies.planted import victim_pairs

FILES = {
    "Email": "email-Eu-core.txt",
    "LastFM": "lastfm_asia_edges.csv",
    "Facebook pages": "facebook_pages_edges.csv",
    "DBLP": "com-dblp.ungraph.txt.gz",
    "ego-twitter": "ego-twitter.txt.gz",
}
LABELS = {"Email": "email-Eu-core-department-labels.txt", "LastFM": "lastfm_asia_target.csv"}


def data_file(name: str) -> Path:
    """A file in $GPUCERT_DATA/data, by its own name or by its key in `FILES`."""
    path = Path(os.environ.get("GPUCERT_DATA", "."), "data", FILES.get(name, name))
    if not path.exists():
        sys.exit(f"{path} is missing: set GPUCERT_DATA to the folder that holds data/.")
    return path


def real_graph(name: str) -> Graph:
    return read_graph(data_file(name))


def paper_job(graph: Graph, pairs: int = 1000, **settings: Any) -> Job:
    """The paper's threat and noise (100 random attackers, beta 0.7), unless `settings` says otherwise."""
    threat = {} if settings.get("anywhere") else {"random_attackers": 100}
    return method_for(graph, Settings(**threat | settings)).job(victim_pairs(graph, pairs), seed=1)


def engine_for(job: Job, seed: int) -> Engine:
    """The job on the CPU with this detector seed, which moves a sample's time by about a tenth."""
    return cpu.start(replace(job, detector=replace(job.detector, seed=seed)))


def seconds_per_sample(engine: Engine, least_seconds: float) -> float:
    """In CPU time, over at least that long."""
    engine.count(range(1))  # the first sample allocates the workspace
    samples, started = 0, time.process_time()
    while (elapsed := time.process_time() - started) < least_seconds:
        engine.count(range(samples, 2 * samples + 1))
        samples = 2 * samples + 1
    return elapsed / samples


def true_labels(name: str, graph: Graph) -> Int32:
    """Each node's ground-truth community."""
    labels = np.empty(graph.node_count, np.int32)
    for label, members in enumerate(read_ground_truth(data_file(LABELS[name]), graph)):
        labels[members] = label
    return labels


def labelled_pairs(labels: Int32, count: int, *, same: bool) -> list[list[int]]:
    """Random pairs of nodes from one ground-truth community, or from two."""
    pairs = np.random.default_rng(0).integers(len(labels), size=(100 * count, 2))
    return pairs[(pairs[:, 0] != pairs[:, 1]) & ((labels[pairs[:, 0]] == labels[pairs[:, 1]]) == same)][
        :count
    ].tolist()


class Usage(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_megabytes: float
    stdout: str


# A child inherits its parent's peak memory, so a small process in between starts it and reports on it.
_LAUNCHER = """
import os, subprocess, sys
_, status, usage = os.wait4(subprocess.Popen(sys.argv[2:]).pid, 0)
open(sys.argv[1], "w").write(f"{usage.ru_utime + usage.ru_stime} {usage.ru_maxrss}")
sys.exit(os.waitstatus_to_exitcode(status))
"""


def measure_python(*arguments: object) -> Usage:
    """Run Python with these arguments in a process of its own."""
    with tempfile.NamedTemporaryFile("r") as report:
        command = [sys.executable, "-c", _LAUNCHER, report.name, sys.executable, *map(str, arguments)]
        started = time.perf_counter()
        finished = subprocess.run(command, capture_output=True, text=True, check=False)
        seconds = time.perf_counter() - started
        if finished.returncode:
            sys.exit(finished.stderr)
        cpu_seconds, peak = map(float, report.read().split())
    return Usage(
        seconds, cpu_seconds, peak * (1 if sys.platform == "darwin" else 1024) / 1e6, finished.stdout
    )


def hardware() -> str:
    found, versions = machine()
    memory = found.memory_bytes / 2**30
    return f"{found.processor}, {found.cores} cores, {memory:.0f} GiB, Python {versions['python']}"


def markdown(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines) + "\n"
