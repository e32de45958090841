import json
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gpucert
from tests import user_detectors
from tests.core.test_threat import attackable
from tests.graphs import KARATE, graph_of, planted, small_graphs, threats, write_lines

QUICK = {"samples": 200, "seed": 1, "backend": "cpu"}
pytestmark = pytest.mark.filterwarnings("ignore::gpucert.GpucertWarning")


def flipped(graph, flips):
    edges = set(map(frozenset, graph.edges.tolist()))
    for flip in flips:
        assert (frozenset(flip.nodes) in edges) == (flip.action == "delete")
        edges ^= {frozenset(flip.nodes)}
    return graph_of(graph.node_count, map(tuple, edges))


@pytest.mark.parametrize(
    ("victims", "goal"), [((0, 1), "split"), ((0, 119), "merge"), ((0, 20, 40), "merge")]
)
@pytest.mark.parametrize("threat", [{"anywhere": True}, {"attackers": [0, 20], "reach": "all"}])
def test_dice_moves_carry_a_node_between_firm_communities(victims, goal, threat):
    graph = planted()
    (found,) = gpucert.attack(graph, [victims], budget=25, **threat, **QUICK).attacks
    assert (found.goal, found.succeeded) == (goal, True)
    assert 1 < len(found.flips) <= np.isin(graph.edges, victims).sum()  # fewer than cutting all their edges


@settings(max_examples=40)
@given(st.data(), small_graphs(), st.integers(1, 4))
def test_found_flips_obey_threat_and_budget_and_replay_on_their_own(data, graph, budget):
    threat = data.draw(threats(graph))
    (found,) = gpucert.attack(graph, [(0, 1)], budget=budget, **threat, **QUICK).attacks
    assert found.succeeded == bool(found.flips) == (found.after is not None)
    assert len(found.flips) <= budget
    assert all(attackable(flip.nodes, threat) for flip in found.flips)

    def result_after(flips):
        return gpucert.certify(flipped(graph, flips), [(0, 1)], **threat, **QUICK).results[0]

    if found.succeeded:
        assert result_after(found.flips) == found.after
        assert found.after.plain_verdict != found.before.plain_verdict
        for fewer in combinations(found.flips, len(found.flips) - 1):
            assert result_after(fewer).plain_verdict == found.before.plain_verdict


def test_the_budget_is_the_certified_radius_unless_given():
    (found,) = gpucert.attack(KARATE, [(5, 6)], attackers=[20, 22, 15, 18], **QUICK).attacks
    assert found.budget == found.before.radius > 1


def test_overlapping_communities_can_be_attacked():
    def cliques(adjacency):
        return nx.find_cliques(nx.from_scipy_sparse_array(adjacency))

    (found,) = gpucert.attack(KARATE, [(0, 11)], attackers=[0, 11], detector=cliques, **QUICK).attacks
    assert [(flip.action, flip.nodes) for flip in found.flips] == [("delete", (0, 11))]


def test_a_failed_search_is_not_called_a_proof(tmp_path, cli):
    command = "attack", write_lines(tmp_path / "club.txt", KARATE), "--set", "0,33", "--samples", 100
    outcome = cli(*command, "--random-attackers", 4, "--detector", f"{user_detectors.__name__}:components")
    assert outcome.code == 0
    assert "No attack found" in outcome.out
    assert "no proof" in outcome.out


def test_the_command_prints_and_saves_the_flips(tmp_path, cli):
    command = "attack", write_lines(tmp_path / "club.txt", KARATE), "--set", "0,11", "--samples", 100
    outcome = cli(*command, "--anywhere", "--backend", "cpu", "--out", tmp_path / "attack.json")
    assert "delete 0, 11" in outcome.out
    (saved,) = json.loads((tmp_path / "attack.json").read_text())["attacks"]
    assert saved["flips"] == [{"action": "delete", "nodes": ["0", "11"]}]
    assert saved["after"]["plain_verdict"] == "apart"


def test_a_replay_keeps_the_family_correction():
    victims, family = [(0, 11), (0, 1), (32, 33)], {"anywhere": True, "correction": "family", **QUICK}
    report = gpucert.attack(KARATE, victims, budget=1, **family)
    attacked = flipped(gpucert.read_graph(KARATE), report.attacks[0].flips)
    assert report.attacks[0].after == gpucert.certify(attacked, victims, **family).results[0]
    assert json.loads(report.to_json()).keys() >= {"graph", "threat", "noise", "detector", "samples", "seed"}
