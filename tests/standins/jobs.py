"""Small jobs under every kind of threat and noise, for comparing back ends."""

from dataclasses import replace

import networkx as nx
import numpy as np

from gpucert import read_graph
from gpucert.api.planning import method_for
from gpucert.api.settings import Settings
from gpucert.backends.engine import Backend
from gpucert.core.draws import Parts
from gpucert.core.sets import NodeSets


def _with_loners(graph):
    graph.add_nodes_from([1000, 1001])
    return graph


GRAPHS = {
    "karate": nx.Graph(nx.karate_club_graph().edges),
    "planted": nx.planted_partition_graph(4, 15, 0.4, 0.06, seed=1),
    "tree and loners": _with_loners(nx.balanced_tree(3, 3)),
}
THREATS = {
    "among": {"random_attackers": 12},
    "touching": {"random_attackers": 5, "reach": "all", "p_add": 0.02, "p_del": 0.5},
    "pairs": {"attacker_pairs": [(u, v) for u in (0, 2, 9) for v in range(10, 32, 2)], "beta": 0.6},
    "anywhere": {"anywhere": True, "p_add": 0.01, "p_del": 0.4},
    "deletions": {"anywhere": True, "p_add": 0.0, "p_del": 0.6},
}
KARATE = {"graph": GRAPHS["karate"], "victims": [(0, 1), (0, 33), (2, 8)], "random_attackers": 12, "seed": 1}


def small_job(graph="karate", threat="among", **settings):
    """Its victim sets are of two to four nodes, and many of them waver."""
    read = read_graph(GRAPHS[graph])
    random = np.random.default_rng(0)
    sets = [random.choice(read.node_count, 2 + index % 3, replace=False).tolist() for index in range(60)]
    victims = NodeSets.of([*sets, *read.edges.tolist()])
    return method_for(read, Settings(**THREATS[threat] | settings)).job(victims, seed=2**63 + 11)


def weighted(job, palette=(0.25, 1.0, 3.0, 40.5)):
    random = np.random.default_rng(1)
    fixed = replace(job.fixed, weights=random.choice(palette, len(job.fixed.edges)))
    return replace(job, fixed=fixed, weights=random.choice(palette, len(job.clean)), added_weight=2.0)


def in_parts(job, count):
    """Some edges are in no part."""
    of_edge = np.random.default_rng(2).integers(-1, count, len(job.clean), dtype=np.int16)
    return replace(job, draw=Parts(count, of_edge))


def start(backend, job):
    return Backend(backend, implementation="").start(job)


def wavers(counts, samples):
    return ((counts > 0) & (counts < len(samples))).any()
