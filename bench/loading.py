"""Loading DBLP as a Graph, beside pandas.read_csv on the same file."""

import gzip
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

from bench.common import data_file, hardware, markdown
from gpucert import read_graph
from gpucert.read.node_lists import read_victims

VICTIM_SETS = 150_000
ROUNDS = 15


def read_with_pandas(path: Path) -> object:
    return pd.read_csv(path, sep="\t", header=None, comment="#")


def compare(title: str, read: Callable[[Path], object], path: Path) -> list[str]:
    """Each reader's least time. They take turns, so that a busy spell slows both alike."""
    took = np.zeros((ROUNDS, 2))
    for turn, which in np.ndindex(took.shape):
        started = time.perf_counter()
        (read, read_with_pandas)[which](path)
        took[turn, which] = time.perf_counter() - started
    ours, theirs = took.min(axis=0)
    return [title, f"{ours:.3f}", f"{theirs:.3f}", f"{ours / theirs:.1f}x"]


def main() -> None:
    packed, random = data_file("DBLP"), np.random.default_rng(0)
    graph, lines = read_graph(packed), gzip.decompress(packed.read_bytes()).splitlines(keepends=True)
    mixed = [lines[index] for index in random.permutation(len(lines))]
    rows = [compare("DBLP, gzip", read_graph, packed)]
    with tempfile.TemporaryDirectory() as folder:
        for title, read, content in [
            ("DBLP, plain text", read_graph, lines),
            ("DBLP, lines shuffled", read_graph, mixed),
            ("DBLP, names as text", read_graph, [b"n" + line.replace(b"\t", b"\tn") for line in lines]),
            (f"{VICTIM_SETS:,} victim sets", lambda path: read_victims(path, graph), mixed[:VICTIM_SETS]),
        ]:
            (path := Path(folder, "input.txt")).write_bytes(b"".join(content))
            rows.append(compare(title, read, path))
    print(f"{hardware()}\n")
    print(markdown(["File", "gpucert, seconds", "read_csv, seconds", "Ratio"], rows))


if __name__ == "__main__":
    main()
