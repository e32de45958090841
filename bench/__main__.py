"""Runs the benchmarks of docs/performance.md, each in a process of its own."""

import subprocess
import sys

BENCHMARKS = (
    *("speed", "overheads", "groups time memory", "exact cost decision target", "margin"),
    *("commands", "parallel", "scaling", "loading"),
)

for benchmark in BENCHMARKS:
    print(f"## bench.{benchmark}\n", flush=True)
    subprocess.run([sys.executable, "-m", *f"bench.{benchmark}".split()], check=True)
