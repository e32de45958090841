"""Times every usable back end against the CPU on the same job."""

import argparse
import time
from pathlib import Path

from bench.common import FILES, hardware, markdown, planted_graph, real_graph, victim_pairs
from gpucert.api.planning import method_for
from gpucert.api.settings import Settings
from gpucert.backends.devices import obstacle
from gpucert.backends.driver import find_driver
from gpucert.backends.engine import OFFERS
from gpucert.core.graph import Graph

DETECTORS = "warm-louvain", "louvain"  # so that cuda is timed before cuDF replaces its allocator
HEADER = "Detector", "Back end", "Set-up (s)", "Samples/s", "Against the CPU", "Counts"


def measure(graph: Graph, backend: str, detector: str, samples: int) -> tuple[float, float, list[int]]:
    """Seconds up to the end of the first sample, samples a second from then on, and the counts."""
    method = method_for(graph, Settings(random_attackers=100, backend=backend, detector=detector, seed=1))
    job = method.job(victim_pairs(graph, 1000), seed=1)
    started = time.perf_counter()
    with method.start({}) as run:
        run.load(job)
        run.count(range(1))
        ready = time.perf_counter()
        counts = run.count(range(samples))
        return ready - started, samples / (time.perf_counter() - ready), counts.tolist()


def rows(graph: Graph, detector: str, samples: int) -> list[list[str]]:
    set_up, cpu_rate, cpu_counts = measure(graph, "cpu", detector, samples)
    found = [[detector, "cpu", f"{set_up:.1f}", f"{cpu_rate:,.1f}", "1.00x", ""]]
    for backend in (name for name in OFFERS if name != "cpu" and detector in OFFERS[name]):
        started = time.perf_counter()
        if blocked := obstacle(backend, detector):
            found.append([detector, backend, "", f"not run: {blocked.cause}", "", ""])
            continue
        trial = time.perf_counter() - started  # it includes the imports and the compile
        set_up, rate, counts = measure(graph, backend, detector, samples)
        agreement = "equal" if counts == cpu_counts else "DIFFERENT"
        figures = f"{trial + set_up:.1f}", f"{rate:,.1f}", f"{rate / cpu_rate:.2f}x"
        found.append([detector, backend, *figures, "another Louvain" if backend == "cugraph" else agreement])
    return found


def report(name: str, graph: Graph, samples: int) -> str:
    driver = find_driver()
    gpu = driver.devices[0] if driver and driver.devices else "none"
    table = markdown(HEADER, [row for detector in DETECTORS for row in rows(graph, detector, samples)])
    return (
        f"{name} ({graph.node_count:,} nodes, {len(graph.edges):,} edges), 100 attackers, beta 0.7, "
        f"1,000 victim pairs, {samples:,} samples.\nHost: {hardware()}. GPU: {gpu}.\n\n{table}"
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
