"""Groups: what they are, what they withstand, and every form that they take."""

import csv
import json
from collections import defaultdict
from dataclasses import replace
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gpucert
from gpucert.backends.choice import choose
from gpucert.detectors.classes import common_classes
from gpucert.detectors.communities import labels_of
from gpucert.runs.questions import Classes
from tests.graphs import KARATE, job_of, write_lines
from tests.methods.attacks import components

pytestmark = pytest.mark.filterwarnings("ignore::gpucert.GpucertWarning")

TOWNS = nx.planted_partition_graph(4, 90, 0.2, 0.004, seed=1)  # too large to be drawn whole
RING = list(range(1000, 1009))
TOWNS.add_edges_from([*combinations(RING, 2), *((member, member % 360) for member in RING)])
each_threat = pytest.mark.parametrize("accounts", [False, True], ids=["edges", "accounts"])


@given(st.lists(st.tuples(st.integers(0, 4), st.integers(0, 50)), min_size=1))
def test_common_classes_are_those_of_equal_pairs_of_labels(pairs):
    assert common_classes(*np.array(pairs).T).tolist() == list(map(pairs.index, pairs))


@each_threat
def test_groups_are_the_classes_of_equal_labels_in_every_view(accounts):
    threat = {"accounts": True} if accounts else {"anywhere": True}
    job = replace(job_of(KARATE, method="holdout", **threat), labels_everyone=True)
    engine, classes = choose("cpu", job.detector).start(job), defaultdict(set)
    for node, labels in enumerate(
        zip(*(labels_of(engine.communities(view)) for view in range(31)), strict=True)
    ):
        classes[labels].add(node)
    expected = {frozenset(nodes) for nodes in classes.values() if len(nodes) > 1}
    assert (
        {frozenset(row.nodes) for row in gpucert.groups(KARATE, accounts=accounts).results}
        == expected
        != set()
    )


@each_threat
@pytest.mark.parametrize("radius", [1, 2])
def test_certify_finds_each_group_and_each_part_of_it_together(accounts, radius):
    found = gpucert.groups(TOWNS, accounts=accounts, target_radius=radius)
    sets = [row.nodes for row in found.results] + [row.nodes[-2:] for row in found.results]
    threat = {"accounts": True} if accounts else {"anywhere": True}
    results = gpucert.certify(TOWNS, sets, method="holdout", target_radius=radius, **threat).results
    assert {(row.verdict, row.radius) for row in results + found.results} == {("together", radius)}


def test_no_one_edge_splits_a_group():
    graph = nx.barbell_graph(5, 0)
    found = gpucert.groups(graph)
    assert len(found.results) == 2
    for pair in combinations([*graph, "new"], 2):
        attacked = graph.copy()
        (attacked.remove_edge if graph.has_edge(*pair) else attacked.add_edge)(*pair)
        gpucert.certify(attacked, found, require="together")


def test_a_ring_comes_back_whole_and_first_with_its_figures():
    graph = TOWNS.copy()
    nx.set_edge_attributes(graph, 2.5, "amount")
    found = gpucert.groups(graph, weight="amount")
    ring = found.results[0]
    assert (ring.nodes, ring.size, ring.inner_edges, ring.outer_edges) == (tuple(RING), 9, 36, 9)
    assert (ring.inner_weight, ring.outer_weight, ring.tightness) == (
        90,
        22.5,
        pytest.approx(8 * 1 * 72 / 81),
    )
    assert found.to_frame()["tightness"].is_monotonic_decreasing
    assert "inner_weight" not in gpucert.groups(TOWNS).to_frame()


@settings(max_examples=5)
@given(st.integers(0, 1000))
def test_a_random_graph_has_no_group(seed):
    assert gpucert.groups(nx.gnm_random_graph(500, 2500, seed=seed)).results == ()


def test_finding_nothing_is_said_plainly_and_can_be_saved_and_verified(cli, tmp_path):
    path = write_lines(tmp_path / "ring.txt", combinations(range(4), 2))
    outs = [
        word for suffix in ("json", "csv", "html", "gexf") for word in ("--out", tmp_path / f"g.{suffix}")
    ]
    outcome = cli("groups", path, "--resolution", 3, *outs)
    assert (outcome.code, outcome.out.splitlines()[0]) == (0, "No group of nodes provably stays together.")
    assert "--resolution 0.7" in " ".join(outcome.out.split())
    assert gpucert.load(tmp_path / "g.json").to_frame().empty
    assert cli("verify", tmp_path / "g.json", path).code == 0
    assert "found no groups" in cli("certify", path, "--victims", tmp_path / "g.json").err


def test_a_detector_whose_communities_overlap_is_refused_and_one_of_sets_is_not():
    with pytest.raises(gpucert.InputError, match="do not overlap"):
        gpucert.groups(KARATE, detector=lambda graph: [set(range(graph.shape[0])), {0, 1}])
    two = nx.disjoint_union(nx.complete_graph(6), nx.complete_graph(7))
    assert [row.size for row in gpucert.groups(two, detector=components).results] == [7, 6]


@pytest.mark.parametrize("keyword", ["method", "attackers", "samples", "anywhere"])
def test_a_setting_that_groups_has_no_use_for_is_refused(keyword):
    with pytest.raises(TypeError, match=keyword):
        gpucert.groups(KARATE, **{keyword: 1})


@each_threat
def test_threads_dask_and_a_resumed_run_find_the_same_groups(accounts, tmp_path, monkeypatch, caplog):
    whole, answer = gpucert.groups(TOWNS, accounts=accounts, jobs=3), Classes.answer

    def interrupted(self, engine, job, samples):
        if 17 in samples:
            raise KeyboardInterrupt
        return answer(self, engine, job, samples)

    run = {"checkpoint": tmp_path / "run.checkpoint", "jobs": 1, "batch_size": 4, "accounts": accounts}
    with monkeypatch.context() as patch:
        patch.setattr(Classes, "answer", interrupted)
        with pytest.raises(KeyboardInterrupt):
            gpucert.groups(TOWNS, **run)
    with caplog.at_level("INFO"):
        assert gpucert.groups(TOWNS, **run) == whole
    assert "Resuming" in caplog.text
    if not accounts:
        pytest.importorskip("distributed")
        assert gpucert.groups(TOWNS, scheduler="local", jobs=2) == whole


def test_verify_accepts_saved_groups_and_catches_any_edit(tmp_path):
    gpucert.groups(TOWNS).save(tmp_path / "groups.json")
    found = gpucert.load(tmp_path / "groups.json")
    assert (found, gpucert.verify(found, TOWNS).sets) == (gpucert.groups(TOWNS), len(found.results))
    first, *rest = found.results
    edits = [{"tightness": 99.0}, {"nodes": (*first.nodes[1:], 0)}, {"radius": 2}, {"outer_edges": 0}]
    for results in *((replace(first, **edit), *rest) for edit in edits), (first, *rest[:-1]), (*rest, first):
        with pytest.raises(gpucert.GpucertError, match="does not verify"):
            gpucert.verify(replace(found, results=results), TOWNS)


def test_every_file_names_the_same_ring(cli, tmp_path):
    paths = {suffix: tmp_path / f"groups.{suffix}" for suffix in ("json", "csv", "html", "gexf", "graphml")}
    outs = [word for path in paths.values() for word in ("--out", path)]
    outcome, ring = cli("groups", write_lines(tmp_path / "towns.txt", TOWNS.edges), *outs), [*map(str, RING)]
    assert "The tightest has 9 members: 1000, 1001, 1002 and 6 others." in outcome.out
    assert "Different groups are not certified apart" in " ".join(outcome.out.split())
    assert json.loads(paths["json"].read_text())["results"][0]["nodes"] == ring
    assert next(csv.DictReader(paths["csv"].read_text().splitlines()))["nodes"].split() == ring
    for graph in nx.read_gexf(paths["gexf"]), nx.read_graphml(paths["graphml"]):
        assert [node for node, group in graph.nodes(data="group") if group == 1] == ring
    page = paths["html"].read_text()
    paths["html"].unlink()
    assert (cli("report", paths["json"]).code, paths["html"].read_text()) == (0, page)
    loaded = gpucert.load(paths["json"])
    assert loaded.annotate(TOWNS.copy()).nodes[1003]["group_size"] == 9
    assert "1003" in [text.get_text() for text in loaded.plot().texts]
    with pytest.raises(gpucert.InputError, match="a loaded certificate lacks"):
        loaded.save(tmp_path / "again.gexf")
