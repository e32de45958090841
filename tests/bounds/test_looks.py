from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import binom

from gpucert import InputError
from gpucert.bounds.exact import needed_probability
from gpucert.bounds.looks import is_settled, planned_looks
from gpucert.bounds.outcomes import outcomes
from gpucert.core.noise import Noise

BETA = Noise.of(0.7)


def paths(looks, radius, noise, alpha, each):
    """For each look: which counts stop the run there, and what every count would prove at `each`."""
    for samples in looks:
        counts = np.arange(samples + 1)
        stops = [
            samples == looks[-1] or is_settled(np.array([count]), samples, looks, radius, noise, alpha)
            for count in counts
        ]
        yield samples, np.array(stops), list(outcomes(counts, samples, each, noise).values())


def chances(steps, chance, radius):
    """Summed over all of the binomial's paths: that a stated bound is false, and that `radius` is claimed."""
    running, drawn, wrong, claimed = np.ones(1), 0, 0.0, 0.0
    for samples, stops, proved in steps:
        running = np.convolve(running, binom.pmf(np.arange(samples - drawn + 1), samples - drawn, chance))
        truth = {"together": chance, "apart": 1 - chance, "abstain": 1}
        wrong += running[stops & [each.p_lower > truth[each.verdict] for each in proved]].sum()
        claimed += running[
            stops & [bool(each.frontier) and each.frontier.radius >= radius for each in proved]
        ].sum()
        running, drawn = running * ~stops, samples
    assert running.sum() == 0
    return wrong, claimed


@pytest.mark.parametrize(
    ("radius", "noise", "alpha", "most"),
    [
        (5, BETA, Fraction(1, 1000), 2500),
        (0, BETA, Fraction(1, 10), 400),
        (1, Noise(0, 0.7), Fraction(1, 20), 500),
    ],
)
def test_the_error_stays_within_alpha_at_and_around_the_threshold(radius, noise, alpha, most):
    looks = planned_looks(radius, noise, alpha / 2, most)
    steps = list(paths(looks, radius, noise, alpha / 2, alpha / 2 / len(looks)))
    threshold = float(
        max(needed_probability(*noise.realised, added, radius - added) for added in range(radius + 1))
    )
    assert len(looks) >= 3
    for chance in [*(threshold + (1 - threshold) * np.linspace(-0.6, 0.6, 25)), 0.5, 1 - threshold]:
        assert chances(steps, chance, radius)[0] <= alpha
    assert 0 < chances(steps, threshold, radius)[1] <= alpha
    assert chances(steps, (3 + threshold) / 4, radius)[1] > 0.99


def test_without_the_split_of_alpha_the_same_looks_would_exceed_it():
    alpha = Fraction(1, 10)
    looks = planned_looks(0, BETA, alpha / 2, 400)
    unsplit = list(paths(looks, 0, BETA, alpha / 2 * len(looks), alpha / 2))
    assert chances(unsplit, 0.5, 0)[0] > alpha


@settings(max_examples=20)
@given(st.integers(0, 12), st.integers(1, 10**6), st.sampled_from([BETA, Noise(0.2, 0.6), Noise(0, 0.95)]))
def test_the_first_look_can_prove_the_target_and_the_last_is_the_most(radius, most, noise):
    alpha = Fraction(1, 2000)

    def unanimous(samples, looks=1):
        frontier = outcomes([samples], samples, alpha / looks, noise)[samples].frontier
        return frontier.radius if frontier else -1

    if unanimous(most) < radius:
        with pytest.raises(InputError, match=r"samples=\d+ would do") as refusal:
            planned_looks(radius, noise, alpha, most)
        enough = int(str(refusal.value).split("samples=")[1].split()[0])
        assert unanimous(enough - 1) < radius <= unanimous(enough)
    else:
        looks = planned_looks(radius, noise, alpha, most)
        assert (looks[-1], list(looks)) == (most, sorted(set(looks)))
        assert unanimous(looks[0], len(looks)) >= radius


def test_a_radius_that_the_noise_rules_out_is_refused():
    with pytest.raises(InputError, match="no number of samples"):
        planned_looks(2, Noise(0, 0.6), Fraction(1, 2000), 10_000)
