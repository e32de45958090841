"""One command from a list of 100 million edges to its certificate, beside the same at 10 million.

It needs 2.5 GB of temporary files and many minutes, so `python -m bench` leaves it out.
"""

import json
import tempfile
from pathlib import Path

from bench.common import hardware, markdown, measure_python
from bench.loading import write_planted_list

SIZES = (10_000_000, 100_000_000)


def main() -> None:
    rows, first = [], None
    for size in SIZES:
        with tempfile.TemporaryDirectory() as folder:
            write_planted_list(path := Path(folder, "edges.tsv"), size)
            flags = ["--anywhere", "--method", "vote", "--set", "acct0,acct1", "--json"]
            usage = measure_python("-m", "gpucert", "certify", path, *flags)
        first = first or usage
        rows.append(
            [
                f"{size:,}",
                f"{json.loads(usage.stdout)['graph']['edges']:,}",
                f"{usage.seconds:.0f} ({usage.seconds / first.seconds:.1f}x)",
                f"{usage.cpu_seconds:.0f} ({usage.cpu_seconds / first.cpu_seconds:.1f}x)",
                f"{usage.peak_megabytes / 1000:.1f}",
            ]
        )
    print(f"{hardware()}\n")
    print(markdown(["Rows", "Distinct edges", "Seconds", "CPU seconds", "Peak memory, GB"], rows))


if __name__ == "__main__":
    main()
