from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gpucert
from gpucert.core.sets import NodeSets
from gpucert.methods.strays import straying, usual_strays

pytestmark = pytest.mark.filterwarnings("ignore::gpucert.GpucertWarning")

TOWNS = [edge for town in "abc" for edge in combinations([f"{town}{node}" for node in range(25)], 2)]


@given(st.lists(st.integers(0, 3), min_size=3, max_size=8))
def test_the_members_outside_the_largest_group_stray(labels):
    strays = straying(NodeSets.of([range(len(labels))]), np.array(labels, np.int32))
    staying = [label for label, stray in zip(labels, strays, strict=True) if not stray]
    largest = max(map(labels.count, labels))
    assert (len(staying), len(set(staying))) == ((largest, 1) if largest > 1 else (0, 0))


def test_over_many_clusterings_the_usual_strays_count_or_else_the_most_frequent():
    def strays(*clusterings):
        return usual_strays(NodeSets.of([range(4)]), [0], map(np.array, clusterings))[0]

    assert strays([0, 0, 0, 1], [0, 0, 1, 2], [0, 0, 0, 1]) == [3]
    assert strays([0, 0, 0, 0], [0, 0, 1, 0], [0, 0, 0, 0]) == [2]


@pytest.mark.parametrize(
    "run",
    [
        {"attackers": ["c1", "c2"], "samples": 100},
        {"accounts": True},
        {"attackers": ["c1"], "method": "margin"},
    ],
)
def test_every_method_names_the_member_that_strays(run, tmp_path):
    sets = [("a0", "b0", "a1", "a2"), ("a0", "a1", "a2"), ("a0", "b0")]
    certificate = gpucert.certify(TOWNS, sets, **run)
    assert [row.strays for row in certificate.results] == [("b0",), (), ()]
    assert certificate.to_frame()["strays"][0] == ("b0",)
    certificate.save(tmp_path / "run.json")
    assert gpucert.load(tmp_path / "run.json") == certificate
