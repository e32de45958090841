"""Whole commands, from start-up to the saved file: wall time, CPU time and peak memory on two threads."""

import os
import tempfile
from pathlib import Path
from unittest import mock

import numpy as np

from bench.common import Usage, data_file, hardware, markdown, measure_python, real_graph, victim_pairs

THREAT = "--random-attackers 100"
WARM = f"{THREAT} --detector warm-louvain"
LEIDEN = f"{THREAT} --detector leiden"
CASES = [  # the graph, the victim pairs, the samples and the other flags
    ("Email", 1000, 10_000, THREAT),
    ("Email", 1000, 10_000, LEIDEN),
    ("Email", 1000, 10_000, "--anywhere"),
    ("DBLP", 27_000, 10_000, WARM),
    ("DBLP", 150_000, 10_000, WARM),
    ("ego-twitter", 27_000, 10_000, WARM),
    ("DBLP", 27_000, 40, THREAT),
    ("DBLP", 27_000, 400, THREAT),
    ("DBLP", 27_000, 200, LEIDEN),
    ("DBLP", 27_000, 200, "--anywhere"),
]


def run(command: str, name: str, samples: int, flags: str, *files: object) -> Usage:
    common = f"--samples {samples} --backend cpu --jobs 2 --seed 1 {flags}".split()
    return measure_python("-m", "gpucert", command, data_file(name), *common, *files)


def main() -> None:
    rows = []

    def record(what: str, name: str, sets: str, samples: str, usage: Usage) -> None:
        rows.append(
            [
                f"`{what}`",
                name,
                sets,
                samples,
                f"{usage.seconds:.1f}",
                f"{usage.cpu_seconds:.1f}",
                f"{usage.peak_megabytes:,.0f}",
            ]
        )

    with tempfile.TemporaryDirectory() as folder, mock.patch.dict(os.environ, NUMBA_CACHE_DIR=folder):
        record("--help", "", "", "", measure_python("-m", "gpucert", "--help"))
        for what in ("first use", "again"):
            record("demo", f"its own, {what}", "", "", measure_python("-m", "gpucert", "demo"))
        for flags in (WARM, LEIDEN, "--anywhere"):
            run("certify", "Email", 1, flags, "--set", "0,1")  # compiles the remaining kernels
        victims, out = Path(folder, "victims.txt"), Path(folder, "out.json")
        for name, pairs, samples, flags in CASES:
            graph = real_graph(name)
            np.savetxt(victims, np.array(graph.names)[victim_pairs(graph, pairs).nodes].reshape(-1, 2), "%s")
            usage = run("certify", name, samples, flags, "--victims", victims, "--out", out)
            record(f"certify {flags}", name, f"{pairs:,}", f"{samples:,}", usage)
        usage = run("communities", "DBLP", 10_000, WARM, "--out", out)
        record(f"communities {WARM}", "DBLP", "every node", "10,000", usage)
    print(f"{hardware()}\n")
    print(markdown(["Command", "Graph", "Victim sets", "Samples", "Seconds", "CPU seconds", "Peak MB"], rows))


if __name__ == "__main__":
    main()
