"""How good the groups are: against true labels, on planted rings and on random graphs; and their cost."""

import sys
import tempfile
import time
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from math import comb
from pathlib import Path
from random import seed as seed_igraph
from typing import Any

import igraph
import numpy as np

import gpucert
from bench.common import LABELS, data_file, hardware, markdown, measure_python, real_graph, true_labels
from gpucert.core.arrays import Int32
from gpucert.core.detector import Detector
from gpucert.core.graph import Graph
from gpucert.detectors.louvain.weighted import weighted_louvain

SEEDS = range(3)
TIMED_ROUNDS = 9  # igraph's time varies by half with its seed
RING_SIZES, RING_DENSITY, COVER_EDGES = (8, 12, 18, 25), 0.75, 2  # the last is for each member


def louvain(graph: Graph, seed: int) -> Int32:
    return weighted_louvain(graph, np.ones(len(graph.edges)), Detector("louvain", seed=seed))


def agreement(sets: Iterable[Sequence[int]], labels: Int32) -> float:
    """The share of the pairs within the sets that have one true label."""
    counts = [Counter(labels[list(members)].tolist()) for members in sets]
    same = sum(comb(count, 2) for each in counts for count in each.values())
    return same / sum(comb(each.total(), 2) for each in counts)


def label_rows() -> Iterator[list[object]]:
    for name in LABELS:
        graph = real_graph(name)
        labels, figures = true_labels(name, graph), []
        for seed in SEEDS:
            found = gpucert.groups(graph, detector_seed=seed, backend="cpu").results
            groups, plain = (
                [[graph.numbers[str(node)] for node in row.nodes] for row in found],
                louvain(graph, seed),
            )
            communities = (np.flatnonzero(plain == label).tolist() for label in np.unique(plain))
            covered = sum(map(len, groups)) / graph.node_count
            figures.append([len(groups), covered, agreement(groups, labels), agreement(communities, labels)])
        count, *shares = np.mean(figures, axis=0)
        yield [name, f"{count:.0f}", *(f"{share:.0%}" for share in shares)]


def with_a_ring(graph: Graph, size: int, random: np.random.Generator) -> tuple[Graph, set[str]]:
    """New accounts that link to each other, and each to a few random nodes as cover."""
    first, ring = graph.node_count, [f"ring{member}" for member in range(size)]
    inner = [pair for pair in combinations(range(first, first + size), 2) if random.random() < RING_DENSITY]
    cover = [(first + member, random.integers(first)) for member in range(size) for _ in range(COVER_EDGES)]
    edges = np.concatenate([graph.edges, inner, cover])
    return Graph.build([*graph.names, *ring], edges[:, 0], edges[:, 1]), set(ring)


def ring_rows() -> Iterator[list[object]]:
    for name in "Email", "LastFM", "Facebook pages":
        graph, scores, ranks, counts = real_graph(name), [], [], []
        for size in RING_SIZES:
            for seed in SEEDS:
                planted, ring = with_a_ring(graph, size, np.random.default_rng([size, seed]))
                found = gpucert.groups(planted, detector_seed=seed, backend="cpu").results
                jaccard = [len(ring & {*row.nodes}) / len(ring | {*row.nodes}) for row in found]
                scores.append(max(jaccard))
                ranks.append(1 + int(np.argmax(jaccard)))
                counts.append(len(found))
        yield [
            name,
            f"{np.mean(scores):.2f}",
            f"{np.median(ranks):.0f}",
            max(ranks),
            f"{np.mean(counts):.0f}",
        ]


def random_rows() -> Iterator[list[object]]:
    for nodes, degree in (1000, 6), (1000, 30), (10_000, 6), (10_000, 20):
        groups, communities = [], []
        for seed in SEEDS:
            ends = np.random.default_rng(seed).integers(nodes, size=(2, nodes * degree // 2))
            graph = Graph.build(range(nodes), ends[0], ends[1])
            groups.append(len(gpucert.groups(graph, backend="cpu").results))
            communities.append(np.count_nonzero(np.bincount(louvain(graph, 0)) > 1))
        yield [f"{nodes:,}", degree, ", ".join(map(str, groups)), ", ".join(map(str, communities))]


def distinct_share(graph: Graph, pieces: int, seed: int, settings: dict[str, Any]) -> float:
    """Of Louvain's communities, each cut at random into that many pieces."""
    cuts = np.random.default_rng(seed).integers(pieces, size=graph.node_count)
    labels = pieces * louvain(graph, seed + len(SEEDS)) + cuts  # not the seed that certifies them
    partition = dict(zip(graph.names, labels.tolist(), strict=True))
    found = gpucert.communities(graph, partition=partition, anywhere=True, detector_seed=seed, **settings)
    return float(np.mean([row.distinct for row in found.community_table]))


def distinct_rows() -> Iterator[list[object]]:
    graph = real_graph("LastFM")
    methods: dict[str, dict[str, Any]] = {
        "`holdout`": {"method": "holdout"},
        "`vote`, 3 parts": {"method": "vote", "parts": 3},
        "Smoothing, 2,000 samples": {"samples": 2000, "seed": 1},
    }
    for method, settings in methods.items():
        shares = ([distinct_share(graph, pieces, seed, settings) for seed in SEEDS] for pieces in (1, 2))
        yield [method, *(f"{np.mean(each):.0%}" for each in shares)]


def time_rows() -> Iterator[list[object]]:
    """The two take turns. Each round has a fresh copy of the graph, so that hashing its names is paid for."""
    graph, rounds = real_graph("DBLP"), []
    peer = igraph.Graph(graph.node_count, graph.edges.astype(np.int64))
    gpucert.groups([(0, 1), (1, 2)], backend="cpu")  # compiles
    for seed in range(TIMED_ROUNDS):
        seed_igraph(seed)
        started = time.process_time()
        gpucert.groups(replace(graph), detector_seed=seed, backend="cpu", jobs=1)
        ours = time.process_time() - started
        peer.community_multilevel()
        theirs = time.process_time() - started - ours
        rounds.append([ours, theirs, ours / theirs])
    ratios = [ratio for *_, ratio in rounds]
    yield [
        *(f"{figure:.2f}" for figure in np.median(rounds, axis=0)),
        f"{min(ratios):.2f} to {max(ratios):.2f}",
    ]


def memory_rows() -> Iterator[list[object]]:
    with tempfile.TemporaryDirectory() as folder:
        saved, page = Path(folder, "groups.json"), Path(folder, "groups.html")
        usage = measure_python("-m", "gpucert", "groups", data_file("DBLP"), "--out", saved, "--out", page)
        count = len(gpucert.load(saved).results)
        yield [f"{count:,}", f"{usage.peak_megabytes:.0f}", f"{page.stat().st_size / 1e6:.1f}"]


def main(arguments: Sequence[str]) -> None:
    warnings.simplefilter("ignore", gpucert.GpucertWarning)
    tables = {
        "labels": (
            ["Graph", "Groups", "Nodes in one", "Pairs of one label", "The same for Louvain"],
            label_rows(),
        ),
        "rings": (["Graph", "Mean Jaccard", "Median rank", "Worst rank", "Groups"], ring_rows()),
        "random": (["Nodes", "Mean degree", "Groups", "Louvain's communities"], random_rows()),
        "distinct": (["Method", "Distinct, of Louvain's", "Distinct, of the halves"], distinct_rows()),
        "time": (["CPU seconds for DBLP's groups", "For one igraph Louvain", "Ratio", "Range"], time_rows()),
        "memory": (["Groups in DBLP", "Peak MB", "MB of the page"], memory_rows()),
    }
    print(hardware(), "\n")
    for table in arguments or tables:
        print(markdown(*tables[table]), flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
