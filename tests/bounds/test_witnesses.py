"""Holdout's geometry and decision rule, against their definitions."""

from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gpucert.bounds.geometry import geometry
from gpucert.bounds.witnesses import NO_WITNESS, smallest_witnesses
from gpucert.core.bits import packed, unpacked


@pytest.mark.parametrize(
    ("radius", "prime", "share", "masks"),
    [(1, 5, 19, [1, 31]), (2, 3, 33, [1, 121, 1210]), (3, 2, 50, [1, 127, 2667, 11811])],
)
def test_the_views_are_those_of_the_definition(radius, prime, share, masks):
    points = sorted(x for x in product(range(prime), repeat=2 * radius + 1) if np.trim_zeros(x)[:1] == (1,))
    expected = [[sum(a * b for a, b in zip(w, x, strict=True)) % prime == 0 for x in points] for w in points]
    assert geometry(radius).leaves_out.tolist() == expected
    assert round(100 * np.mean(expected)) == share
    assert [len(each) for each in geometry(radius).masks] == masks


@given(st.integers(1, 3), st.data())
def test_some_view_leaves_out_any_points_up_to_twice_the_radius(radius, data):
    views = geometry(radius)
    points = data.draw(st.lists(st.integers(0, len(views) - 1), min_size=2 * radius, max_size=2 * radius))
    assert views.leaves_out[:, points].all(axis=1).any()


def by_definition(views, verdicts):
    """Tries every set of points, from the smallest up."""
    for size in range(views.radius + 1):
        points = np.array(list(combinations(range(len(views)), size)), int)
        leaving = views.leaves_out.T[points].all(axis=1)
        for verdict in True, False:
            if not leaving[:, verdicts != verdict].any(axis=1).all():
                return size, verdict
    return NO_WITNESS, False


@settings(max_examples=12)
@given(st.integers(1, 3), st.integers(0, 2**32))
def test_the_smallest_witness_is_that_of_a_search_over_all_sets_of_points(radius, seed):
    views, random, columns = geometry(radius), np.random.default_rng(seed), []
    for size in range(radius + 2):  # random verdicts, but for a planted witness of each size
        columns.append(random.random(len(views)) < 0.5)
        planted = views.leaves_out[:, random.choice(len(views), size)].all(axis=1)
        columns[-1][planted] = random.random() < 0.5
    chosen = random.integers(len(columns), size=9000)  # more than one block of words
    verdicts = np.array([packed(row) for row in np.array(columns)[chosen].T])
    found = smallest_witnesses(views, verdicts, len(chosen))
    expected = np.array([by_definition(views, column) for column in columns])
    assert np.array_equal(np.column_stack(found), expected[chosen])


@given(st.lists(st.booleans(), max_size=200))
def test_bits_unpack_to_what_was_packed(flags):
    assert unpacked(packed(np.array(flags, bool)), len(flags)).tolist() == flags
