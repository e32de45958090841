import csv
import json

import networkx as nx
import numpy as np
import pytest

import gpucert
from gpucert.runs.run import Run
from tests.graphs import KARATE, as_groups, graph_of, planted, write_lines

SETTINGS = {"random_attackers": 8, "samples": 300, "seed": 1, "backend": "cpu"}


@pytest.fixture(scope="module")
def graph():
    return graph_of(121, planted(inside=0.6).edges)  # node 120 is isolated


@pytest.fixture(scope="module")
def found(graph):
    return gpucert.communities(graph, **SETTINGS)


def test_planted_communities_are_found_and_certified(found, graph):
    frame = found.to_frame()
    assert frame.columns.tolist()[:6] == [
        "node",
        "community",
        "representative",
        "verdict",
        "radius",
        "together_count",
    ]
    assert frame.node.tolist() == list(range(121))
    assert as_groups(frame.community.to_numpy()) == as_groups(np.arange(121) // 20)
    assert frame.verdict.value_counts().to_dict() == {"together": 114, "representative": 7}
    assert (frame.community[frame.representative].to_numpy() == frame.community).all()
    expected = nx.community.modularity(nx.Graph(graph.edges.tolist()), as_groups(np.arange(120) // 20))
    assert found.modularity == pytest.approx(expected)


def test_each_membership_is_an_ordinary_certificate(found, graph):
    members = [member for member in found.members if member.verdict != "representative"]
    separate = gpucert.certify(
        graph, [(member.node, member.representative) for member in members], **SETTINGS
    )
    assert separate == found.certificate
    assert [member.radius for member in members] == [result.radius for result in separate.results]


def test_the_partition_is_chosen_on_other_samples_than_it_is_certified_on(monkeypatch):
    """Soundness rule 7."""
    drawn, count = [], Run.count
    monkeypatch.setattr(
        Run, "count", lambda run, samples, *what: drawn.append(set(samples)) or count(run, samples)
    )
    gpucert.communities(KARATE, consensus_samples=50, **SETTINGS)
    assert [len(samples) for samples in drawn] == [50, 300]
    assert drawn[0].isdisjoint(drawn[1])


def test_both_stages_resume_from_a_checkpoint(tmp_path, monkeypatch):
    first = gpucert.communities(KARATE, checkpoint=tmp_path / "run.checkpoint", **SETTINGS)
    monkeypatch.delattr("gpucert.backends.cpu.LouvainEngine.count")
    assert gpucert.communities(KARATE, checkpoint=tmp_path / "run.checkpoint", **SETTINGS) == first


def test_an_edgeless_graph_is_refused():
    with pytest.raises(gpucert.InputError, match="no edges"):
        gpucert.communities(graph_of(10, []), **SETTINGS)


def test_the_command_lists_fragile_nodes_and_saves_them_all(tmp_path, cli):
    path = write_lines(tmp_path / "club.txt", [(f"[red]{one}", f"[red]{other}") for one, other in KARATE])
    command = "communities", path, "--anywhere", "--samples", 400, "--seed", 1, "--backend", "cpu"
    outcome = cli(*command, "--out", tmp_path / "nodes.csv", "--certificate", tmp_path / "run.json")
    weakest = min(gpucert.load(tmp_path / "run.json").results, key=lambda result: result.together_count)
    assert outcome.out.split("most fragile")[1].splitlines()[4].split()[:2] == list(weakest.nodes)
    with (tmp_path / "nodes.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    members = json.loads(cli(*command, "--json").out)["members"]
    assert [(row["node"], row["verdict"]) for row in rows] == [
        (row["node"], row["verdict"]) for row in members
    ]
    assert len(rows) == 34
    assert cli("verify", tmp_path / "run.json", path, "--resample").code == 0


@pytest.mark.parametrize(
    ("threat", "change"),
    [
        (["--random-attackers", 2, "--method", "vote"], "one edge among the 2 attackers is added or removed"),
        (["--accounts", "--parts", 3], "one other account is hijacked, created or deleted"),
    ],
)
def test_firm_means_firm_under_the_threat_and_no_firm_node_is_listed_as_fragile(
    tmp_path, cli, threat, change
):
    path = write_lines(tmp_path / "cliques.txt", nx.ring_of_cliques(2, 30).edges)
    said = " ".join(cli("communities", path, *threat, "--backend", "cpu").out.split())
    assert f"with its community's representative when {change}," in said
    assert "58 firm, 0 fragile" in said
    assert "most fragile" not in said
