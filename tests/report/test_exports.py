"""Results in the user's own tools: files for Gephi, and attributes on the user's graph."""

import io
import json

import networkx as nx
import pytest
from matplotlib.figure import Figure

import gpucert
from gpucert.report import formats
from tests.report.cases import CLUB, GIVEN_PARTITION, ODD_NAMES, RUN

READERS = {".gexf": nx.read_gexf, ".graphml": nx.read_graphml}
VOTE = {"anywhere": True, "method": "vote", "parts": 3, "backend": "cpu"}


def stated(found):
    return {str(member.node): (member.community, member.verdict, member.radius) for member in found.members}


def held(nodes):
    return {str(node): (each["community"], each["verdict"], each.get("radius")) for node, each in nodes}


@pytest.mark.parametrize("ending", READERS)
def test_a_file_holds_the_graph_and_each_nodes_result(tmp_path, ending):
    graph = nx.relabel_nodes(nx.karate_club_graph(), dict(enumerate([*ODD_NAMES, 'a"&\n]]>', "日本"])))
    found, path = gpucert.communities(graph, weight="weight", **VOTE), tmp_path / f"out{ending}"
    found.save(path)
    again = READERS[ending](path)
    assert held(again.nodes(data=True)) == stated(found)
    assert gpucert.read_graph(again, weight="weight").sha256 == found.certificate.graph["sha256"]
    assert "With no chance of error" in path.read_text(encoding="utf-8")


@pytest.mark.parametrize("ending", READERS)
def test_a_name_that_xml_cannot_hold_is_spelt_out_and_stays_its_own_node(tmp_path, ending):
    found = gpucert.communities(nx.relabel_nodes(CLUB, {0: "a\x01", 1: r"a\x01"}), **VOTE)
    found.save(path := tmp_path / f"out{ending}")
    again = READERS[ending](path)
    assert (len(again), again.number_of_edges()) == (34, 78)
    assert [label for _, label in again.nodes(data="label")].count(r"a\x01") == 2


def test_the_command_line_saves_every_format(cli, tmp_path):
    nx.write_edgelist(CLUB, graph := tmp_path / "club.txt", data=False)
    for command, endings, more in [
        ("communities", formats.COMMUNITIES, []),
        ("attack", formats.ATTACKS, ["--set", "0,1"]),
    ]:
        paths = [tmp_path / f"{command}{ending}" for ending in endings]
        outs = [part for path in paths for part in ("--out", path)]
        assert cli(command, graph, "--anywhere", "--method", "vote", *more, *outs).code == 0
        assert all(path.stat().st_size for path in paths)


def test_a_networkx_graph_is_annotated_under_its_own_nodes():
    grid = nx.grid_2d_graph(5, 6)
    found = gpucert.communities(grid, **VOTE)
    grid.add_node("newcomer")
    assert found.annotate(grid) is grid
    assert grid.nodes["newcomer"] == {}
    grid.remove_node("newcomer")
    assert held(grid.nodes(data=True)) == stated(found)
    assert all(
        grid.nodes[chief]["verdict"] == "representative" for _, chief in grid.nodes(data="representative")
    )


@pytest.mark.parametrize("named", [False, True])
def test_an_igraph_graph_is_annotated_in_its_own_order(named):
    graph = pytest.importorskip("igraph").Graph.Famous("Zachary")
    names = [f"n{33 - index}" if named else index for index in range(34)]
    if named:
        graph.vs["name"] = names
    found = gpucert.communities(graph, **VOTE)
    found.annotate(found.annotate(graph))
    assert held(zip(names, (vertex.attributes() for vertex in graph.vs), strict=True)) == stated(found)


def test_annotating_again_leaves_nothing_of_the_earlier_run():
    graph = CLUB.copy()
    gpucert.communities(graph, **RUN).annotate(graph)
    found = gpucert.communities(graph, attackers=[32], method="margin")
    assert held(found.annotate(graph).nodes(data=True)) == stated(found)
    assert nx.get_node_attributes(graph, "p_lower") == {}
    assert (graph.nodes[32]["unbounded"], graph.nodes[16]["unbounded"]) == (False, True)
    nx.write_graphml_xml(graph, io.BytesIO())


def test_the_users_own_attributes_are_never_overwritten():
    graph = CLUB.copy()
    graph.nodes[0]["community"] = "mine"
    found = gpucert.communities(graph, **VOTE)
    with pytest.raises(gpucert.InputError, match=r'"community"\. Pass a prefix'):
        found.annotate(graph)
    assert (graph.nodes[0], graph.graph) == ({"community": "mine"}, {})
    assert found.annotate(graph, prefix="certified_").nodes[0]["community"] == "mine"
    assert "certified_verdict" in graph.nodes[0]


@pytest.mark.parametrize(("other", "message"), [(nx.path_graph(30), "lacks 4 nodes"), ([], "not a list")])
def test_another_graph_is_refused(other, message):
    with pytest.raises(gpucert.InputError, match=message):
        gpucert.communities(CLUB, **VOTE).annotate(other)


def test_every_output_of_a_given_partition_says_where_it_must_not_come_from(tmp_path):
    halves = [range(17), range(17, 34)]
    found = gpucert.communities(CLUB, partition=halves, **RUN)
    for result, endings in (found, formats.COMMUNITIES), (found.certificate, formats.CERTIFICATE):
        for ending in endings:
            result.save(path := tmp_path / f"out{ending}")
            assert GIVEN_PARTITION in path.read_text(encoding="utf-8")
    assert GIVEN_PARTITION in str(gpucert.verify(tmp_path / "out.json", CLUB))
    assert GIVEN_PARTITION in found.to_frame().attrs["guarantee"]
    assert GIVEN_PARTITION in found.annotate(CLUB.copy()).graph["guarantee"]
    assert GIVEN_PARTITION in " ".join(found.plot(Figure().subplots()).get_xlabel().split())
    for other in gpucert.communities(CLUB, **RUN), gpucert.communities(CLUB, partition=halves, **VOTE):
        assert GIVEN_PARTITION not in json.loads(other.to_json())["guarantee"]
