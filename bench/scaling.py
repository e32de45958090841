"""How a from-scratch sample and peak memory grow from a million edges to ten million."""

import tempfile
import time
from pathlib import Path

import numpy as np

from bench.common import hardware, markdown, measure_python, paper_job, planted_graph
from gpucert import read_graph
from gpucert.backends import cpu

EDGES = (1_000_000, 10_000_000)
EDGES_PER_NODE, COMMUNITY_SIZE = 5, 100
ROUNDS = 5


def main() -> None:
    engines, peaks, sizes = [], [], []
    with tempfile.TemporaryDirectory() as folder:
        for edges in EDGES:
            nodes, path = edges // EDGES_PER_NODE, Path(folder, "edges.txt")
            graph = planted_graph(nodes, int(edges * 1.05), nodes // COMMUNITY_SIZE)[0]
            np.savetxt(
                path, graph.edges[np.random.default_rng(0).permutation(len(graph.edges))[:edges]], "%d"
            )
            graph = read_graph(path)
            engines.append(cpu.start(paper_job(graph)))
            engines[-1].count(range(1))
            sizes.append([f"{len(graph.edges):,}", f"{graph.node_count:,}"])
            flags = (
                f"--set {','.join(graph.names[:2])} --random-attackers 100 --samples 4 --jobs 2 --backend cpu"
            )
            peaks.append(measure_python("-m", "gpucert", "certify", path, *flags.split()).peak_megabytes)
    took = np.zeros((ROUNDS, len(EDGES)))
    for sample, which in np.ndindex(took.shape):
        started = time.process_time()
        engines[which].count(range(sample, sample + 1))
        took[sample, which] = time.process_time() - started
    seconds = np.median(took, axis=0)
    rows = [
        [*size, f"{second:.2f}", f"{peak:,.0f}"]
        for size, second, peak in zip(sizes, seconds, peaks, strict=True)
    ]
    rows.append(["Growth", "", f"{seconds[1] / seconds[0]:.1f}x", f"{peaks[1] / peaks[0]:.1f}x"])
    print(f"{hardware()}\n")
    print(markdown(["Edges", "Nodes", "Seconds per sample", "Peak MB of the command"], rows))


if __name__ == "__main__":
    main()
