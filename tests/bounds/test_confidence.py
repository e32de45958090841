from fractions import Fraction
from math import comb

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binom

from gpucert.bounds.confidence import alpha_per_bound, clopper_pearson_lower
from gpucert.bounds.exact import unproven_bounds
from gpucert.bounds.outcomes import outcomes
from gpucert.core.noise import Noise

alphas = st.sampled_from(["0.5", "0.05", "0.001", "1e-11", "1e-40"]).map(Fraction)


def exact_tail(count, samples, chance):
    chance = Fraction(chance)
    return sum(
        comb(samples, k) * chance**k * (1 - chance) ** (samples - k) for k in range(count, samples + 1)
    )


@given(st.integers(1, 120), st.floats(0.5, 1), alphas)
def test_the_bound_is_below_the_exact_one_and_close_to_it(samples, share, alpha):
    count = int(np.ceil(share * samples))
    (bound,) = clopper_pearson_lower(np.array([count]), samples, alpha)
    above = min(bound * (1 + 1e-9), 1 - 2**-53)
    assert exact_tail(count, samples, bound) <= alpha < exact_tail(count, samples, above)
    assert list(unproven_bounds([(count, bound), (count, above)], samples, alpha)) == [(count, above)]


@pytest.mark.parametrize("samples", [10_000, 200_000])
@pytest.mark.parametrize("alpha", [Fraction(1, 2000), Fraction(1, 10**11)])
def test_bounds_of_long_runs_hold_without_floating_point(samples, alpha):
    counts = np.unique([*np.linspace(samples / 2, samples, 40).astype(int), samples - 1])
    bounds = clopper_pearson_lower(counts, samples, alpha)
    assert not list(unproven_bounds(zip(counts.tolist(), bounds.tolist(), strict=True), samples, alpha))
    raised = zip(counts.tolist(), (bounds + 1e-12).tolist(), strict=True)
    assert len(list(unproven_bounds(raised, samples, alpha))) == len(counts)


def test_unanimous_counts_have_the_closed_form_bound():
    found = outcomes([0, 10_000], 10_000, Fraction(1, 10**11), Noise.of(0.7))
    assert (found[0].verdict, found[10_000].verdict) == ("apart", "together")
    assert found[0].p_lower == found[10_000].p_lower == pytest.approx(1e-11 ** (1 / 10_000), abs=1e-13)


def test_corrections_split_alpha():
    shares = [alpha_per_bound(0.001, name, 50) for name in ("paper", "outcome", "family")]
    assert shares == [Fraction(1, 1000), Fraction(1, 2000), Fraction(1, 100_000)]


@pytest.mark.parametrize(("correction", "keeps_alpha"), [("outcome", True), ("paper", False)])
def test_only_the_default_correction_keeps_the_error_below_alpha(correction, keeps_alpha):
    samples, alpha, truth = 1000, 0.05, 0.5
    found = outcomes(range(samples + 1), samples, alpha_per_bound(alpha, correction, 1), Noise.of(0.7))
    error = sum(binom.pmf(count, samples, truth) for count, outcome in found.items() if outcome.frontier)
    assert (error <= alpha) == keeps_alpha


def test_a_close_count_abstains():
    outcome = outcomes([5100], 10_000, Fraction(1, 1000), Noise.of(0.7))[5100]
    assert (outcome.verdict, outcome.fields()["radius"]) == ("abstain", None)
