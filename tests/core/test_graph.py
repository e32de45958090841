import hashlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gpucert.core.graph import Graph
from gpucert.errors import InputError


def test_numbers_go_first_by_value_then_text_by_code_point():
    assert Graph.build(["b", "10", "007", "B", "9", "-1"], [], []).names == ["9", "10", "-1", "007", "B", "b"]


def test_the_hash_covers_the_names_then_the_edges():
    expected = hashlib.sha256(b'["a","\\u00e9"]' + bytes([0, 0, 0, 0, 1, 0, 0, 0])).hexdigest()
    assert Graph.build(["é", "a"], [0], [1]).sha256 == expected


@given(st.lists(st.tuples(st.integers(0, 11), st.integers(0, 11))), st.permutations(range(12)))
def test_edges_are_sorted_distinct_and_loop_free_whatever_the_order(pairs, nodes):
    graph = Graph.build(nodes, [nodes.index(u) for u, _ in pairs], [nodes.index(v) for _, v in pairs])
    assert graph.nodes == list(range(12))
    assert graph.edges.tolist() == [
        list(edge) for edge in sorted({(min(p), max(p)) for p in pairs if p[0] != p[1]})
    ]


def test_loops_and_repeats_are_counted():
    notes = Graph.build("ab", [0, 0, 1, 1], [0, 1, 0, 1]).notes
    assert notes == ("Dropped 2 self-loops.", "Merged 1 repeated or reversed edge.")


@pytest.mark.parametrize("node", [7, "7", 7.0, np.int64(7), np.float32(7), np.str_("7")])
def test_every_form_of_seven_finds_the_node(node):
    assert Graph.build(["007", "7", "6"], [], []).number(node, "here") == 1


def test_an_accent_finds_its_node_however_it_is_stored():
    graph = Graph.build(["e\u0301"], [], [])
    assert (graph.number("\u00e9", "here"), graph.nodes) == (0, ["e\u0301"])


def test_a_set_is_named_whatever_its_order():
    assert Graph.build([frozenset("cab")], [], []).names == ["{a, b, c}"]


def test_an_unknown_node_gets_the_closest_name():
    with pytest.raises(InputError, match=r'line 4: node "Alise" is not in the graph \(closest: "Alice"\)'):
        Graph.build(["Alice", "Bob"], [], []).number("Alise", "line 4")


def test_two_nodes_cannot_share_a_name():
    with pytest.raises(InputError, match='both named "7"'):
        Graph.build([7, "7"], [], [])
