import json
from dataclasses import replace

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gpucert
from gpucert.core.excerpt import around
from tests.graphs import KARATE, graph_of, small_graphs

LARGE = nx.ring_of_cliques(60, 6)
RUN = {"attackers": [0, 7], "method": "margin", "backend": "cpu"}


def edges_of(excerpt):
    return {frozenset((excerpt.nodes[one], excerpt.nodes[other])) for one, other in excerpt.edges}


@given(st.data(), small_graphs())
def test_an_excerpt_is_the_subgraph_on_the_centres_and_their_neighbours(data, graph):
    centres = data.draw(st.lists(st.integers(0, graph.node_count - 1), min_size=1, max_size=4, unique=True))
    whole = nx.empty_graph(graph.node_count)
    whole.add_edges_from(graph.edges.tolist())
    excerpt, boundary = around(graph, [centres]), nx.node_boundary(whole, centres)
    assert (sorted(excerpt.nodes), excerpt.neighbours) == (sorted({*centres, *boundary}), len(boundary))
    assert edges_of(excerpt) == set(map(frozenset, whole.subgraph(excerpt.nodes).edges))


def test_a_hub_leaves_room_for_shared_neighbours_and_for_those_of_others():
    graph = graph_of(1003, [*((0, leaf) for leaf in range(3, 1000)), (1, 999), (2, 1001), (2, 1002)])
    excerpt = around(graph, [[0, 1], [2]])
    assert (len(excerpt.nodes), excerpt.neighbours) == (83, 999)
    assert {999, 1001, 1002} <= set(excerpt.nodes)


def test_a_dense_graph_gives_up_neighbours_and_never_an_edge_between_those_kept():
    excerpt = around(graph_of(200, nx.complete_graph(200).edges), [range(30)])
    assert (len(excerpt.nodes), len(excerpt.edges)) == (77, 77 * 76 // 2)


def test_only_a_few_sets_in_a_large_graph_keep_a_neighbourhood(tmp_path):
    gpucert.certify(LARGE, [(2, 3)], **RUN).save(tmp_path / "run.json")
    loaded = gpucert.load(tmp_path / "run.json")
    assert (sorted(loaded.neighbourhood["nodes"]), loaded.small_graph) == ([0, 1, 2, 3, 4, 5], None)
    assert gpucert.verify(loaded, LARGE).sets == 1
    for graph, sets in (KARATE, [(0, 1)]), (LARGE, list(LARGE.edges)[:11]):
        assert "neighbourhood" not in json.loads(gpucert.certify(graph, sets, **RUN).to_json())


def test_a_set_too_large_to_draw_keeps_its_strays_and_verifies():
    graph = nx.disjoint_union(nx.complete_graph(150), LARGE)
    certificate = gpucert.certify(graph, [[*range(1, 150), 302]], **RUN | {"attackers": [400]})
    assert 302 in certificate.neighbourhood["nodes"]
    assert gpucert.verify(certificate, graph).sets == 1


@pytest.mark.parametrize(
    "edit",
    [
        lambda kept: {"edges": kept["edges"][1:]},
        lambda kept: {"edges": [*kept["edges"], (0, 0)]},
        lambda kept: {"nodes": [*kept["nodes"], 200]},
        lambda kept: {"nodes": [*kept["nodes"], "nobody"]},
        lambda kept: {"nodes": [*kept["nodes"], 2]},
        lambda kept: {"neighbours": 40},
    ],
)
def test_verify_checks_the_neighbourhood(edit):
    certificate = gpucert.certify(LARGE, [(2, 3)], **RUN)
    kept = certificate.neighbourhood
    with pytest.raises(gpucert.GpucertError, match="neighbourhood"):
        gpucert.verify(replace(certificate, neighbourhood=kept | edit(kept)), LARGE)
