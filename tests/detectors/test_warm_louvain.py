"""warm-louvain is no frozen partition: the attackable edges move nodes and merge communities."""

from itertools import combinations, product

import numpy as np
import pytest

import gpucert
from gpucert.backends import cpu
from gpucert.sampling.cpu import Sampler
from gpucert.studies.consensus import modularity
from tests.graphs import KARATE, graph_of, job_of, noisy_edges, planted

CLIQUES = [pair for first in range(0, 48, 8) for pair in combinations(range(first, first + 8), 2)]


def without_and_with(edges, attack, node_count):
    job = job_of(graph_of(node_count, edges), attacker_pairs=attack, detector="warm-louvain")
    engine = cpu.start(job)
    return engine.cluster(np.zeros(0, np.int64)), engine.cluster(np.arange(len(attack)))


def test_attack_edges_move_an_attacker_and_pull_its_neighbours_along():
    hangers_on = [(48, 0), (48, 1), (49, 48), (50, 48), (49, 50)]
    ties = [(48, node) for node in range(8, 16)]
    before, after = without_and_with([*CLIQUES, *hangers_on, (49, 2), (50, 9)], ties, 51)
    assert before[8] not in before[[48, 49]]
    assert after[48] == after[49] == after[50] == after[8] != after[0]


def test_attack_edges_merge_whole_communities():
    before, after = without_and_with(CLIQUES, list(product(range(6), range(8, 14))), 48)
    assert len(set(before[:16])) == 2
    assert len(set(after[:16])) == 1  # nodes 6, 7, 14 and 15 touch no attack edge
    assert len(set(after)) == 5


def test_attackers_can_form_a_community_of_their_own():
    anchors = [(48 + group, 8 * group) for group in range(6)]
    before, after = without_and_with([*CLIQUES, *anchors], list(combinations(range(48, 54), 2)), 54)
    assert len(set(before[48:])) == 6
    assert len(set(after[48:])) == 1
    assert after[48] not in after[:48]


def test_its_modularity_on_noisy_graphs_matches_from_scratch():
    scores = {}
    for detector in ("louvain", "warm-louvain"):
        job = job_of(planted(12, 25, 0.3, 0.01), random_attackers=30, detector=detector)
        engine, samples = cpu.start(job), map(Sampler(job).draw, range(30))
        scores[detector] = np.mean(
            [modularity(noisy_edges(job, noisy), engine.cluster(noisy)) for noisy in samples]
        )
    assert scores["warm-louvain"] > 0.995 * scores["louvain"]


def test_the_certificate_names_it():
    certificate = gpucert.certify(KARATE, [(0, 1)], attackers=[2, 8], detector="warm-louvain", samples=200)
    assert certificate.detector["name"] == "warm-louvain"
    assert "smoothed warm-louvain detector" in certificate.guarantee


def test_it_is_refused_when_nothing_is_fixed():
    with pytest.raises(gpucert.InputError, match="with anywhere=True there are none"):
        gpucert.certify(KARATE, [(0, 1)], anywhere=True, detector="warm-louvain")
