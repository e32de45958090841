"""Loading edge lists to the finished Graph, beside Arrow's parsing and dictionary encoding alone."""

import gzip
import tempfile
import time
from pathlib import Path

import numpy as np
import pyarrow as pa
from pyarrow import compute, csv

from bench.common import data_file, hardware, markdown
from gpucert import read_graph

ROWS = 10_000_000
EDGES_PER_NODE, COMMUNITY_SIZE = 10, 1000
_ROWS_AT_ONCE = 2_000_000


def write_planted_list(path: Path, rows: int, prefix: str = "acct") -> None:
    """Tab-separated edges in random order, a fifth of them between communities, whose names are scattered."""
    random, nodes = np.random.default_rng(0), rows // EDGES_PER_NODE
    names = compute.binary_join_element_wise(
        prefix, pa.array(random.permutation(nodes)).cast(pa.string()), ""
    )
    with path.open("wb") as file:
        for done in range(0, rows, _ROWS_AT_ONCE):
            count = min(_ROWS_AT_ONCE, rows - done)
            sources, outside = random.integers(nodes, size=(2, count))
            inside = sources - sources % COMMUNITY_SIZE + random.integers(COMMUNITY_SIZE, size=count)
            targets = np.where(random.random(count) < 0.8, inside % nodes, outside)
            table = pa.table({"source": names.take(sources), "target": names.take(targets)})
            csv.write_csv(
                table, file, csv.WriteOptions(include_header=False, delimiter="\t", quoting_style="none")
            )


def encode_with_arrow(path: Path) -> object:
    """Both columns share one dictionary, as a graph's ends must."""
    options = csv.ReadOptions(use_threads=False, autogenerate_column_names=True)
    sources, targets = csv.read_csv(path, options, csv.ParseOptions(delimiter="\t")).columns
    return pa.chunked_array(sources.chunks + targets.chunks).dictionary_encode()


def compare(title: str, path: Path, rounds: int) -> list[str]:
    """Each reader's least CPU time. They take turns, so that a busy spell slows both alike."""
    took = np.zeros((rounds, 2))
    for turn, which in np.ndindex(took.shape):
        started = time.process_time()
        (read_graph, encode_with_arrow)[which](path)
        took[turn, which] = time.process_time() - started
    ours, theirs = took.min(axis=0)
    return [title, f"{ours:.2f}", f"{theirs:.2f}", f"{ours / theirs:.1f}x"]


def main() -> None:
    dblp, rows = gzip.decompress(data_file("DBLP").read_bytes()), []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "edges.tsv")
        for names, prefix in (("text", "acct"), ("numbers", "")):
            write_planted_list(path, ROWS, prefix)
            rows.append(compare(f"{ROWS:,} rows, names as {names}", path, 3))
        as_text = b"".join(b"n" + line.replace(b"\t", b"\tn") for line in dblp.splitlines(keepends=True))
        for names, content in (("text", as_text), ("numbers", dblp)):
            path.write_bytes(content)
            rows.append(compare(f"DBLP, names as {names}", path, 9))
    print(f"{hardware()}\n")
    print(markdown(["File", "gpucert, CPU seconds", "Arrow, CPU seconds", "Ratio"], rows))


if __name__ == "__main__":
    main()
