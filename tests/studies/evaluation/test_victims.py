from collections import Counter
from itertools import combinations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import chisquare

from gpucert import GpucertWarning, InputError
from gpucert.core.sets import NodeSets
from gpucert.studies.evaluation.victims import draw_victims, merging_sets, splitting_sets

OVERLAPPING = st.lists(st.sets(st.integers(0, 14), min_size=1).map(sorted), min_size=1, max_size=6)
SIZES, SEEDS = st.integers(2, 4), st.integers(0, 2**64 - 1)
BLOCKS = NodeSets.of([range(6), range(6, 12), range(12, 18)])


@given(OVERLAPPING, SIZES, SEEDS)
def test_each_community_above_the_set_size_gives_two_different_sets(communities, size, seed):
    sets = splitting_sets(NodeSets.of(communities), size, seed).tolist()
    large = [set(members) for members in communities if len(members) > size]
    for members, first, second in zip(large, sets[::2], sets[1::2], strict=True):
        assert len(set(first)) == len(set(second)) == size
        assert set(first) != set(second)
        assert {*first, *second} <= members


@given(OVERLAPPING, SIZES, SEEDS)
def test_merging_sets_span_different_communities_and_lie_in_none(communities, size, seed):
    possible = {
        frozenset(nodes)
        for chosen in combinations(communities, size)
        for nodes in product(*chosen)
        if len(set(nodes)) == size and not any(set(nodes) <= set(members) for members in communities)
    }
    sets = merging_sets(NodeSets.of(communities), size, 10, seed).tolist()
    assert set(map(frozenset, sets)) <= possible
    assert len(sets) in (0, 10)


def test_overlap_still_leaves_the_full_count_of_merging_sets():
    sets = merging_sets(NodeSets.of([[0, 1, 2, 3], [2, 3, 4, 5]]), 2, 1000, 0).tolist()
    assert len(sets) == 1000
    assert set(map(tuple, sets)) == {(0, 4), (0, 5), (1, 4), (1, 5)}


def test_every_splitting_set_is_equally_likely():
    drawn = Counter(map(tuple, splitting_sets(NodeSets.of([range(5)] * 3000), 3, 0).tolist()))
    assert len(drawn) == 10
    assert chisquare(list(drawn.values())).pvalue > 0.001


def test_a_merging_set_picks_communities_evenly_whatever_their_size():
    truth = NodeSets.of([[0], [1], range(2, 100)])
    drawn = Counter((one, min(other, 2)) for one, other in merging_sets(truth, 2, 3000, 0).tolist())
    assert len(drawn) == 3
    assert chisquare(list(drawn.values())).pvalue > 0.001


def test_the_sets_of_a_size_depend_on_the_seed_and_not_on_the_other_sizes():
    alone, among = draw_victims(BLOCKS, [3], 20, 5), draw_victims(BLOCKS, [2, 3], 20, 5)
    reseeded = draw_victims(BLOCKS, [3], 20, 6)
    for key, sets in alone.items():
        assert sets.tolist() == among[key].tolist() != reseeded[key].tolist()


@pytest.mark.parametrize(
    ("communities", "size", "left", "reason"),
    [
        ([range(5), range(5, 10)], 3, "splitting", "fewer communities"),
        ([range(10), range(5)], 2, "splitting", "lies in one community"),
        ([[0, 1], [2, 3]], 2, "merging", "no community is larger"),
    ],
)
def test_an_attack_without_sets_is_left_out_with_the_reason(communities, size, left, reason):
    with pytest.warns(GpucertWarning, match=reason):
        assert list(draw_victims(NodeSets.of(communities), [size], 10, 0)) == [(left, size)]


def test_ground_truth_that_gives_no_set_at_all_is_refused():
    with pytest.raises(InputError, match=r"no splitting sets of 7 nodes.*no merging sets.*set_size"):
        draw_victims(BLOCKS, [7], 10, 0)
