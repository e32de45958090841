"""Time to load DBLP as a Graph, against pandas.read_csv on the same file.

python -m bench.loading --data FOLDER
"""

import argparse
import gzip
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from gpucert.io.graphs import read_graph
from gpucert.io.node_lists import read_victims

TARGET = 3.0
VICTIM_SETS = 150_000


def best_times(jobs, repeats):
    """Each job's least time. They take turns, so that a busy spell slows all of them alike."""
    times = [[] for _ in jobs]
    for _ in range(repeats):
        for job, own in zip(jobs, times, strict=True):
            start = time.perf_counter()
            job()
            own.append(time.perf_counter() - start)
    return [min(own) for own in times]


def compare(title, read, path, repeats):
    def peer():
        return pd.read_csv(path, sep="\t", header=None, comment="#")

    ours, theirs = best_times([lambda: read(path), peer], repeats)
    print(f"{title:<22} {ours:8.3f} s {theirs:8.3f} s {ours / theirs:7.2f}x")
    return ours / theirs


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--data", type=Path, required=True, help="the folder that holds data/")
    parser.add_argument("--repeats", type=int, default=7)
    arguments = parser.parse_args()
    packed = arguments.data / "data" / "com-dblp.ungraph.txt.gz"
    graph = read_graph(packed)
    print(f"DBLP: {graph.node_count:,} nodes, {len(graph.edges):,} edges; best of {arguments.repeats}")
    print(f"{'':<22} {'gpucert':>10} {'read_csv':>10} {'ratio':>8}")
    with tempfile.TemporaryDirectory() as folder:
        plain, victims = Path(folder, "dblp.txt"), Path(folder, "victims.txt")
        plain.write_bytes(gzip.decompress(packed.read_bytes()))
        random = np.random.default_rng(0)
        lines = plain.read_bytes().splitlines(keepends=True)
        shuffled = Path(folder, "shuffled.txt")
        shuffled.write_bytes(b"".join(lines[index] for index in random.permutation(len(lines))))
        del lines
        chosen = random.choice(graph.edges, VICTIM_SETS, replace=False)
        victims.write_text("".join(f"{graph.names[u]}\t{graph.names[v]}\n" for u, v in chosen.tolist()))
        ratios = [
            compare("graph, gzip", read_graph, packed, arguments.repeats),
            compare("graph, plain text", read_graph, plain, arguments.repeats),
        ]
        compare("graph, lines shuffled", read_graph, shuffled, arguments.repeats)
        compare(
            f"{VICTIM_SETS:,} victim sets", lambda path: read_victims(path, graph), victims, arguments.repeats
        )
    met = max(ratios) <= TARGET
    print(f"Target, the file as published in at most {TARGET:g}x: {'met' if met else 'missed'}")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
