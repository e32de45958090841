"""Whole samples (noise, graph, clustering, count) per core, and their modularity, beside four peers.

The contestants take turns, one round per detector seed, so that a busy spell slows all of them alike.
"""

import sys
import time
from collections import defaultdict
from importlib.metadata import version

import numpy as np
from sklearn.metrics import adjusted_mutual_info_score

from bench.common import (
    FILES,
    engine_for,
    hardware,
    markdown,
    modularity,
    paper_job,
    real_graph,
    seconds_per_sample,
)
from bench.peers import PEERS
from gpucert.sampling.cpu import Sampler

VICTIM_PAIRS = {"DBLP": 27_000}
OURS = ("louvain", "warm-louvain", "leiden")
RACES = [
    *(("louvain", peer) for peer in ("igraph", "PLM", "scikit-network")),
    ("warm-louvain", "igraph"),
    ("leiden", "igraph Leiden"),
]
MATCHES = [("louvain", "igraph"), ("warm-louvain", "louvain"), ("leiden", "igraph Leiden")]


def measure(name: str) -> tuple[dict[str, float], dict[str, float]]:
    """The median seconds per sample, and the mean scores, of each contestant."""
    graph = real_graph(name)
    jobs = {kind: paper_job(graph, VICTIM_PAIRS.get(name, 1000), detector=kind) for kind in OURS}
    job = jobs["louvain"]
    sampler, peers = Sampler(job), {peer: start(job.fixed) for peer, start in PEERS.items()}
    large = len(graph.edges) > 500_000
    seconds, scores = defaultdict(list), defaultdict(list)
    for seed in range(6 if large else 20 if len(graph.edges) > 100_000 else 100):
        noisy, labels = sampler.draw(seed), {}
        for kind, own in jobs.items():
            engine = engine_for(own, seed)
            seconds[kind].append(seconds_per_sample(engine, 0.5 if large else 0.02))
            labels[kind] = engine.cluster(noisy)
        for peer, cluster in peers.items():
            started = time.process_time()
            labels[peer] = cluster(job.fixed.pairs.ends(sampler.draw(seed)), seed)
            job.victims.together(labels[peer])
            seconds[peer].append(time.process_time() - started)
        edges = np.concatenate([job.fixed.edges, job.fixed.pairs.ends(noisy)])
        for kind, found in labels.items():
            scores[kind].append(modularity(edges, found))
        for other in ("warm-louvain", "igraph"):
            scores[f"AMI {other}"].append(adjusted_mutual_info_score(labels["louvain"], labels[other]))
    medians = {kind: np.median(all_of) for kind, all_of in seconds.items()}
    return medians, {kind: np.mean(all_of) for kind, all_of in scores.items()}


def main(names: list[str]) -> None:
    contestants = [*OURS, *PEERS]
    times, speed_ups, scores, ratios = [], [], [], []
    for name in names or FILES:
        took, scored = measure(name)
        times.append(
            [name, *(f"{took[kind] * 1e3:,.{2 if took[kind] < 0.01 else 0}f}" for kind in contestants)]
        )
        faster = [took[peer] / took[ours] for ours, peer in RACES]
        speed_ups.append([name, *(f"{ratio:,.{int(ratio < 100)}f}x" for ratio in faster)])
        scores.append([name, *(f"{scored[kind]:.4f}" for kind in contestants)])
        ratios.append(
            [
                name,
                *(f"{scored[ours] / scored[other]:.4f}" for ours, other in MATCHES),
                *(f"{scored[f'AMI {other}']:.2f}" for other in ("warm-louvain", "igraph")),
            ]
        )
    libraries = ", ".join(
        f"{name} {version(name)}" for name in ("numba", "igraph", "networkit", "scikit-network")
    )
    print(f"{hardware()}; {libraries}\n")
    print(markdown(["ms per sample", *contestants], times))
    print(markdown(["Speed-up", *map(" over ".join, RACES)], speed_ups))
    print(markdown(["Modularity", *contestants], scores))
    agreement = ["AMI, louvain and warm", "AMI, louvain and igraph"]
    print(markdown(["Ratio", *map(" / ".join, MATCHES), *agreement], ratios))


if __name__ == "__main__":
    main(sys.argv[1:])
