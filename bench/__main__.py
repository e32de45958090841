"""Runs the benchmarks of docs/performance.md, each in a process of its own."""

import subprocess
import sys

for name in ("speed", "overheads", "commands", "parallel", "scaling", "loading"):
    print(f"## bench.{name}\n", flush=True)
    subprocess.run([sys.executable, "-m", f"bench.{name}"], check=True)
