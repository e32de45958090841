import pytest

from gpucert import InputError
from gpucert.core.results.evaluation import Point
from gpucert.studies.evaluation.sweeps import points_of, requested_sweeps, resolved_sweeps

PAPER = Point(set_size=2, beta=0.7, samples=10_000, alpha=0.001)


def sweeps(choice, base=PAPER):
    return resolved_sweeps(requested_sweeps(choice), base)


def test_all_varies_one_setting_at_a_time_around_the_papers():
    chosen = sweeps("all")
    assert chosen == {
        "set_size": (2, 3, 4, 5),
        "beta": (0.6, 0.7, 0.8, 0.9),
        "samples": (100, 1000, 10_000),
        "alpha": (0.0001, 0.001, 0.01, 0.1),
    }
    assert len(points_of(chosen, PAPER)) == 1 + 3 + 3 + 2 + 3


def test_the_usual_values_take_in_the_runs_own():
    chosen = sweeps(["beta", "samples"], PAPER.varied(beta=0.75, samples=50))
    assert chosen == {"beta": (0.6, 0.7, 0.75, 0.8, 0.9), "samples": (5, 50)}


@pytest.mark.parametrize(
    "choice", ["set-size=4,3,4", ["set_size=3", "set-size=4", "set-size"], {"set_size": range(3, 5)}]
)
def test_values_can_be_chosen(choice):
    assert sweeps(choice) == {"set_size": (3, 4)}


def test_chosen_values_override_those_of_all():
    assert sweeps(["all", "alpha=1e-6"]) == sweeps("all") | {"alpha": (1e-6,)}


def test_asymmetric_noise_has_no_beta_to_sweep():
    asymmetric = PAPER.varied(beta=None)
    assert list(sweeps("all", asymmetric)) == ["set_size", "samples", "alpha"]
    with pytest.raises(InputError, match="needs symmetric noise"):
        sweeps("beta", asymmetric)


@pytest.mark.parametrize(
    ("choice", "message"),
    [
        ("betta", "one of set-size, beta, samples, alpha, all, not 'betta'"),
        ("beta=0.5", r"swept beta must be a number in \(0.5, 1\)"),
        ("beta=", "not ''"),
        ("samples=1.5", "whole number"),
        ("set-size=1", "from 2 to"),
        ("alpha=nan", "alpha must be"),
        ("all=3", "takes no values"),
        (7, "not '7'"),
    ],
)
def test_a_bad_sweep_is_named(choice, message):
    with pytest.raises(InputError, match=message):
        requested_sweeps(choice)
