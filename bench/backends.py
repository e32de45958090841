"""Times every usable back end against the CPU on the same jobs."""

import argparse
import time
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from bench.common import FILES, hardware, markdown, planted_graph, real_graph, victim_pairs
from gpucert.api.planning import method_for
from gpucert.api.settings import Settings
from gpucert.backends.devices import obstacle
from gpucert.backends.driver import find_driver
from gpucert.backends.engine import OFFERS
from gpucert.core.graph import Graph

HEADER = "Job", "Back end", "Set-up (s)", "Clusterings/s", "Against the CPU", "Counts"
PARTS = 5


class Measured(NamedTuple):
    set_up: float  # seconds up to the end of the first clustering
    rate: float  # clusterings a second from then on
    counts: list[int]


def jobs(samples: int) -> dict[str, Settings]:
    """Those that only cuda can take come first, to be timed before cuDF replaces its allocator."""
    detectors = sorted(map(str, OFFERS["cuda"]), key=lambda name: name in OFFERS["cugraph"])
    smoothing = {
        name: Settings(random_attackers=100, detector=name, samples=samples, seed=1) for name in detectors
    }
    return smoothing | {"louvain, vote": Settings(method="vote", anywhere=True, parts=PARTS)}


def measure(graph: Graph, settings: Settings, backend: str) -> Measured:
    method = method_for(graph, replace(settings, backend=backend))
    job, samples = method.job(victim_pairs(graph, 1000), seed=1), method.sample_count()
    started = time.perf_counter()
    with method.start({}) as run:
        run.load(job)
        run.count(range(1))
        ready = time.perf_counter()
        counts = run.count(range(samples))
        return Measured(ready - started, samples / (time.perf_counter() - ready), counts.tolist())


def rows(graph: Graph, name: str, settings: Settings) -> list[list[str]]:
    cpu, detector = measure(graph, settings, "cpu"), str(settings.detector)
    found = [[name, "cpu", f"{cpu.set_up:.1f}", f"{cpu.rate:,.1f}", "1.00x", ""]]
    for backend in (each for each in OFFERS if each != "cpu" and detector in OFFERS[each]):
        started = time.perf_counter()
        if blocked := obstacle(backend, detector):
            found.append([name, backend, "", f"not run: {blocked.cause}", "", ""])
            continue
        trial = time.perf_counter() - started  # it includes the imports and the compile
        gpu = measure(graph, settings, backend)
        agreement = "equal" if gpu.counts == cpu.counts else "DIFFERENT"
        figures = f"{trial + gpu.set_up:.1f}", f"{gpu.rate:,.1f}", f"{gpu.rate / cpu.rate:.2f}x"
        found.append([name, backend, *figures, "another function" if backend == "cugraph" else agreement])
    return found


def report(name: str, graph: Graph, samples: int) -> str:
    driver = find_driver()
    gpu = driver.devices[0] if driver and driver.devices else "none"
    table = markdown(HEADER, [row for job in jobs(samples).items() for row in rows(graph, *job)])
    return (
        f"{name} ({graph.node_count:,} nodes, {len(graph.edges):,} edges), 1,000 victim pairs. Smoothing: "
        f"100 attackers, beta 0.7, {samples:,} samples. Vote: any edges, {PARTS} parts.\n"
        f"Host: {hardware()}. GPU: {gpu}.\n\n{table}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--graph", choices=FILES, help="one from $GPUCERT_DATA; a planted graph if left out")
    parser.add_argument("--samples", type=int, default=4000, help="cuda needs thousands to fill a large GPU")
    parser.add_argument("--out", type=Path, help="also write the table to this file")
    arguments = parser.parse_args()
    graph = real_graph(arguments.graph) if arguments.graph else planted_graph(2000, 20_000, 20)[0]
    text = report(arguments.graph or "A planted graph", graph, arguments.samples)
    print(text, end="")
    if arguments.out:
        arguments.out.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
