"""Whole samples beside GVE-Louvain and GVE-Leiden (Sahu), on one core.

    python -m bench.gve PROGRAM [GRAPH ...]

PROGRAM is your build of GVE for one thread, from github.com/puzzlef/leiden-communities-openmp. It gets the
same noisy graphs, and reports the time of its clustering alone. That is wall time, so keep a core idle.
"""

import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import numpy as np

from bench.common import engine_for, hardware, markdown, modularity, paper_job, real_graph, seconds_per_sample
from gpucert.core.arrays import Int32
from gpucert.sampling.cpu import Sampler

GRAPHS = ("Email", "Facebook pages", "ego-twitter", "DBLP")
DETECTORS = ("louvain", "leiden")
_RESULT = re.compile(r"\{([\d.]+)ms,.* ([\d.]+) modularity.*\} (louvain|leiden)StaticOmp")


class Race(NamedTuple):
    seconds: float
    gve_seconds: float
    speed_up: float
    modularity: float
    gve_modularity: float


def run_gve(program: str, node_count: int, edges: Int32) -> dict[str, tuple[float, float]]:
    """The seconds and the modularity that it reports for each detector."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "graph.mtx")
        header = (
            f"%%MatrixMarket matrix coordinate pattern symmetric\n{node_count} {node_count} {len(edges)}\n"
        )
        path.write_text(header + "%d %d\n" * len(edges) % tuple((edges + 1).ravel().tolist()))
        printed = subprocess.check_output([program, path, "1", "0"], text=True)  # symmetric, without weights
    found = {name: (float(ms) / 1e3, float(score)) for ms, score, name in _RESULT.findall(printed)}
    if set(found) != set(DETECTORS):
        sys.exit(f"{program} did not print the results of GVE-Louvain and GVE-Leiden:\n{printed}")
    return found


def measure(program: str, name: str) -> dict[str, Race]:
    """Both take turns, one round per detector seed. Times and ratios are medians, and scores means."""
    graph = real_graph(name)
    jobs = {detector: paper_job(graph, detector=detector) for detector in DETECTORS}
    large, rounds = len(graph.edges) > 500_000, defaultdict(list)
    fixed, sampler = jobs["louvain"].fixed, Sampler(jobs["louvain"])
    for seed in range(5 if large else 15):
        noisy = sampler.draw(seed)
        edges = np.concatenate([fixed.edges, fixed.pairs.ends(noisy)])
        for detector, (gve_seconds, gve_score) in run_gve(program, graph.node_count, edges).items():
            engine = engine_for(jobs[detector], seed)
            seconds = seconds_per_sample(engine, 0.1 if large else 0.02)
            score = modularity(edges, engine.cluster(noisy))
            rounds[detector].append([seconds, gve_seconds, gve_seconds / seconds, score, gve_score])
    return {
        detector: Race(*np.median(rows, axis=0)[:3], *np.mean(rows, axis=0)[3:])
        for detector, rows in rounds.items()
    }


def table(races: dict[str, dict[str, Race]]) -> str:
    rows = []
    for detector in DETECTORS:
        for name, of_graph in races.items():
            ours, theirs, speed_up, *scores = of_graph[detector]
            times = (f"{seconds * 1e3:.{2 if seconds < 0.01 else 0}f}" for seconds in (ours, theirs))
            rows.append([f"`{detector}`", name, *times, f"{speed_up:.1f}x", *(f"{q:.4f}" for q in scores)])
    return markdown(
        ["Detector", "Graph", "ms", "GVE's ms", "Speed-up", "Modularity", "GVE's modularity"], rows
    )


def main(arguments: list[str]) -> None:
    if not arguments:
        sys.exit(__doc__)
    program, *names = arguments
    print(f"{hardware()}\n")
    print(table({name: measure(program, name) for name in names or GRAPHS}))


if __name__ == "__main__":
    main(sys.argv[1:])
