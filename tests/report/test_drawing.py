from dataclasses import replace
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gpucert import certify
from gpucert.report.drawing.layout import FONT_SIZE, for_a_page
from gpucert.report.drawing.sets import certificate_scene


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
def test_members_attackers_and_attackable_edges_are_marked(threat, attackers, attackable):
    scene = certificate_scene(path_certificate(**threat))
    assert [dot.name for dot in scene.dots if "member" in dot.roles] == ["0", "2"]
    assert [dot.name for dot in scene.dots if "attacker" in dot.roles] == list(attackers)
    dashes = [stroke.is_dashed for stroke, pairs in scene.links.items() for _ in pairs]
    assert (sum(dashes), len(dashes)) == (attackable, 5)


@pytest.fixture(scope="module")
def certificate():
    return path_certificate(anywhere=True)


def drawn(certificate, names, edges):
    everyone = replace(certificate.results[0], nodes=tuple(names))
    graph = {"nodes": names, "edges": edges}
    return for_a_page(certificate_scene(replace(certificate, small_graph=graph, results=(everyone,))))


def assert_every_label_is_clear(drawing):
    labels = [
        (x * drawing.width, y * drawing.height, 0.3 * FONT_SIZE * len(dot.label))
        for dot, (x, y) in zip(drawing.scene.dots, drawing.places, strict=True)
        if dot.is_labelled
    ]
    assert len(labels) == len(drawing.places)
    assert all(half < x < drawing.width - half and 20 < y < drawing.height for x, y, half in labels)
    for (x, y, half), (other_x, other_y, other_half) in combinations(labels, 2):
        assert abs(x - other_x) > half + other_half or abs(y - other_y) > 2 * FONT_SIZE


@settings(max_examples=30)
@given(names=st.lists(st.text("ab", min_size=1, max_size=40), min_size=1, max_size=9), data=st.data())
def test_any_small_graph_fits_a_phone_with_every_label(certificate, names, data):
    ends = st.integers(0, len(names) - 1)
    drawing = drawn(certificate, names, data.draw(st.lists(st.tuples(ends, ends))))
    assert drawing.width < 390
    assert_every_label_is_clear(drawing)


def test_the_canvas_grows_until_every_member_has_its_label(certificate):
    names = [f"account-{number:08}" for number in range(220)]
    assert_every_label_is_clear(drawn(certificate, names, [(0, leaf) for leaf in range(1, 220)]))


@pytest.mark.parametrize("count", [0, 10_000])
def test_a_graph_that_is_not_small_after_all_is_not_drawn(certificate, count):
    graph = {"nodes": list(range(count)), "edges": []}
    assert certificate_scene(replace(certificate, small_graph=graph)) is None
