"""What the benchmarks share: graphs, the paper's job, measurement and tables."""

import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import psutil

from gpucert import read_graph
from gpucert.api.planning import method_for
from gpucert.api.settings import Settings
from gpucert.core.arrays import Int32
from gpucert.core.graph import Graph
from gpucert.core.job import Job
from gpucert.core.sets import NodeSets
from gpucert.read.ground_truth import read_ground_truth
from gpucert.runs.machine import usable_cores
from gpucert.studies.consensus import modularity as modularity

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


def planted_graph(nodes: int, edges: int, communities: int, seed: int = 0) -> tuple[Graph, Int32]:
    """Equal communities in shuffled order, with a fifth of about `edges` edges between them."""
    random = np.random.default_rng(seed)
    sources = random.integers(nodes, size=edges)
    size = nodes / communities
    inside = ((sources // size + random.random(edges)) * size).astype(np.int64) % nodes
    targets = np.where(random.random(edges) < 0.8, inside, random.integers(nodes, size=edges))
    number = random.permutation(nodes)
    labels = np.empty(nodes, np.int32)
    labels[number] = np.arange(nodes) // size
    return Graph.build(range(nodes), number[sources], number[targets]), labels


def victim_pairs(graph: Graph, count: int) -> NodeSets:
    """Edges of the graph, drawn at random."""
    return NodeSets.of_rows(graph.edges[np.random.default_rng(0).integers(len(graph.edges), size=count)])


def paper_job(graph: Graph, pairs: int = 1000, **settings: Any) -> Job:
    """The paper's threat and noise (100 random attackers, beta 0.7), unless `settings` says otherwise."""
    threat = {} if settings.get("anywhere") else {"random_attackers": 100}
    return method_for(graph, Settings(**threat | settings)).job(victim_pairs(graph, pairs), seed=1)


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
    processor = platform.processor() or platform.machine()
    if (listing := Path("/proc/cpuinfo")).exists():
        names = [line for line in listing.read_text().splitlines() if line.startswith("model name")]
        processor = names[0].partition(":")[2].strip() if names else processor
    memory = psutil.virtual_memory().total / 2**30
    return f"{processor}, {usable_cores()} cores, {memory:.0f} GiB, Python {platform.python_version()}"


def markdown(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines) + "\n"
