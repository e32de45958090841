"""Holdout under attack: on tiny graphs, every change within the radius is tried."""

from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gpucert
from gpucert.backends.choice import choose
from gpucert.bounds.geometry import geometry
from gpucert.detectors.communities import together
from gpucert.runs.questions import Verdicts
from tests.graphs import KARATE, VICTIMS, job_of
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

EDGES, ACCOUNTS = {"method": "holdout", "anywhere": True}, {"method": "holdout", "accounts": True}


def assert_kept(before, after, size):
    """Each verdict survives its radius, and keeps what is left of it."""
    for old, new in zip(before, after, strict=True):
        if old.radius >= size:
            assert (new.verdict, new.radius >= old.radius - size) == (old.verdict, True)


def two_cliques(size, other_size):
    names = [f"n{node}" for node in range(size + other_size)]
    return names, dict.fromkeys(all_pairs(names[:size]) + all_pairs(names[size:]))


@pytest.mark.parametrize(
    ("radius", "sizes", "detector"),
    [(1, (5, 4), "louvain"), (1, (5, 4), "leiden"), (1, (3, 2), components), (2, (4, 2), "louvain"),
     (3, (2, 2), "louvain")],
)  # fmt: skip
def test_no_added_or_deleted_edges_within_the_radius_change_a_verdict(radius, sizes, detector):
    names, edges = two_cliques(*sizes)
    edges[frozenset([names[0], "leaf"])] = None  # whose last edge can go
    sets, run = list(combinations(names, 2)), {**EDGES, "target_radius": radius, "detector": detector}
    before = certified(edges, sets, **run)
    assert max(row.radius for row in before) == radius
    pairs = all_pairs(names) + [frozenset([names[0], other]) for other in ["leaf", *NEW_ACCOUNTS]]
    for attack in attacks(pairs, radius):
        assert_kept(before, certified(flipped(edges, attack), sets, **run), len(attack))


def test_no_one_weight_changes_a_verdict_of_radius_one():
    names, edges = two_cliques(4, 3)
    edges, sets = dict.fromkeys(edges, 1.0), list(combinations(names, 2))
    before = certified(edges, sets, **EDGES)
    assert {row.verdict for row in before if row.radius} == {"together", "apart"}
    for pair, weight in product(all_pairs([*names, NEW_ACCOUNTS[0]]), WEIGHTS[::2]):
        assert_kept(before, certified(edges | {pair: weight}, sets, **EDGES), 1)


def without(edges, accounts):
    return {pair: weight for pair, weight in edges.items() if pair.isdisjoint(accounts)}


def test_nothing_that_one_account_can_do_changes_a_verdict_of_radius_one():
    names, edges = two_cliques(4, 2)
    sets = list(combinations([*names[:3], names[4]], 2))
    before = certified(edges, sets, **ACCOUNTS)
    assert {row.verdict for row in before if row.radius} == {"together", "apart"}
    for account in names[3], names[5], NEW_ACCOUNTS[0]:
        links = [frozenset([account, other]) for other in names if other != account]
        for chosen in [set(), *attacks(links, len(links))]:
            attacked = without(edges, [account]) | dict.fromkeys(chosen)
            assert_kept(before, certified(attacked, sets, **ACCOUNTS), 1)


@settings(max_examples=10)
@given(seeds, st.integers(2, 3), st.data())
def test_accounts_within_the_radius_change_no_verdict(seed, radius, data):
    names, edges = random_graph(seed, 12, 0.7)
    sets, run = list(combinations(names[:4], 2)), {**ACCOUNTS, "target_radius": radius}
    accounts = data.draw(st.sets(st.sampled_from(names[4:] + NEW_ACCOUNTS), min_size=1, max_size=radius))
    links = [pair for pair in all_pairs(names + NEW_ACCOUNTS) if not pair.isdisjoint(accounts)]
    attacked = without(edges, accounts) | dict.fromkeys(data.draw(st.sets(st.sampled_from(links))))
    assert_kept(certified(edges, sets, **run), certified(attacked, sets, **run), len(accounts))


LEFT, RIGHT = [f"a{node}" for node in range(12)], [f"b{node}" for node in range(12)]
CLIQUES = dict.fromkeys(all_pairs(LEFT) + all_pairs(RIGHT))
BRIDGES = [frozenset(pair) for pair in zip(LEFT, RIGHT, strict=True)]


def across_bridges(count, radius):
    """Any one bridge fools the detector, which finds connected components."""
    edges = flipped(CLIQUES, BRIDGES[:count])
    return certified(edges, [("a11", "b11")], detector=components, target_radius=radius, **EDGES)[0]


@pytest.mark.parametrize("radius", [1, 2, 3])
def test_a_verdict_survives_the_radius_in_poisoned_edges_and_falls_to_one_more(radius):
    results = [across_bridges(count, radius) for count in range(radius + 2)]
    assert [(row.verdict, row.radius) for row in results] == [
        *(("apart", radius - count) for count in range(radius + 1)),
        ("together", 0),
    ]
    assert [row.plain_verdict for row in results] == ["apart"] + ["together"] * (radius + 1)
    assert [row.fragile for row in results] == [False] + [True] * (radius + 1)


@pytest.mark.parametrize("radius", [1, 2, 3])
def test_without_the_largest_witnesses_a_full_attack_would_succeed(radius, monkeypatch):
    smaller = geometry(radius).masks[:-1]
    monkeypatch.setitem(vars(geometry(radius)), "masks", smaller)
    assert (across_bridges(0, radius).radius, across_bridges(radius, radius).verdict) == (radius, "together")


def views_of(edges, names, **run):
    """For each view: which pairs of these nodes are together, and the edges that it keeps."""
    graph = nx.Graph()
    graph.add_nodes_from(names)
    graph.add_weighted_edges_from((*pair, weight) for pair, weight in edges.items())
    graph = gpucert.read_graph(graph, weight="weight")
    pairs = list(combinations([graph.numbers[name] for name in names], 2))
    job = job_of(graph, pairs, method="holdout", **run)
    engine, draw = choose("cpu", job.detector).start(job), job.draw
    for view in range(draw.count):
        kept = job.fixed.pairs.ends(job.clean[draw.kept(view)[draw.of_edge]])
        inside = None if draw.of_node is None else {*np.array(graph.names)[draw.inside(view)]}
        verdicts = together(job.victims, engine.communities(view)).tolist()
        yield verdicts, {frozenset(graph.names[end] for end in ends) for ends in kept}, inside


DETECTORS = ["louvain", "leiden", "igraph-leiden", by_position, "warm-louvain"]


@pytest.mark.parametrize("detector", DETECTORS)
@settings(max_examples=6)
@given(seed=seeds, other=st.sampled_from(["n1", "n7", *NEW_ACCOUNTS]), weight=st.sampled_from(WEIGHTS))
def test_a_view_that_leaves_out_an_edge_has_the_same_labels_without_it(detector, seed, other, weight):
    if detector == "igraph-leiden":
        pytest.importorskip("igraph")
    names, edges = random_graph(seed, 14, 0.25, weighted=True)
    threat = {"attackers": names[:3], "reach": "all"} if detector == "warm-louvain" else {"anywhere": True}
    pair = frozenset(["n0", other])
    edges.pop(pair, None)
    before, after = (
        views_of(each, names, detector=detector, **threat) for each in (edges, edges | {pair: weight})
    )
    compared = [old[0] == new[0] for old, new in zip(before, after, strict=True) if pair not in new[1]]
    assert compared == [True] * 6


@pytest.mark.parametrize("detector", DETECTORS[:-1])
@settings(max_examples=6)
@given(seed=seeds, account=st.sampled_from(NEW_ACCOUNTS), links=st.sets(st.integers(0, 13), min_size=1))
def test_a_view_that_leaves_out_an_account_has_the_same_labels_without_it(detector, seed, account, links):
    if detector == "igraph-leiden":
        pytest.importorskip("igraph")
    names, edges = random_graph(seed, 14, 0.3, weighted=True)
    attacked = edges | {frozenset([account, names[node]]): 1e300 for node in links}
    before, after = (views_of(each, names, detector=detector, accounts=True) for each in (edges, attacked))
    compared = [old[0] == new[0] for old, new in zip(before, after, strict=True) if account not in new[2]]
    assert compared == [True] * 6


def test_fixed_edges_are_in_every_view():
    (row,) = certified(
        flipped(CLIQUES, BRIDGES[:1]),
        [("a0", "b0")],
        method="holdout",
        attackers=LEFT[3:],
        detector=components,
    )
    assert (row.verdict, row.radius, row.together_count) == ("together", 1, 31)


def test_no_radius_exceeds_the_attackable_pairs():
    run = {"method": "holdout", "target_radius": 3, "attacker_pairs": [("a0", "a1")]}
    assert certified(CLIQUES, [("a2", "a3")], **run)[0].radius == 1


def test_a_leaf_is_fragile_and_raises_no_caution():
    certificate = gpucert.certify(KARATE, [(0, 11)], target_radius=2, **EDGES)
    (row,) = certificate.results
    assert (row.verdict, row.radius, row.plain_verdict, row.fragile) == ("apart", 1, "together", True)
    assert certificate.caution is None
    assert repr(certificate).startswith("<Certificate: Fragile")
    assert "does not show that a small attack exists" in certificate._repr_html_()


@pytest.mark.parametrize("threat", [EDGES, ACCOUNTS], ids=["edges", "accounts"])
def test_threads_and_a_resumed_run_give_the_same_certificate(threat, tmp_path, monkeypatch, caplog):
    whole, answer = gpucert.certify(KARATE, VICTIMS * 20, jobs=3, **threat), Verdicts.answer

    def interrupted(self, engine, job, samples):
        if 17 in samples:
            raise KeyboardInterrupt
        return answer(self, engine, job, samples)

    run = {"checkpoint": tmp_path / "run.checkpoint", "jobs": 1, "batch_size": 4, **threat}
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):  # noqa: PT012
        patch.setattr(Verdicts, "answer", interrupted)
        gpucert.certify(KARATE, VICTIMS * 20, **run)
    with caplog.at_level("INFO"):
        assert gpucert.certify(KARATE, VICTIMS * 20, **run) == whole
    assert "Resuming" in caplog.text
    with pytest.raises(gpucert.InputError, match="target radius"):
        gpucert.certify(KARATE, VICTIMS * 20, target_radius=2, **run)
