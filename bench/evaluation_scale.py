"""The evaluation at the scale of the paper's Amazon graph, on a generated one with 75,000 communities.

The peer is one `certify` run on the same 150,000 splitting sets, whose page is then opened in Chromium.
"""

import csv
import statistics
import tempfile
import time
from pathlib import Path

import numpy as np

import gpucert
from bench.browser import open_browser
from bench.common import Usage, hardware, markdown, measure_python, planted_graph

NODES, COMMUNITIES = 334_863, 75_000
DRAWN_EDGES = 1_740_000  # such small communities repeat many draws, which leaves about Amazon's 925,872
RUN = "--detector", "warm-louvain", "--backend", "cpu", "--correction", "paper", "--seed", 1


def write_graph(folder: Path) -> str:
    graph, labels = planted_graph(NODES, DRAWN_EDGES, COMMUNITIES)
    linked = np.unique(graph.edges)
    np.savetxt(folder / "edges.txt", graph.edges, "%d")
    np.savetxt(folder / "labels.txt", np.column_stack([linked, labels[linked]]), "%d")
    return (
        f"{len(linked):,} nodes, {len(graph.edges):,} edges, {len(np.unique(labels[linked])):,} communities"
    )


def run_table(folder: Path) -> str:
    def measure(command: str, *flags: object) -> Usage:
        return measure_python("-m", "gpucert", command, folder / "edges.txt", *RUN, *flags)

    truth = "--communities", folder / "labels.txt", "--communities-layout", "labels"
    measure("evaluate", *truth, "--samples", 100, "--out", folder / "warm-up")  # compiles the kernels
    single = measure("evaluate", *truth, "--out", folder / "single")
    swept = measure("evaluate", *truth, "--sweep", "all", "--out", folder / "swept")
    peer = measure(
        "certify",
        *("--attackers", folder / "single/attackers.json"),
        *("--victims", folder / "single/victims/splitting-2.json"),
        *("--out", folder / "large.html"),
    )
    runs = [
        ("`certify` on the splitting sets, with its page", "-", "-", peer),
        ("`evaluate`", *_curves_and_sets(folder / "single"), single),
        ("`evaluate --sweep all`", *_curves_and_sets(folder / "swept"), swept),
    ]
    return markdown(
        ["run", "curves", "victim sets", "CPU seconds", "against `certify`", "peak MB"],
        (
            [
                *described,
                f"{usage.cpu_seconds:.0f}",
                f"{usage.cpu_seconds / peer.cpu_seconds:.1f}",
                f"{usage.peak_megabytes:,.0f}",
            ]
            for *described, usage in runs
        ),
    )


def _curves_and_sets(out: Path) -> tuple[str, str]:
    with (out / "curves.csv").open() as file:
        starts = [row for row in csv.DictReader(file) if row["perturbation_size"] == "0"]
    sets = {(row["attack"], row["set_size"]): int(row["sets"]) for row in starts}
    return str(len(starts)), f"{sum(sets.values()):,}"


def page_table(folder: Path) -> str:
    gpucert.certify([(0, 1), (1, 2)], [(0, 1)], attackers=[1, 2], backend="cpu").save(folder / "small.html")
    browser = open_browser()
    if browser is None:
        return "The page was not timed: Chromium and chromedriver are not on the PATH.\n"

    def seconds_to_open(page: Path) -> float:
        browser.get("about:blank")
        started = time.perf_counter()
        browser.get(page.as_uri())
        browser.find_element("css selector", "#browser tbody tr")
        return time.perf_counter() - started

    rows = []
    with browser:
        for page in (folder / "small.html", folder / "large.html"):
            seconds = statistics.median(seconds_to_open(page) for _ in range(5))
            sets = browser.find_element("id", "shown").get_attribute("textContent").split()[-1]
            rows.append([sets, f"{page.stat().st_size / 1e6:.2f}", f"{seconds:.2f}"])
    return markdown(["sets on the page", "MB", "seconds to open"], rows)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        print(f"{hardware()}\n{write_graph(folder)}\n", flush=True)
        print(run_table(folder), flush=True)
        print(page_table(folder))


if __name__ == "__main__":
    main()
