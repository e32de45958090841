"""A partition of the user's own, certified node by node."""

import networkx as nx
import pytest

import gpucert
from tests.graphs import write_lines

pytestmark = pytest.mark.filterwarnings("ignore::gpucert.GpucertWarning")

GRAPH = nx.planted_partition_graph(3, 15, 0.8, 0.01, seed=1)
LABELS = {node: "xyz"[node // 15] for node in GRAPH} | {44: "x"}  # the last is put in the wrong one
nx.set_node_attributes(GRAPH, LABELS, "team")
RUN = {"attackers": [1, 16, 31], "samples": 200, "seed": 1}


@pytest.fixture(scope="module")
def found():
    return gpucert.communities(GRAPH, partition=LABELS, **RUN)


def test_the_misplaced_node_is_apart_and_ranks_as_the_most_fragile(found):
    frame = found.to_frame()
    assert frame["label"].tolist() == [LABELS[node] for node in range(45)]
    assert frame["verdict"].value_counts().to_dict() == {"together": 41, "representative": 3, "apart": 1}
    assert frame.sort_values("together_count").iloc[0][["node", "verdict", "together_count"]].tolist() == [
        44,
        "apart",
        0,
    ]


def test_sets_an_attribute_and_a_file_say_the_same(found, tmp_path):
    sets = [{node for node in GRAPH if LABELS[node] == label} for label in "xyz"]
    file = write_lines(tmp_path / "teams.txt", LABELS.items())
    for way in (
        {"partition": sets},
        {"partition": "team"},
        {"partition_attribute": "team"},
        {"partition": file},
    ):
        assert gpucert.communities(GRAPH, **way, **RUN).certificate.results == found.certificate.results


@pytest.mark.parametrize("run", [{"accounts": True, "parts": 3}, {"method": "margin", "attackers": [44, 1]}])
def test_the_exact_methods_certify_it_too(run):
    members = gpucert.communities(GRAPH, partition=LABELS, **run).members
    assert [member.node for member in members if member.verdict == "apart"] == [44]


def test_the_command_says_where_it_must_not_come_from(cli, tmp_path):
    graph, teams = (
        write_lines(tmp_path / "graph.txt", GRAPH.edges),
        write_lines(tmp_path / "teams.txt", LABELS.items()),
    )
    outcome = cli("communities", graph, "--partition", teams, "--random-attackers", 3, "--samples", 100)
    assert "must not come from the samples that certify it" in " ".join(outcome.out.split())
    refused = cli(
        "communities",
        graph,
        "--partition",
        teams,
        "--accounts",
        "--out",
        teams.with_suffix(".csv"),
        "--consensus-samples",
        5,
    )
    assert (refused.code, "--consensus-samples" in refused.err) == (2, True)


def test_nodes_that_it_leaves_out_are_alone_and_overlaps_are_refused():
    members = gpucert.communities(GRAPH, partition=[range(15)], **RUN).members
    assert {member.verdict for member in members[15:]} == {"representative"}
    with pytest.raises(gpucert.InputError, match='node "14" in 2 communities'):
        gpucert.communities(GRAPH, partition=[set(range(15)), set(range(14, 30))], **RUN)
