"""What each method proves against real attackers, and what the exact ones cost beside one PLM clustering."""

import statistics
import sys
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import product
from typing import Any

import networkit
import numpy as np

import gpucert
from bench.common import LABELS, hardware, markdown, real_graph, true_labels
from bench.peers import on_igraph
from gpucert.bounds.geometry import PRIMES, geometry
from gpucert.bounds.witnesses import smallest_witnesses
from gpucert.core.arrays import Int32
from gpucert.core.graph import Graph
from gpucert.core.threat import Threat

PAIRS, SUSPECTS, ROUNDS = 1000, 100, 5
# The seeds of the exact methods, then the seeds and the samples of smoothing.
EFFORT = {
    "Email": (5, 5, 10_000),
    "LastFM": (5, 3, 10_000),
    "ego-twitter": (3, 1, 1000),
    "DBLP": (3, 1, 1000),
}

# The threat and the radius, then the settings of holdout, vote and smoothing.
UNKNOWN_ATTACKER: list[tuple[str, int, list[dict[str, Any] | None]]] = [
    ("any edges", 1, [{"method": "holdout"}, {"method": "vote", "parts": 3}, {}]),
    ("any edges", 2, [{"method": "holdout", "target_radius": 2}, {"method": "vote"}, {"p_del": 0.75}]),
    ("any accounts", 1, [{"method": "holdout"}, {"method": "vote", "parts": 3}, None]),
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
    """For each radius, three shares of pairs.

    Those of one community that are certified together, the others that are certified apart, and those of
    one community that the plain detector joins but that are certified apart.
    """
    random, first = np.random.default_rng(seed), np.arange(graph.node_count, dtype=np.int32)
    if not settings.keys() & {"anywhere", "accounts"}:
        first = random.choice(first, SUSPECTS, replace=False)
        settings = {**settings, "attackers": [graph.names[node] for node in first]}
    if "method" not in settings:
        settings = {**settings, "seed": seed}
    same, other = (pairs_from(first, labels, random, same=same) for same in (True, False))
    sets = [[graph.names[node] for node in pair] for pair in same + other]
    results = gpucert.certify(graph, sets, detector_seed=seed, backend="cpu", **settings).results
    joined = [row for row in results[: len(same)] if row.plain_verdict == "together"]
    kinds = (results[: len(same)], "together"), (results[len(same) :], "apart"), (joined, "apart")
    return np.array(
        [
            [
                np.mean([row.verdict == verdict and (row.radius or 0) >= radius for row in rows])
                for rows, verdict in kinds
            ]
            for radius in radii
        ]
    )


def mean_shares(name: str, radii: Sequence[int], settings: dict[str, Any]) -> np.ndarray:
    seeds, smoothing_seeds, samples = EFFORT[name]
    if "method" not in settings:
        seeds, settings = smoothing_seeds, {**settings, "samples": samples}
    return np.mean([shares(*labelled(name), radii, settings, seed) for seed in range(seeds)], axis=0)


@cache
def labelled(name: str) -> tuple[Graph, Int32]:
    graph = real_graph(name)
    return graph, reference(name, graph)


def unknown_attacker_rows(names: Sequence[str]) -> Iterator[list[object]]:
    for name, (threat, radius, methods) in product(names, UNKNOWN_ATTACKER):
        kind = {"accounts" if threat == "any accounts" else "anywhere": True}
        cells = (
            "cannot"
            if own is None
            else "{:.2f} / {:.2f} / {:.1%}".format(*mean_shares(name, [radius], kind | own)[0])
            for own in methods
        )
        yield [name, threat, radius, *cells]


def suspects_rows(names: Sequence[str]) -> Iterator[list[object]]:
    radii = 5, 10
    for name in names:
        found = (mean_shares(name, radii, own) for own in ({"reach": "all"}, {"method": "margin"}))
        for radius, *cells in zip(radii, *found, strict=True):
            yield [name, radius, *("{:.2f} / {:.2f}".format(*cell) for cell in cells)]


def decision_rows() -> Iterator[list[object]]:
    """Random verdicts; the search does the same work whatever they are."""
    sets, random = 10**6, np.random.default_rng(0)
    for radius in PRIMES:
        verdicts = random.integers(2**64, size=(len(geometry(radius)), sets // 64), dtype=np.uint64)
        smallest_witnesses(geometry(1), verdicts[:31, :1], 1)  # compiles
        started = time.process_time()
        smallest_witnesses(geometry(radius), verdicts, sets)
        yield [radius, len(verdicts), f"{time.process_time() - started:.2f}"]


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
        "`--anywhere --method holdout`": certifying(anywhere=True, method="holdout"),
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


def main(arguments: Sequence[str]) -> None:
    """The arguments name tables, and graphs for the first two."""
    warnings.simplefilter("ignore", gpucert.GpucertWarning)
    names = [name for name in EFFORT if name in arguments] or list(EFFORT)
    tables = {
        "unknown": (
            ["Graph", "Threat", "Radius", "`holdout`", "`vote`", "Smoothing"],
            unknown_attacker_rows(names),
        ),
        "suspects": (
            ["Graph", "Radius", "Smoothing", "`margin`"],
            suspects_rows([n for n in names if n != "DBLP"]),
        ),
        "decision": (["Target radius", "Views", "CPU seconds for a million sets"], decision_rows()),
        "cost": (["On DBLP", "CPU seconds", "Against PLM"], cost_rows()),
        "target": (["Pair", "Verdict", "Radius", "Samples", "CPU seconds"], target_rows()),
    }
    print(hardware(), "\n")
    for table in [name for name in tables if name in arguments] or tables:
        print(markdown(*tables[table]), flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
