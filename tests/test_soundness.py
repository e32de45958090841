"""The soundness rules, end to end. docs/guarantee.md states them."""

import random
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binom

import gpucert
from gpucert.backends import cpu
from gpucert.detectors.communities import together
from gpucert.sampling.cpu import Sampler
from tests.graphs import (
    ATTACKERS,
    KARATE,
    KERNELS,
    VICTIMS,
    graph_of,
    job_of,
    noisy_edges,
    planted,
    small_graphs,
    threats,
    write_lines,
)


def storage_order(adjacency):
    """A detector that would betray any difference in how the matrix is laid out."""
    layout = [*adjacency.indices, *adjacency.indptr, *adjacency.data.astype(int)]
    return np.random.default_rng(layout).integers(3, size=adjacency.shape[0])


DETECTORS = ["louvain", "warm-louvain", "leiden", "igraph-leiden", storage_order]


def assert_blind_to_attackable_pairs(graph, threat, detector):
    job = job_of(graph, detector=detector, beta=0.7, **threat)
    difference = np.flatnonzero(np.random.default_rng(0).random(job.fixed.pairs.size) < 0.5)
    twin_graph = graph_of(graph.node_count, noisy_edges(job, np.setxor1d(job.clean, difference)))
    twin = job_of(twin_graph, detector=detector, beta=0.7, **threat)
    engine, twin_engine = cpu.start(job), cpu.start(twin)
    for noisy in map(Sampler(job).draw, range(3)):
        twin_mask = np.setxor1d(np.setxor1d(job.clean, noisy), difference)
        assert np.array_equal(engine.cluster(noisy), twin_engine.cluster(np.setxor1d(twin.clean, twin_mask)))


@pytest.mark.parametrize("detector", DETECTORS)
@given(data=st.data(), graph=small_graphs())
def test_rule_1_inputs_that_give_one_noisy_graph_give_one_answer(detector, data, graph):
    if detector == "igraph-leiden":
        pytest.importorskip("igraph")
    assert_blind_to_attackable_pairs(graph, data.draw(threats(graph, detector != "warm-louvain")), detector)


@pytest.mark.parametrize("detector", KERNELS)
@pytest.mark.parametrize("reach", ["among", "all"])
def test_rule_1_holds_on_a_graph_with_weak_communities(detector, reach):
    assert_blind_to_attackable_pairs(
        planted(8, 40, 0.08, 0.01), {"random_attackers": 40, "reach": reach}, detector
    )


def test_rule_2_the_order_of_a_file_means_nothing(tmp_path):
    certificates = []
    for seed in range(3):
        mix = random.Random(seed)
        lines = [mix.sample([f"n{one}", f"n{other}"], 2) for one, other in mix.sample(KARATE, len(KARATE))]
        attackers = [f"n{node}" for node in mix.sample(ATTACKERS, len(ATTACKERS))]
        victims = [[f"n{node}" for node in members] for members in VICTIMS]
        path = write_lines(tmp_path / "graph.txt", lines)
        certificates.append(
            gpucert.certify(path, victims, attackers=attackers, samples=300, seed=1, backend="cpu")
        )
    assert certificates[0] == certificates[1] == certificates[2]


@pytest.mark.parametrize("detector", KERNELS)
@pytest.mark.parametrize(
    "threat", [{"attackers": ATTACKERS}, {"attackers": ATTACKERS, "reach": "all", "p_add": 0.01}]
)
def test_rule_4_threads_and_batches_never_change_a_count(detector, threat):
    job = job_of(KARATE, VICTIMS, seed=9, detector=detector, **threat)
    engine = cpu.start(job)
    recount = sum(
        together(job.victims, engine.cluster(noisy)) for noisy in map(Sampler(job).draw, range(500))
    )
    assert ((recount > 0) & (recount < 500)).any()
    for jobs, batch_size in [(1, None), (2, 1), (3, 7), (8, 10_000)]:
        settings = {"detector": detector, "jobs": jobs, "batch_size": batch_size, "backend": "cpu", **threat}
        results = gpucert.certify(KARATE, VICTIMS, samples=500, seed=9, **settings).results
        assert [result.together_count for result in results] == recount.tolist()


def test_rule_4_the_seed_is_fresh_and_recorded():
    settings = {"attackers": ATTACKERS, "samples": 300, "backend": "cpu"}
    first, second = (gpucert.certify(KARATE, VICTIMS, **settings) for _ in range(2))
    assert first.seed != second.seed
    assert gpucert.certify(KARATE, VICTIMS, seed=first.seed, **settings) == first


@pytest.mark.parametrize("detector", ["louvain", "warm-louvain", "leiden", "igraph-leiden"])
def test_rule_5_only_the_detectors_own_seed_picks_the_function(detector):
    if detector == "igraph-leiden":
        pytest.importorskip("igraph")
    graph = planted(8, 40, 0.08, 0.02)

    def labels(**seeds):
        job = job_of(graph, random_attackers=20, detector=detector, **seeds)
        return cpu.start(job).cluster(job.clean).tolist()

    assert labels(seed=1) == labels(seed=2) != labels(seed=1, detector_seed=1)


def test_rule_6_no_radius_exceeds_the_attackable_pairs():
    certificate = gpucert.certify(KARATE, [(5, 6)], attackers=[20, 22, 15], samples=2000, beta=0.501, seed=1)
    assert certificate.results[0].radius == certificate.threat["pairs"] == 3


@pytest.mark.parametrize("detector", KERNELS)
@pytest.mark.parametrize(("p_add", "p_del"), [(0.3, 0.3), (0.02, 0.7)])
def test_certificates_hold_against_every_attack_on_eight_pairs(detector, p_add, p_del):
    """The smoothed detector is worked out exactly, from all 256 graphs, for each attacked input."""
    pairs = [(7, other) for other in (0, 1, 2, 3, 23, 29, 32, 33)]
    victims = [(node, leader) for node in (2, 7, 9, 19) for leader in (0, 33)]
    settings = {"attacker_pairs": pairs, "p_add": p_add, "p_del": p_del, "detector": detector}
    results = gpucert.certify(KARATE, victims, samples=4000, seed=1, backend="cpu", **settings).results
    job = job_of(KARATE, victims, **settings)
    states, engine = np.array(list(product((False, True), repeat=8))), cpu.start(job)
    answers = np.array([together(job.victims, engine.cluster(np.flatnonzero(state))) for state in states])
    clean, changed = np.isin(range(8), job.clean), 0
    for state in states:
        rates = np.where(state, p_del, p_add)
        smoothed = np.where(states == state, 1 - rates, rates).prod(axis=1) @ answers
        added, deleted = (state & ~clean).sum(), (clean & ~state).sum()
        for result, chance in zip(results, smoothed, strict=True):
            if added == deleted == 0:
                low, high = binom.interval(1 - 1e-6, 4000, min(chance, 1))
                assert low <= result.together_count <= high
            holds = chance > 0.5 if result.verdict == "together" else chance < 0.5
            assert holds or not any(added <= a and deleted <= d for a, d in result.frontier)
            changed += not holds
    assert changed  # attacks beyond the frontier do succeed
