from dataclasses import replace

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gpucert import certify
from gpucert.report.drawing import drawing_of


def path_certificate(**threat):
    return certify(nx.path_graph(6), [(0, 2)], samples=1000, seed=1, beta=0.9, **threat)


@pytest.mark.parametrize(
    ("threat", "attackers", "attackable"),
    [
        ({"attackers": [2, 3, 5]}, "235", 1),
        ({"attackers": [2, 3, 5], "reach": "all"}, "235", 4),
        ({"attacker_pairs": [(1, 0), (0, 4)]}, "014", 1),
        ({"anywhere": True}, "", 0),
    ],
)
def test_victims_attackers_and_attackable_edges_are_marked(threat, attackers, attackable):
    drawing = drawing_of(path_certificate(**threat))
    assert [dot.name for dot in drawing.dots if dot.is_victim] == ["0", "2"]
    assert [dot.name for dot in drawing.dots if dot.is_attacker] == list(attackers)
    assert (drawing.attackable_edges.count("M"), drawing.fixed_edges.count("M")) == (
        attackable,
        5 - attackable,
    )


@pytest.fixture(scope="module")
def certificate():
    return path_certificate(anywhere=True)


@settings(max_examples=30)
@given(count=st.integers(1, 9), data=st.data())
def test_any_small_graph_fits_the_canvas(certificate, count, data):
    ends = st.integers(0, count - 1)
    graph = {"nodes": list(range(count)), "edges": data.draw(st.lists(st.tuples(ends, ends)))}
    drawing = drawing_of(replace(certificate, small_graph=graph))
    assert all(0 < dot.x < drawing.width and 0 < dot.y < drawing.height for dot in drawing.dots)


@pytest.mark.parametrize("count", [0, 10_000])
def test_a_graph_that_is_not_small_after_all_is_not_drawn(certificate, count):
    assert drawing_of(replace(certificate, small_graph={"nodes": list(range(count)), "edges": []})) is None
