from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gpucert
from gpucert.methods.margin_tests import SUSPECT, judge
from gpucert.studies.margin_search import MarginSearch
from tests.methods.attacks import (
    NEW_ACCOUNTS,
    all_pairs,
    attacks,
    by_position,
    certified,
    flipped,
    random_graph,
    seeds,
)

pytestmark = pytest.mark.filterwarnings("ignore::gpucert.GpucertWarning")


def passes(members, edges, trusted):
    """The two tests, word for word from their definition."""

    def links(node, others):
        return sum(frozenset([node, other]) in edges for other in others)

    groups = [
        {node for node, own in enumerate(trusted) if own == label} for label in set(trusted) - {SUSPECT}
    ]
    suspects = {member for member in members if trusted[member] == SUSPECT}
    for home in groups:
        rivals = [set(), *(group for group in groups if group is not home)]
        leads = (links(suspect, home) > links(suspect, rival) for suspect in suspects for rival in rivals)
        if set(members) - suspects <= home and all(leads):
            return True
    reached = {members[0]}
    for _ in members:
        reached |= {member for member in members if links(member, reached)}
    return reached == set(members) and all(
        links(member, members) > links(member, group - set(members)) for member in members for group in groups
    )


@st.composite
def situations(draw):
    """Seven nodes in any trusted communities, and an eighth that is a new account."""
    random = np.random.default_rng(draw(seeds))
    suspects = draw(st.integers(1, 3))
    trusted = (
        [SUSPECT] * suspects + random.integers(draw(st.integers(1, 3)), size=7 - suspects).tolist() + [9]
    )
    density = draw(st.sampled_from([0.25, 0.5, 0.8]))
    edges = {pair for pair in all_pairs(range(7)) if random.random() < density}
    return [0, *draw(st.lists(st.integers(1, 6), min_size=1, max_size=3, unique=True))], edges, trusted


def fewest_flips(members, edges, trusted, most):
    suspects = {member for member in members if trusted[member] == SUSPECT}
    pairs = [pair for pair in all_pairs(range(8)) if pair & suspects]
    before = passes(members, edges, trusted)
    changing = (
        len(attack) for attack in attacks(pairs, most) if passes(members, edges ^ attack, trusted) != before
    )
    return next(changing, most + 1)


def neighbours_in(edges):
    return {node: [other for other in range(8) if frozenset([node, other]) in edges] for node in range(8)}


@settings(max_examples=400)
@given(situations())
def test_the_verdict_is_the_definitions_and_no_fewer_flips_change_it(situation):
    members, edges, trusted = situation
    judgement = judge(members, neighbours_in(edges), trusted)
    assert judgement.together == passes(members, edges, trusted)
    assert judgement.flips >= 1
    assert fewest_flips(members, edges, trusted, 3) >= min(judgement.flips, 4)
    assert bool(judgement.telling.strays) != judgement.together


@settings(max_examples=400)
@given(situations())
def test_the_search_breaks_a_together_verdict_wherever_one_flip_beyond_the_radius_can(situation):
    members, edges, trusted = situation
    judgement = judge(members, neighbours_in(edges), trusted)
    if judgement.together and judgement.flips <= 3:
        found = MarginSearch(members, neighbours_in(edges), np.array(trusted)).run(judgement.flips, 24)
        assert bool(found) == (fewest_flips(members, edges, trusted, judgement.flips) == judgement.flips)
        assert passes(members, edges ^ set(map(frozenset, found)), trusted) != bool(found)


@pytest.mark.parametrize(
    ("detector", "weighted"),
    [("louvain", False), ("warm-louvain", False), (by_position, False), ("leiden", True)],
)
def test_no_attack_within_the_radius_changes_a_verdict(detector, weighted):
    names, edges = random_graph(5, 7, 0.6, weighted)
    suspects = ["n1", "n4"]
    sets = [*combinations(names[:6], 2), *combinations(names[1:5], 3)]
    run = {"method": "margin", "attackers": suspects, "detector": detector}
    before, changed = certified(edges, sets, **run), 0
    assert any(row.radius and not row.is_unbounded for row in before)
    for attack in attacks([pair for pair in all_pairs([*names, NEW_ACCOUNTS[0]]) if pair & set(suspects)], 2):
        attacked = flipped(edges, attack, 1e300 if weighted else None)
        for old, new in zip(before, certified(attacked, sets, **run), strict=True):
            assert old.verdict == new.verdict or len(attack) > old.radius
            changed += old.verdict != new.verdict
    assert changed


TOWNS = [edge for town in "ab" for edge in combinations([f"{town}{node}" for node in range(8)], 2)]
RING = [f"r{node}" for node in range(5)]


def margin(edges, sets, suspects, **keywords):
    return gpucert.certify(TOWNS + edges, sets, method="margin", attackers=suspects, **keywords).results


def test_a_suspect_at_home_shows_its_links_and_its_lead():
    links = [("s", f"a{node}") for node in range(5)] + [("s", "b0")]
    home, away, settled = margin(links, [("s", "a7"), ("s", "b7"), ("a0", "a1")], ["s"])
    assert (home.verdict, home.radius, home.margin.test, home.margin.home_size) == ("together", 3, "home", 8)
    assert home.margin.weakest == "s"
    assert [(each.links, each.rival_links, each.lead) for each in home.margin.members] == [
        (5, 1, 4),
        (7, 0, None),
    ]
    assert (away.verdict, away.radius, away.strays) == ("apart", 4, ("s",))
    assert (settled.verdict, settled.is_unbounded, settled.margin.test) == ("together", True, "trusted")


def test_inner_links_never_count_toward_a_home():
    edges = [*combinations(RING, 2), *((member, "a0") for member in RING[:2])]
    ring, with_stranger = margin(edges, [RING, [*RING, "a5"]], RING)
    assert (ring.verdict, ring.radius, ring.margin.test, ring.margin.connectivity) == (
        "together",
        2,
        "ring",
        4,
    )
    assert (with_stranger.verdict, with_stranger.strays) == ("apart", ("a5",))


def test_a_ring_is_no_stronger_than_its_narrowest_bridge():
    other = [f"q{node}" for node in range(5)]
    edges = [*combinations(RING, 2), *combinations(other, 2), ("r0", "q0"), ("r1", "q1")]
    (result,) = margin(edges, [RING + other], RING + other)
    assert (result.verdict, result.radius, result.margin.connectivity) == ("together", 1, 2)
    (attack,) = gpucert.attack(TOWNS + edges, [RING + other], method="margin", attackers=RING + other).attacks
    assert {flip.nodes for flip in attack.flips} == {("q0", "r0"), ("q1", "r1")}
    assert (attack.succeeded, attack.target, attack.after.verdict) == (True, "margin", "apart")


def test_overlapping_communities_are_refused():
    with pytest.raises(gpucert.InputError, match="do not overlap"):
        margin([("s", "a0")], [("s", "a0")], ["s"], detector=lambda graph: [{0, 1}, {1, 2}])


@pytest.fixture(scope="module")
def planted_ring(shared):
    folder = shared / "inputs" / "ring"
    graph = gpucert.read_graph(folder / "transfers.csv", columns="sender,receiver")
    return graph, *((folder / name).read_text().split() for name in ("suspects.txt", "strangers.txt"))


def test_the_planted_ring_is_together_and_no_stranger_can_join_it(planted_ring):
    graph, ring, strangers = planted_ring
    for suspects in ring, ring + strangers:
        sets = [ring, *([*ring, stranger] for stranger in strangers)]
        whole, *joined = gpucert.certify(graph, sets, method="margin", attackers=suspects).results
        assert (whole.verdict, whole.radius >= 3) == ("together", True)
        assert [(row.verdict, row.strays) for row in joined] == [("apart", (name,)) for name in strangers]


def test_strangers_are_not_accused(planted_ring):
    graph, _, strangers = planted_ring
    results = gpucert.certify(graph, combinations(strangers, 2), method="margin", attackers=strangers).results
    assert sum(row.verdict == "together" for row in results) < len(results) / 10
