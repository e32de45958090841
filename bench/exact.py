"""What each method proves against real attackers, and what the exact ones cost beside one PLM clustering."""

import statistics
import sys
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import networkit
import numpy as np

import gpucert
from bench.common import LABELS, hardware, markdown, real_graph, true_labels
from bench.peers import on_igraph
from gpucert.core.arrays import Int32
from gpucert.core.graph import Graph
from gpucert.core.threat import Threat

SEEDS, PAIRS, SUSPECTS, ROUNDS = 5, 1000, 100, 5
SMOOTHING = {"Email": (5, 10_000), "LastFM": (3, 10_000), "ego-twitter": (2, 1000)}  # seeds and samples

# The threat, the radii, then the settings of smoothing and of the exact method.
ROWS: list[tuple[str, list[int], dict[str, Any] | None, dict[str, Any]]] = [
    ("any edges", [1], {"anywhere": True}, {"anywhere": True, "method": "vote", "parts": 3}),
    ("any edges", [2], {"anywhere": True, "p_del": 0.75}, {"anywhere": True, "method": "vote", "parts": 5}),
    ("any accounts", [1], None, {"accounts": True, "parts": 3}),
    ("suspects' own edges", [5, 10], {"reach": "all"}, {"method": "margin"}),
]


def reference(name: str, graph: Graph) -> Int32:
    """The ground truth; or igraph's Louvain, for a graph that has none."""
    if name in LABELS:
        return true_labels(name, graph)
    whole = Threat("among", graph.node_count, np.zeros(0, np.int32)).split(graph).fixed
    return on_igraph(whole)(graph.edges[:0], 0)


def pairs_from(first: Int32, labels: Int32, random: np.random.Generator, *, same: bool) -> list[list[int]]:
    """Random pairs from one community, or from two, whose first node is one of `first`."""
    pairs = np.column_stack(
        [random.choice(first, 200 * PAIRS), random.integers(len(labels), size=200 * PAIRS)]
    )
    fits = (pairs[:, 0] != pairs[:, 1]) & ((labels[pairs[:, 0]] == labels[pairs[:, 1]]) == same)
    return pairs[fits][:PAIRS].tolist()


def shares(
    graph: Graph, labels: Int32, radii: Sequence[int], settings: dict[str, Any], seed: int
) -> np.ndarray:
    """For each radius: the share of same-community pairs certified together, and of the others apart."""
    random, first = np.random.default_rng(seed), np.arange(graph.node_count, dtype=np.int32)
    if not settings.keys() & {"anywhere", "accounts"}:
        first = random.choice(first, SUSPECTS, replace=False)
        settings = {**settings, "attackers": [graph.names[node] for node in first]}
    if not settings.keys() & {"method", "accounts"}:
        settings = {**settings, "seed": seed}
    same, other = (pairs_from(first, labels, random, same=same) for same in (True, False))
    sets = [[graph.names[node] for node in pair] for pair in same + other]
    results = gpucert.certify(graph, sets, detector_seed=seed, backend="cpu", **settings).results
    kinds = (results[: len(same)], "together"), (results[len(same) :], "apart")
    return np.array(
        [
            [
                np.mean([row.verdict == right and (row.radius or 0) >= radius for row in rows])
                for rows, right in kinds
            ]
            for radius in radii
        ]
    )


def accuracy_rows(name: str) -> Iterator[list[object]]:
    graph = real_graph(name)
    labels = reference(name, graph)

    def mean(radii: Sequence[int], settings: dict[str, Any] | None, seeds: int) -> list[str]:
        if settings is None:
            return ["cannot"] * len(radii)
        found = np.mean([shares(graph, labels, radii, settings, seed) for seed in range(seeds)], axis=0)
        return [f"{together:.2f} / {apart:.2f}" for together, apart in found]

    seeds, samples = SMOOTHING[name]
    for threat, radii, smoothing, exact in ROWS:
        cells = mean(radii, smoothing and {**smoothing, "samples": samples}, seeds), mean(radii, exact, SEEDS)
        for radius, by_smoothing, by_exact in zip(radii, *cells, strict=True):
            method = f"`vote`, {exact['parts']} parts" if "parts" in exact else "`margin`"
            yield [name, threat, radius, by_smoothing, by_exact, method]


def cost_rows() -> Iterator[list[object]]:
    """Each round takes a fresh copy of the graph, so that its hash and its names' digests are paid for."""
    graph, random = real_graph("DBLP"), np.random.default_rng(0)
    networkit.setNumberOfThreads(1)
    peer = networkit.Graph(graph.node_count)
    peer.addEdges(tuple(graph.edges.T.astype(np.uint64, order="C")))
    edges = graph.edges[random.integers(len(graph.edges), size=PAIRS)].tolist()
    sets = [[graph.names[node] for node in edge] for edge in edges]

    def certifying(**settings: Any) -> Callable[[], object]:
        return lambda: gpucert.certify(replace(graph), sets, backend="cpu", jobs=1, **settings)

    ways = {
        "PLM, one clustering": lambda: networkit.community.PLM(peer).run(),
        "`--anywhere --method vote`": certifying(anywhere=True, method="vote"),
        "`--accounts`": certifying(accounts=True),
        "`--method margin`": certifying(attackers=[pair[0] for pair in sets[:SUSPECTS]], method="margin"),
    }
    seconds: dict[str, list[float]] = {way: [] for way in ways}
    for _ in range(1 + ROUNDS):
        for way, run in ways.items():
            started = time.process_time()
            run()
            seconds[way].append(time.process_time() - started)
    medians = [statistics.median(times[1:]) for times in seconds.values()]  # the first round compiles
    for way, median in zip(ways, medians, strict=True):
        yield [way, f"{median:.2f}", f"{median / medians[0]:.2f}"]


def target_rows() -> Iterator[list[object]]:
    """Two members of DBLP's largest clique of co-authors, as found by its k-core."""
    graph = real_graph("DBLP")
    peer = networkit.Graph(graph.node_count)
    peer.addEdges(tuple(graph.edges.T.astype(np.uint64, order="C")))
    core = np.argsort(networkit.centrality.CoreDecomposition(peer).run().scores(), kind="stable")[-2:]
    started = time.process_time()
    pair = [graph.names[node] for node in core]
    found = gpucert.certify(graph, [pair], random_attackers=100, target_radius=5, seed=1, backend="cpu")
    row = found.results[0]
    yield [", ".join(pair), row.verdict, row.radius, found.samples, f"{time.process_time() - started:.0f}"]


def main(parts: Sequence[str]) -> None:
    warnings.simplefilter("ignore", gpucert.GpucertWarning)
    print(hardware(), "\n")
    for part in parts or ["cost", "target", *SMOOTHING]:
        if part == "cost":
            table = markdown(["On DBLP", "CPU seconds", "Against PLM"], cost_rows())
        elif part == "target":
            table = markdown(["Pair", "Verdict", "Radius", "Samples", "CPU seconds"], target_rows())
        else:
            table = markdown(
                ["Graph", "Threat", "Radius", "Smoothing", "Exact", "Method"], accuracy_rows(part)
            )
        print(table, flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
