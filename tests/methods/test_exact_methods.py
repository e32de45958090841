"""What the exact methods have in common, through every command."""

import json
import os
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import gpucert
from gpucert.runs.connect import connect
from tests import user_detectors
from tests.graphs import ATTACKERS, KARATE, VICTIMS, write_lines
from tests.methods.attacks import components

pytestmark = pytest.mark.filterwarnings("ignore::gpucert.GpucertWarning")

RUNS = {
    "edges": {"method": "vote", "anywhere": True, "parts": 3},
    "accounts": {"accounts": True, "parts": 3},
    "margin": {"method": "margin", "attackers": ATTACKERS},
    "holdout": {"method": "holdout", "anywhere": True},
    "holdout by accounts": {"method": "holdout", "accounts": True},
}
each_run = pytest.mark.parametrize("run", RUNS.values(), ids=RUNS)
PLANTED = nx.planted_partition_graph(4, 30, 0.7, 0.01, seed=0)


@each_run
def test_a_detector_that_does_not_repeat_its_answer_is_refused(run):
    random = np.random.default_rng(0)
    with pytest.raises(gpucert.InputError, match="two different answers"):
        gpucert.certify(
            KARATE, VICTIMS, detector=lambda graph: random.integers(3, size=graph.shape[0]), **run
        )


def remembering():
    """Components of all the edges that it has ever seen. It repeats its answer if asked twice in a row."""
    seen = {}

    def detector(adjacency):
        seen[adjacency.shape] = seen.get(adjacency.shape, 0) + adjacency
        return components(seen[adjacency.shape])

    return detector


def test_a_detector_that_remembers_edges_cannot_certify_a_lone_bridge():
    with pytest.raises(gpucert.InputError, match="remembers earlier graphs"):
        gpucert.certify(
            nx.barbell_graph(5, 0), [(4, 5)], anywhere=True, method="vote", detector=remembering()
        )


@pytest.mark.parametrize("radius", [1, 2])
@pytest.mark.parametrize("first", range(0, 500, 100))
def test_nor_can_it_when_the_first_view_holds_the_bridge_already(radius, first):
    graph = nx.convert_node_labels_to_integers(nx.barbell_graph(14, 0), first)
    run = {"anywhere": True, "method": "holdout", "target_radius": radius}
    with pytest.raises(gpucert.InputError, match="remembers earlier graphs"):
        gpucert.certify(graph, [(first + 13, first + 14)], detector=remembering(), **run)


def test_a_detector_need_not_cope_with_the_sparse_graph_that_tests_its_memory():
    def connected_only(adjacency):
        assert len(list(components(adjacency))) == 1
        return np.zeros(adjacency.shape[0], int)

    run = {"anywhere": True, "method": "holdout", "detector": connected_only}
    assert gpucert.certify(nx.complete_graph(12), [(0, 1)], **run).results[0].radius == 1


def by_the_environment(adjacency):
    return np.arange(adjacency.shape[0]) % int(os.environ["COMMUNITIES"])


@pytest.mark.parametrize("name", [name for name in RUNS if name != "margin"])  # it has no halves to mix
def test_a_detector_that_changes_between_sittings_cannot_resume(name, tmp_path, monkeypatch):
    run = RUNS[name] | {"detector": by_the_environment, "checkpoint": tmp_path / "run"}
    monkeypatch.setenv("COMMUNITIES", "2")
    assert gpucert.certify(KARATE, VICTIMS, **run) == gpucert.certify(KARATE, VICTIMS, **run)
    monkeypatch.setenv("COMMUNITIES", "3")
    with pytest.raises(gpucert.InputError, match="now answers otherwise"):
        gpucert.certify(KARATE, VICTIMS, **run)


@each_run
def test_a_detector_that_remembers_earlier_graphs_is_refused(run):
    seen = set()

    def by_graphs_seen(adjacency):
        seen.add(adjacency.indices.tobytes())
        return np.arange(adjacency.shape[0]) // (1 + min(len(seen), 2))

    with pytest.raises(gpucert.InputError, match="remembers earlier graphs"):
        gpucert.certify(KARATE, VICTIMS, detector=by_graphs_seen, **run)


@each_run
def test_other_numbers_for_the_same_communities_are_the_same_answer(run):
    random = np.random.default_rng(0)

    def renumbering(graph):
        return random.permutation(2)[np.diff(graph.indptr) % 2].tolist()

    ways = renumbering, lambda graph: np.diff(graph.indptr) % 2
    assert len({gpucert.certify(KARATE, VICTIMS, detector=way, **run).results for way in ways}) == 1


@each_run
def test_cugraphs_leiden_is_refused(run):
    with pytest.raises(gpucert.InputError, match="Leiden does not repeat"):
        gpucert.certify(KARATE, VICTIMS, detector="leiden", backend="cugraph", **run)


@pytest.mark.parametrize(
    ("keywords", "complaint"),
    [
        ({**RUNS["edges"], "samples": 10_000}, '"vote" cannot use samples'),
        ({**RUNS["accounts"], "alpha": 0.001}, '"vote" cannot use alpha'),
        ({**RUNS["edges"], "seed": 0}, '"vote" cannot use seed'),
        ({**RUNS["edges"], "parts": 4}, "must be odd"),
        ({**RUNS["margin"], "p_del": 0.9}, '"margin" cannot use p_del'),
        ({**RUNS["margin"], "parts": 5}, '"margin" cannot use parts'),
        ({**RUNS["margin"], "reach": "among"}, "Leave out reach"),
        ({**RUNS["holdout"], "parts": 5}, '"holdout" cannot use parts'),
        ({**RUNS["holdout"], "samples": 31}, '"holdout" cannot use samples'),
        ({**RUNS["holdout"], "target_radius": 4}, '"vote", parts=9'),
        ({**RUNS["holdout"], "target_radius": 0}, "1, 2 or 3, not 0"),
        ({"method": "margin", "anywhere": True}, "needs the suspects"),
        ({"anywhere": True, "parts": 5}, 'for method="vote"'),
        ({"accounts": True, "method": "smoothing"}, 'for method="vote"'),
        ({"accounts": True, "anywhere": True}, "exactly one of"),
        ({"accounts": True, "detector": "warm-louvain"}, "with accounts=True there are none"),
    ],
)
def test_a_setting_that_the_method_cannot_use_is_refused(keywords, complaint):
    with pytest.raises(gpucert.InputError, match=complaint):
        gpucert.certify(KARATE, VICTIMS, **keywords)


@pytest.fixture(scope="module")
def client():
    pytest.importorskip("distributed")
    with connect("local", 2) as connected:
        yield connected


@each_run
def test_dask_gives_the_same_certificate(run, client):
    assert gpucert.certify(KARATE, VICTIMS, scheduler=client, **run) == gpucert.certify(
        KARATE, VICTIMS, **run
    )


@each_run
def test_verify_reruns_in_full_and_catches_any_edit(run, tmp_path, cli):
    certificate = gpucert.certify(KARATE, VICTIMS, **run)
    certificate.save(tmp_path / "run.json")
    outcome = cli("verify", tmp_path / "run.json", write_lines(tmp_path / "club.txt", KARATE))
    assert (outcome.code, "a full rerun" in " ".join(outcome.out.split())) == (0, True)
    first, *rest = certificate.results
    unlike = next(row.nodes for row in rest if row.plain_verdict != first.plain_verdict)
    other = "apart" if first.verdict == "together" else "together"
    for edit in {"radius": first.radius + 1}, {"verdict": other}, {"nodes": unlike}, {"p_lower": 0.9}:
        with pytest.raises(gpucert.GpucertError, match="victim set 1"):
            gpucert.verify(replace(certificate, results=(replace(first, **edit), *rest)), KARATE)
    old = {**certificate.detector, "implementation": "gpucert, revision 1"}
    for edit in (
        {"alpha": 0.1},
        {"unit": "accounts" if certificate.unit == "edges" else "edges"},
        {"detector": old},
    ):
        with pytest.raises(gpucert.GpucertError, match="does not verify"):
            gpucert.verify(replace(certificate, **edit), KARATE)


@each_run
def test_verify_asks_for_a_users_detector(run):
    certificate = gpucert.certify(KARATE, VICTIMS, detector=user_detectors.components, **run)
    with pytest.raises(gpucert.InputError, match="pass it yourself"):
        gpucert.verify(certificate, KARATE)
    assert "No result was taken on trust" in str(
        gpucert.verify(certificate, KARATE, detector=user_detectors.components)
    )
    renamed = replace(certificate, detector={**certificate.detector, "name": "famous:algorithm"})
    passed = gpucert.verify(renamed, KARATE, detector=user_detectors.components)
    assert "not the detector that the certificate names" in str(passed)


@each_run
def test_communities_finds_and_certifies_a_planted_partition(run):
    found = gpucert.communities(PLANTED, **run)
    frame = found.to_frame()
    assert (
        frame.groupby("community")["node"].apply(lambda nodes: set(nodes // 30)).map(len).tolist() == [1] * 4
    )
    assert (frame["radius"] >= 1).mean() > 0.8
    assert gpucert.verify(found.certificate, PLANTED).sets == 116


@each_run
def test_evaluate_gives_the_curves_of_certify(run, tmp_path):
    truth = {node: node // 30 for node in PLANTED}
    evaluation = gpucert.evaluate(PLANTED, truth, merging_sets=40, sweep="all", **run)
    assert list(evaluation.sweeps) == ["set_size"]
    for attack, right in ("splitting", "together"), ("merging", "apart"):
        results = gpucert.certify(PLANTED, evaluation.victim_sets()[attack, 3], **run).results
        for size in 0, 1, 2, 500:
            held = [row.verdict == right and row.radius >= size for row in results]
            assert evaluation.curve(attack, set_size=3).accuracy(size) == np.mean(held)
    evaluation.save(tmp_path)
    assert json.loads((tmp_path / "settings.json").read_text())["method"] == evaluation.method
    with pytest.raises(gpucert.InputError, match='for method="smoothing"'):
        gpucert.evaluate(PLANTED, truth, sweep="alpha", **run)


@each_run
def test_attacks_stay_within_the_threat_and_never_beat_the_radius(run):
    report = gpucert.attack(KARATE, VICTIMS, budget=2, **run)
    assert any(attack.succeeded for attack in report.attacks)
    for attack in (attack for attack in report.attacks if attack.flips):
        size = len(attack.accounts or attack.flips)
        assert size <= 2
        assert attack.after.verdict == attack.before.verdict or size > attack.before.radius
        if "accounts" in run:
            assert set(attack.accounts).isdisjoint(attack.before.nodes)
            assert all(set(flip.nodes) & set(attack.accounts) for flip in attack.flips)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--anywhere", "--method", "vote"], ["majority of 5 votes by louvain", "edges to new accounts"]),
        (["--anywhere", "--method", "holdout"], ["holdout over 31 views by louvain", "new accounts"]),
        (["--accounts"], ["in accounts, each with any number of edges", "the edges between them"]),
        (["--random-attackers", 6, "--method", "margin"], ["louvain's trusted communities", "6 suspects"]),
    ],
)
def test_every_command_names_the_detector_the_unit_and_the_exclusions(flags, words, tmp_path, cli):
    graph = write_lines(tmp_path / "club.txt", KARATE)
    labels = write_lines(tmp_path / "labels.txt", [(node, "ab"[node > 15]) for node in range(34)])
    commands = [
        ["certify", graph, "--set", "0,1,33", "--out", tmp_path / "run.html"],
        ["certify", graph, "--set", "0,1,33", "--out", tmp_path / "run.csv"],
        ["attack", graph, "--set", "0,1"],
        ["communities", graph],
        ["evaluate", graph, "--communities", labels, "--out", tmp_path / "curves"],
    ]
    for command in commands:
        outcome = cli(*command, *flags)
        assert outcome.code == 0, outcome.err
        for phrase in "no chance of error", "Not covered", *words:
            assert phrase in " ".join(outcome.out.split())
