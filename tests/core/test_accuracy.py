from hypothesis import given
from hypothesis import strategies as st

from gpucert.core.results.accuracy import Accuracy

RADII = st.lists(st.none() | st.integers(0, 30) | st.integers(0, 10**12), min_size=1)


def test_a_worked_example():
    accuracy = Accuracy.of([2, None, 0, 2, 5])
    assert [accuracy(size) for size in accuracy.sizes()] == [0.8, 0.6, 0.6, 0.2, 0.2, 0.2, 0]
    assert accuracy.largest == 5


def test_without_a_right_verdict_the_curve_is_one_zero():
    accuracy = Accuracy.of([None, None])
    assert (accuracy.sizes(), accuracy(0), accuracy.largest) == ([0], 0, None)


@given(RADII, st.integers(0, 31))
def test_it_is_the_papers_sum_of_indicators(radii, size):
    reaching = sum(radius is not None and radius >= size for radius in radii)
    assert Accuracy.of(radii)(size) == reaching / len(radii)


@given(RADII)
def test_the_listed_sizes_are_few_and_show_every_drop(radii):
    accuracy = Accuracy.of(radii)
    sizes = accuracy.sizes()
    assert len(sizes) <= 1001 + 2 * len(radii)
    assert (sizes[0], accuracy(sizes[-1])) == (0, 0)
    assert all({radius, radius + 1} <= set(sizes) for radius in radii if radius is not None)
