from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gpucert
from gpucert.api.planning import method_for
from gpucert.api.settings import Settings
from gpucert.backends.choice import choose
from gpucert.core.sets import NodeSets
from gpucert.detectors.communities import together
from tests.graphs import ATTACKERS, KARATE, VICTIMS
from tests.methods.attacks import (
    NEW_ACCOUNTS,
    WEIGHTS,
    all_pairs,
    attacks,
    by_position,
    certified,
    components,
    flipped,
    random_graph,
    seeds,
)

pytestmark = pytest.mark.filterwarnings("ignore::gpucert.GpucertWarning")

THREATS = {
    "anywhere": ({"anywhere": True}, lambda pair: True),
    "touching": ({"attackers": ["n0", "n3"], "reach": "all"}, lambda pair: pair & {"n0", "n3"}),
    "among": ({"attackers": ["n0", "n1", "n3", "n4"]}, lambda pair: pair <= {"n0", "n1", "n3", "n4"}),
    "pairs": (
        {"attacker_pairs": [("n0", "n1"), ("n1", "n4"), ("n2", "n3")]},
        lambda pair: pair in ({"n0", "n1"}, {"n1", "n4"}, {"n2", "n3"}),
    ),
}


@pytest.mark.parametrize("threat", THREATS)
@pytest.mark.parametrize("seed", range(2))
def test_no_attack_on_edges_within_the_radius_changes_a_verdict(threat, seed):
    names, edges = random_graph(seed, 6, 0.6)
    keywords, is_attackable = THREATS[threat]
    sets = [*combinations(names[:5], 2), names[:3]]  # the last node can vanish with its edges
    run = {"method": "vote", "parts": 5 if seed else 3, "detector_seed": seed, **keywords}
    before = certified(edges, sets, **run)
    assert max(row.radius for row in before) == run["parts"] // 2
    for attack in attacks(filter_pairs(names, is_attackable), run["parts"] // 2):
        for old, new in zip(before, certified(flipped(edges, attack), sets, **run), strict=True):
            assert abs(old.together_count - new.together_count) <= len(attack)
            assert old.verdict == new.verdict or len(attack) > old.radius


def filter_pairs(names, is_attackable):
    return [pair for pair in all_pairs([*names, NEW_ACCOUNTS[0]]) if is_attackable(pair)]


@pytest.mark.parametrize("detector", ["louvain", "leiden"])
def test_a_new_weight_of_any_size_is_one_change(detector):
    names, edges = random_graph(1, 7, 0.7, weighted=True)
    sets, run = list(combinations(names[:6], 2)), {"method": "vote", "parts": 3, "anywhere": True}
    before, moved = certified(edges, sets, detector=detector, **run), 0
    for pair, weight in product(all_pairs([*names, NEW_ACCOUNTS[1]]), WEIGHTS[::2]):
        for old, new in zip(
            before, certified(edges | {pair: weight}, sets, detector=detector, **run), strict=True
        ):
            assert abs(old.together_count - new.together_count) <= 1
            assert old.verdict == new.verdict or old.radius == 0
            moved += old.verdict != new.verdict
    assert moved


@pytest.mark.parametrize("detector", ["louvain", components, by_position])
def test_nothing_that_one_account_does_moves_more_than_one_vote(detector):
    names, edges = random_graph(3, 6, 0.7)
    sets = [*combinations(names[:3], 2), names[:3]]
    run = {"accounts": True, "parts": 3, "detector": detector, "detector_seed": 0}
    before, moved = certified(edges, sets, **run), 0
    for account in [*names[3:], *NEW_ACCOUNTS]:
        for attack in attacks([frozenset([account, other]) for other in names if other != account], 6):
            for old, new in zip(before, certified(flipped(edges, attack), sets, **run), strict=True):
                assert abs(old.together_count - new.together_count) <= 1
                assert old.verdict == new.verdict or old.radius == 0
                moved += old.together_count != new.together_count
    assert moved


def votes(graph, pairs, **keywords):
    """One row per vote, straight from the engine."""
    method = method_for(
        read := gpucert.read_graph(list(graph.edges), nodes=set().union(*pairs)), Settings(**keywords)
    )
    victims = NodeSets.of([[read.number(node, "") for node in pair] for pair in pairs])
    engine = choose("cpu", method.detector).start(method.job(victims, 0))
    return np.array([together(victims, engine.communities(vote)) for vote in range(method.parts)])


PLANTED = nx.relabel_nodes(nx.planted_partition_graph(8, 50, 0.3, 0.02, seed=0), "n{}".format)
PAIRS = [(f"n{node}", f"n{node + step}") for node in range(0, 380, 10) for step in (10, 20)]


@settings(max_examples=25)
@given(
    seeds,
    st.sampled_from(["hijack", "create", "delete"]),
    st.sampled_from(["louvain", "leiden", by_position]),
)
def test_an_account_with_hundreds_of_edges_changes_one_vote_for_all_sets(seed, action, detector):
    random, attacked = np.random.default_rng(seed), PLANTED.copy()
    account = f"n{random.integers(400)}x" if action == "create" else f"n{10 * random.integers(40) + 3}"
    attacked.remove_nodes_from([account])
    if action != "delete":
        attacked.add_edges_from((account, other) for other in random.choice(list(attacked), 300).tolist())
    before, after = (votes(graph, PAIRS, accounts=True, detector=detector) for graph in (PLANTED, attacked))
    assert (before != after).any(axis=1).sum() <= 1


@settings(max_examples=25)
@given(st.integers(0, 399), st.integers(0, 420), st.sampled_from(["louvain", "leiden"]))
def test_one_flip_changes_one_vote_for_all_sets(one, other, detector):
    attacked, pair = PLANTED.copy(), (f"n{one}", f"n{other}")
    (attacked.remove_edge if attacked.has_edge(*pair) else attacked.add_edge)(*pair)
    run = {"method": "vote", "anywhere": True, "detector": detector}
    assert (votes(PLANTED, PAIRS, **run) != votes(attacked, PAIRS, **run)).any(axis=1).sum() <= 1


def test_an_outsider_joins_the_community_with_most_of_its_neighbours():
    cliques = [edge for side in "ab" for edge in combinations([f"{side}{node}" for node in range(30)], 2)]
    guest = [("guest", f"a{node}") for node in range(30)] + [("guest", "b0")]
    sets = [("guest", "a1"), ("guest", "b1"), ("guest", "loner")]
    results = gpucert.certify(
        gpucert.read_graph(cliques + guest, nodes=["loner"]), sets, accounts=True
    ).results
    assert [(row.verdict, row.radius) for row in results] == [("together", 2), ("apart", 2), ("apart", 2)]


def test_the_certificate_has_votes_and_nothing_of_smoothing(tmp_path):
    certificate = gpucert.certify(KARATE, VICTIMS, method="vote", parts=7, attackers=ATTACKERS, reach="all")
    assert (certificate.method, certificate.unit, certificate.samples, certificate.format) == (
        "vote",
        "edges",
        7,
        2,
    )
    assert (certificate.noise, certificate.seed, certificate.alpha, certificate.correction) == (None,) * 4
    for row in certificate.results:
        assert row.p_lower is None
        assert row.verdict == ("together" if row.together_count > 3 else "apart")
        assert row.radius == (abs(2 * row.together_count - 7) - 1) // 2
    certificate.save(tmp_path / "run.json")
    assert gpucert.load(tmp_path / "run.json") == certificate


@pytest.mark.parametrize("threat", [{"accounts": True}, {"method": "vote", "anywhere": True}])
def test_threads_batches_and_a_checkpoint_change_nothing(threat, tmp_path):
    ways = [{"jobs": 1}, {"jobs": 3, "batch_size": 1}, *[{"checkpoint": tmp_path / "votes"}] * 2]
    first, *others = (gpucert.certify(PLANTED, PAIRS, **threat, **way) for way in ways)
    assert all(other == first for other in others)
    with pytest.raises(gpucert.InputError, match="parts"):
        gpucert.certify(PLANTED, PAIRS, parts=3, checkpoint=tmp_path / "votes", **threat)
