from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gpucert.runs.questions import Counts
from gpucert.runs.tally import Tally


@given(st.data(), st.sets(st.integers(11, 59)))
def test_done_and_missing_ranges_always_cover_the_samples_once(data, cuts):
    parts = [range(*ends) for ends in pairwise([10, *sorted(cuts), 60])]
    tally = Tally(Counts(), (), np.zeros(1, np.int64))
    for part in data.draw(st.permutations(parts)):
        tally = tally.plus(part, np.array([sum(part)]))
        done, missing = (
            [n for part in ranges for n in part] for ranges in (tally.done, tally.missing(range(10, 60)))
        )
        assert sorted(done + missing) == list(range(10, 60))
        assert tally.answer[0] == sum(done)
    assert tally.done == (range(10, 60),)


def test_a_sample_cannot_be_counted_twice():
    with pytest.raises(ValueError, match="overlaps"):
        Tally(Counts(), (range(5),), np.zeros(1, np.int64)).plus(range(4, 9), np.ones(1, np.int64))
