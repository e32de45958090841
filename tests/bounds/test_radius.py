"""The radius against the paper's own formulas, and against every attack on a few pairs."""

from fractions import Fraction
from itertools import product
from math import comb, prod

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy.stats import norm

import gpucert
from gpucert.bounds.exact import Thresholds, needed_probability
from gpucert.bounds.frontier import frontiers
from gpucert.core.noise import Noise

HALF = Fraction(1, 2)
thousandths = st.integers(501, 999).map(lambda k: Fraction(k, 1000))
noises = st.tuples(st.integers(0, 18), st.integers(0, 18)).filter(lambda pair: sum(pair) < 20)
noises = noises.map(lambda pair: (Fraction(pair[0], 20), Fraction(pair[1], 20)))


def worst_case(p_lower, regions):
    """Neyman-Pearson: spend the clean probability where it buys the least attacked probability."""
    total = Fraction(0)
    for clean, attacked in sorted((region for region in regions if region[0]), key=lambda r: r[1] / r[0]):
        spent = min(clean, p_lower)
        total, p_lower = total + spent * attacked / clean, p_lower - spent
    return total


def regions_of_the_paper(n, flips, beta):
    """The appendix's sums over H(a, b), for a vector of n pairs."""
    for e in range(-n, n + 1):
        clean = attacked = Fraction(0)
        for b in range(max(0, e), min(n, n + e) + 1):
            a = b - e
            if (a + b - flips) % 2 == 0 and a + b >= flips and a - b + flips >= 0:
                size = comb(n - flips, (a + b - flips) // 2) * comb(flips, (a - b + flips) // 2)
                clean += size * beta ** (n - a) * (1 - beta) ** a
                attacked += size * beta ** (n - b) * (1 - beta) ** b
        yield clean, attacked


@given(thousandths, st.sampled_from(["0.6", "0.7", "0.8", "0.95"]), st.integers(1, 9))
def test_the_radius_equals_the_papers_region_sums(p_lower, beta, n):
    holds = [
        worst_case(p_lower, regions_of_the_paper(n, flips, Fraction(beta))) > HALF for flips in range(n + 1)
    ]
    assert min(gpucert.certified_radius(float(p_lower), float(beta)), n) == sum(holds) - 1


def chance(noisy, graph, p_add, p_del):
    flip = [p_del if bit else p_add for bit in graph]
    return prod(rate if was != now else 1 - rate for was, now, rate in zip(graph, noisy, flip, strict=True))


def budget(clean, attacked):
    steps = [now - was for was, now in zip(clean, attacked, strict=True)]
    return steps.count(1), steps.count(-1)


def allows(frontier, added, deleted):
    return any(
        added <= most_added and deleted <= most_deleted for most_added, most_deleted in frontier.corners
    )


@given(st.tuples(*[st.integers(0, 1)] * 5), st.sets(st.integers(0, 31), max_size=9), noises)
def test_no_attack_within_the_frontier_changes_the_smoothed_verdict(clean, exceptions, noise):
    graphs = list(product((0, 1), repeat=5))
    says_together = [graph for number, graph in enumerate(graphs) if number not in exceptions]
    smoothed = {graph: sum(chance(noisy, graph, *noise) for noisy in says_together) for graph in graphs}
    assume(smoothed[clean] > 0.501)
    (frontier,) = frontiers(np.array([float(smoothed[clean]) - 1e-12]), Noise(*map(float, noise)), 5)
    for attacked in graphs:
        if sum(budget(clean, attacked)) <= frontier.radius:
            assert allows(frontier, *budget(clean, attacked))
        if allows(frontier, *budget(clean, attacked)):
            assert smoothed[attacked] > HALF


@given(st.tuples(*[st.integers(0, 1)] * 5), thousandths, noises)
def test_every_attack_beyond_the_frontier_beats_some_detector(clean, p_lower, noise):
    """Theorem 2. With the test above, the frontier is exactly the set of safe budgets."""
    graphs = list(product((0, 1), repeat=5))
    (frontier,) = frontiers(np.array([np.nextafter(float(p_lower), 0)]), Noise(*map(float, noise)), 5)
    for attacked in graphs:
        regions = [(chance(noisy, clean, *noise), chance(noisy, attacked, *noise)) for noisy in graphs]
        safe = worst_case(p_lower, regions) > HALF
        assert allows(frontier, *budget(clean, attacked)) == safe
        assert gpucert.is_certified(float(p_lower), *budget(clean, attacked), *map(float, noise)) == safe


@given(thousandths, noises, st.integers(1, 40))
def test_the_radius_is_the_largest_total_that_holds_for_every_mix(p_lower, noise, pairs):
    (frontier,) = frontiers(np.array([float(p_lower)]), Noise(*map(float, noise)), pairs)
    holds = [all(allows(frontier, added, total - added) for added in range(total + 1)) for total in range(42)]
    assert frontier.radius == sum(holds) - 1 <= pairs


@pytest.mark.parametrize(
    ("p_lower", "radius"), [(0.875, 0), (0.8750000000000002, 1), (0.5, None), (0.0, None)]
)
def test_a_tie_is_not_certified(p_lower, radius):
    assert gpucert.certified_radius(p_lower, beta=0.8) == radius  # one flip needs more than 7/8


@pytest.mark.parametrize(("added", "deleted", "p_add", "p_del"), [(0, 1, 0, 0.5), (1, 0, 0.5, 0)])
def test_a_tie_that_the_sampler_realises_exactly_is_not_certified(added, deleted, p_add, p_del):
    tie, above = 0.75, 0.7500000000000002
    assert not gpucert.is_certified(tie, added, deleted, p_add, p_del)
    assert gpucert.is_certified(above, added, deleted, p_add, p_del)
    found = frontiers(np.array([tie, above]), Noise(p_add, p_del))
    assert [allows(frontier, added, deleted) for frontier in found] == [False, True]
    thresholds = Thresholds(*Noise(p_add, p_del).realised)
    assert list(thresholds.failing(tie, 0, [(added, deleted)])) == [(added, deleted)]
    assert list(thresholds.failing(above, 0, [(added, deleted)])) == []


def binomial(trials, chance):
    return np.array([comb(trials, k) * chance**k * (1 - chance) ** (trials - k) for k in range(trials + 1)])


def regions_in_full(p_add, p_del, added, deleted):
    clean = np.convolve(binomial(added, p_add), binomial(deleted, p_del))
    return list(
        zip(clean, np.convolve(binomial(added, 1 - p_del), binomial(deleted, 1 - p_add)), strict=True)
    )


@given(noises, st.integers(0, 45), st.integers(0, 45))
def test_the_threshold_is_that_of_the_whole_convolution(noise, added, deleted):
    threshold, regions = needed_probability(*noise, added, deleted), regions_in_full(*noise, added, deleted)
    assert worst_case(threshold - Fraction(1, 10**70), regions) <= HALF
    assert threshold >= 1 or worst_case(threshold, regions) >= HALF


@given(thousandths, noises, st.integers(0, 6), st.lists(st.tuples(*[st.integers(0, 6)] * 2), max_size=3))
def test_the_exact_check_finds_every_failing_mix_and_corner(p_lower, noise, radius, corners):
    assume(noise[0] != noise[1])
    budgets = {*corners, *((added, radius - added) for added in range(radius + 1))}
    bound = Fraction(float(p_lower))
    failing = {budget for budget in budgets if worst_case(bound, regions_in_full(*noise, *budget)) <= HALF}
    assert set(Thresholds(*noise).failing(float(p_lower), radius, corners)) == failing


def test_long_staircases_are_tight_in_exact_arithmetic():
    noise, bounds = Noise(0.45, 0.5), [0.6, 0.97, 0.99924]
    thresholds = Thresholds(*noise.realised)
    for bound, frontier in zip(bounds, frontiers(np.array(bounds), noise), strict=True):
        assert not list(thresholds.failing(bound, frontier.radius, frontier.corners))
        for added, deleted in frontier.corners[::16]:
            assert added == 500 or bound <= thresholds.needed(added + 1, deleted)
            assert deleted == 500 or bound <= thresholds.needed(added, deleted + 1)


def test_a_float_above_its_decimal_does_not_win_the_decimals_tie():
    assert not gpucert.is_certified(0.8, added=1, deleted=0, p_add=0, p_del=0.625)  # 0.8 * 0.625 = 1/2


@pytest.mark.parametrize(
    ("noise", "added", "deleted"), [((0.3, 0.3), 20, 0), ((0.499, 0.499), 3000, 0), ((0.2, 0.7), 50, 40)]
)
def test_the_floats_on_either_side_of_the_exact_threshold_are_told_apart(noise, added, deleted):
    threshold = float(needed_probability(*Noise(*noise).realised, added, deleted))
    assert not gpucert.is_certified(threshold - 3e-16, added, deleted, *noise)
    assert gpucert.is_certified(threshold + 3e-16, added, deleted, *noise)


def test_long_sums_round_toward_a_higher_threshold():
    flips, flip = 81, Fraction(2, 5)
    masses = [comb(flips, k) * flip**k * (1 - flip) ** (flips - k) for k in range(flips + 1)]
    regions = list(zip(masses, reversed(masses), strict=True))
    threshold = needed_probability(flip, flip, flips, 0)
    assert worst_case(threshold - Fraction(1, 10**70), regions) < HALF <= worst_case(threshold, regions)


def test_beta_near_one_half_gives_the_gaussian_limit():
    # The two binomials are 4 * 0.001 * sqrt(l) deviations apart; at l = 600,000 they are normal to 1e-4.
    assert gpucert.certified_radius(0.99924, 0.501) == pytest.approx(
        (norm.ppf(0.99924) / 0.004) ** 2, rel=1e-4
    )


def test_a_long_frontier_keeps_its_ends_and_only_certified_corners():
    (frontier,) = frontiers(np.array([0.999]), Noise.of(0.501), 4950)
    assert (frontier.radius, frontier.max_added, frontier.max_deleted) == (4950, 4950, 4950)
    assert len(frontier.corners) == 128
    assert {sum(corner) for corner in frontier.corners} == {4950}


@pytest.mark.parametrize("p_del", [0.3, 0.5])
def test_without_add_noise_no_addition_is_certified_up_to_one_half(p_del):
    assert not gpucert.is_certified(1 - 1e-12, added=1, deleted=0, p_add=0, p_del=p_del)


@pytest.mark.parametrize(
    "arguments", [(float("nan"),), (1.0,), (-0.1,), ("0.9",), (0.9, 0.5), (0.9, 1), (0.9, float("nan"))]
)
def test_bad_numbers_are_refused(arguments):
    with pytest.raises(gpucert.InputError, match="must be a number in"):
        gpucert.certified_radius(*arguments)
