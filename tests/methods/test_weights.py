"""Smoothing's proofs when the attacker picks any weight."""

import warnings
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest

import gpucert
from gpucert.backends import cpu
from gpucert.detectors.communities import together
from tests.graphs import ATTACKERS, KARATE, VICTIMS, job_of

pytestmark = pytest.mark.filterwarnings("ignore::gpucert.GpucertWarning")

# Two triangles, and a node that leans toward the first by its attackable edges.
FIXED = {
    (0, 1): 5.0,
    (0, 2): 5.0,
    (1, 2): 5.0,
    (3, 4): 5.0,
    (3, 5): 5.0,
    (4, 5): 5.0,
    (2, 3): 0.01,
    (1, 6): 0.5,
}
CLEAN = {(0, 6): 2.0, (2, 6): 1e-300, (4, 6): 0.25}
PAIRS = [(0, 6), (2, 6), (4, 6), (5, 6), (0, 5)]
SETS = list(combinations([0, 1, 4, 5, 6], 2))


def weighted(edges):
    return gpucert.read_graph([(*pair, weight) for pair, weight in edges.items()], weight=3)


def smoothed(attackable, **settings):
    """The exact chance that each set is together, from every graph that the noise can leave."""
    job = job_of(weighted(FIXED | attackable), SETS, **settings)
    engine, p_del, chance = cpu.start(job), settings["p_del"], np.zeros(len(SETS))
    for kept in map(np.array, product((False, True), repeat=len(job.clean))):
        found = engine.cluster(job.clean[kept.astype(bool)])
        chance += np.where(kept, 1 - p_del, p_del).prod() * together(job.victims, found)
    return chance


@pytest.mark.parametrize("detector", ["louvain", "warm-louvain", "leiden"])
def test_without_additions_a_new_weight_is_one_deletion_and_one_addition(detector):
    settings = {"attacker_pairs": PAIRS, "p_del": 0.75, "detector": detector}
    results = gpucert.certify(weighted(FIXED | CLEAN), SETS, samples=2000, seed=1, **settings).results
    assert any(row.radius >= 2 for row in results)
    changed = 0
    for pairs, weights in product(combinations(PAIRS, 3), product((None, 1e-300, 40.0, 1e300), repeat=3)):
        attacked = {
            pair: weight
            for pair, weight in (CLEAN | dict(zip(pairs, weights, strict=True))).items()
            if weight
        }
        added, deleted = len(attacked.items() - CLEAN.items()), len(CLEAN.items() - attacked.items())
        for row, chance in zip(results, smoothed(attacked, **settings), strict=True):
            holds = chance > 0.5 if row.verdict == "together" else chance < 0.5
            assert holds or not any(added <= a and deleted <= d for a, d in row.frontier)
            changed += not holds
    assert changed  # attacks beyond the frontier do succeed


def total_weight(adjacency):
    """It would betray any weight that it is shown."""
    return np.random.default_rng(np.frombuffer(adjacency.data.tobytes(), np.uint32)).integers(2, size=7)


@pytest.mark.parametrize("detector", ["louvain", "warm-louvain", "leiden", total_weight])
def test_with_additions_no_attackable_edge_shows_its_own_weight(detector):
    def counts(attackable, **stated):
        run = {"attacker_pairs": PAIRS, "samples": 200, "seed": 1, "detector": detector, **stated}
        certificate = gpucert.certify(weighted(FIXED | attackable), SETS, **run)
        return certificate.noise["attackable_weight"], [row.together_count for row in certificate.results]

    assert counts(CLEAN) == counts(dict.fromkeys(CLEAN, 1e300)) == counts(CLEAN, attackable_weight=5)
    assert counts(CLEAN)[1] != counts(CLEAN, attackable_weight=1e-3)[1]


@pytest.mark.parametrize(
    ("run", "words"),
    [
        ({"attackers": ATTACKERS, "samples": 100}, "is given the weight 3"),
        ({"anywhere": True, "samples": 100}, "counts as one removal and one addition"),
        ({"anywhere": True, "method": "vote"}, "counts as one change"),
        ({"accounts": True}, "any weights"),
        ({"attackers": ATTACKERS, "method": "margin"}, "trusted communities only"),
    ],
)
def test_the_guarantee_says_what_a_weight_costs_and_verify_needs_the_weights(run, words, tmp_path):
    club = nx.karate_club_graph()
    certificate = gpucert.certify(club, VICTIMS, weight="weight", **run)
    assert words in certificate.guarantee
    certificate.save(tmp_path / "run.json")
    assert gpucert.verify(tmp_path / "run.json", club, weight="weight", resample=True).resampled == "exactly"
    with pytest.raises(gpucert.GpucertError, match="same weight"):
        gpucert.verify(certificate, club)
    club.edges[0, 1]["weight"] += 1
    with pytest.raises(gpucert.GpucertError, match="another graph"):
        gpucert.verify(certificate, club, weight="weight")


def test_an_attack_on_a_weighted_graph_replays_as_it_was_found():
    report = gpucert.attack(
        nx.karate_club_graph(), VICTIMS, weight="weight", anywhere=True, method="vote", budget=3
    )
    assert any(attack.flips for attack in report.attacks)
    assert all(attack.succeeded for attack in report.attacks if attack.flips)


def test_python_shows_that_weights_were_dropped():
    run = {"victims": [(0, 33)], "attackers": ATTACKERS, "method": "margin"}
    with pytest.warns(gpucert.GpucertWarning, match="weights were dropped"):
        dropped = gpucert.certify(nx.karate_club_graph(), **run)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert gpucert.certify(nx.karate_club_graph(), weight=False, **run) == dropped
        assert gpucert.certify(KARATE, **run).results == dropped.results


def test_a_stated_weight_that_nothing_would_use_is_refused():
    with pytest.raises(gpucert.InputError, match="goes with weight"):
        gpucert.certify(KARATE, VICTIMS, attackers=ATTACKERS, attackable_weight=2)
