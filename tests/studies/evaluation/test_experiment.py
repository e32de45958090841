import inspect
from dataclasses import fields
from fractions import Fraction
from itertools import count
from math import comb

import networkx as nx
import pytest
from scipy.sparse.csgraph import connected_components
from scipy.stats import beta as beta_distribution

from gpucert import GpucertError, InputError, certify, evaluate
from gpucert.api.design import Design

pytestmark = pytest.mark.filterwarnings("ignore:.*samples (cap|are too few):gpucert.GpucertWarning")

GRAPH = nx.planted_partition_graph(6, 8, 0.55, 0.06, seed=2)
TRUTH = {node: node // 8 for node in GRAPH}
RUN = {"random_attackers": 9, "samples": 600, "seed": 3, "backend": "cpu"}
RIGHT = {"splitting": "together", "merging": "apart"}


class Components:
    """A detector that keeps its answers, and can be told to fail."""

    def __init__(self, *fail_at):
        # These are the machine's luck, not settings. A checkpoint leaves out what each call replaces,
        # if it has a trailing underscore.
        self.answers_, self.fail_at_ = [], list(fail_at)

    def __call__(self, adjacency):
        if 0 in self.fail_at_:
            raise RuntimeError("the machine was taken away")
        self.fail_at_ = [calls - 1 for calls in self.fail_at_]
        self.answers_ = [*self.answers_, connected_components(adjacency)[1]]
        return self.answers_[-1]


def chains(detector, **settings):
    """Six paths, which the noise cuts and joins at a few pairs."""
    edges = [(node, node + 1) for node in range(36) if node % 6 != 5]
    pairs = [
        (2, 3),
        (8, 9),
        (9, 10),
        (5, 6),
        (13, 14),
        (12, 15),
        (12, 14),
        (23, 24),
        (0, 35),
        (19, 20),
        (18, 21),
    ]
    defaults = {"attacker_pairs": pairs, "detector": detector, "samples": 200, "merging_sets": 60}
    return evaluate(edges, {node: node // 6 for node in range(36)}, **defaults | settings)


def papers_radius(p_lower, beta):
    """Theorem 1 by brute force: fill the regions in order of their likelihood ratio."""
    for flips in count(1):
        left, worst = Fraction(p_lower), 0
        for undone in range(flips + 1):
            clean = comb(flips, undone) * beta ** (flips - undone) * (1 - beta) ** undone
            attacked = comb(flips, undone) * beta**undone * (1 - beta) ** (flips - undone)
            taken = min(left, clean)
            left, worst = left - taken, worst + attacked * taken / clean
        if worst <= Fraction(1, 2):
            return flips - 1
    return None


def test_a_detector_that_ignores_the_noise_has_a_flat_curve_up_to_the_papers_cap():
    # It keeps the first community whole, shatters the other two, and so never joins two of them.
    labels = [0] * 10 + list(range(1, 21))
    truth = [range(10), range(10, 20), range(20, 30)]
    evaluation = evaluate(
        nx.cycle_graph(30),
        truth,
        random_attackers=10,
        detector=lambda _: labels,
        samples=1000,
        merging_sets=7,
    )
    cap = papers_radius(0.001 ** (1 / 1000), Fraction(7, 10))
    splitting, merging = evaluation.curve("splitting"), evaluation.curve("merging")
    assert [splitting.accuracy(size) for size in range(cap + 2)] == [2 / 6] * (cap + 1) + [0]
    assert [merging.accuracy(size) for size in range(cap + 2)] == [1] * (cap + 1) + [0]
    assert (splitting.plain_accuracy, merging.plain_accuracy, splitting.abstained) == (2 / 6, 1, 0)


def test_the_curves_are_those_worked_out_from_the_detectors_own_answers():
    detector = Components()
    evaluation = chains(detector, seed=1, sweep={"samples": [60, 200], "set_size": [3], "alpha": [0.05]})
    *samples, plain = detector.answers_
    assert len(samples) == 200
    for curve in evaluation.curves:
        point, wanted = curve.point, curve.attack == "splitting"
        sets = evaluation.victim_sets()[curve.attack, point.set_size]
        radii, abstained = [], 0
        for nodes in sets:
            right = sum((len(set(labels[list(nodes)])) == 1) == wanted for labels in samples[: point.samples])
            majority = max(right, point.samples - right)
            p_lower = beta_distribution.ppf(point.alpha, majority, point.samples - majority + 1)
            abstained += p_lower <= 0.5
            if p_lower > 0.5 and right == majority:
                radii.append(papers_radius(p_lower, Fraction(7, 10)))
        expected = [sum(radius >= size for radius in radii) / len(sets) for size in range(12)]
        assert [curve.accuracy(size) for size in range(12)] == expected
        assert curve.abstained == abstained / len(sets)
        right_plainly = sum((len(set(plain[list(nodes)])) == 1) == wanted for nodes in sets)
        assert curve.plain_accuracy == right_plainly / len(sets)
    # The case is a telling one: it has abstentions, and curves with several steps.
    assert any(curve.abstained for curve in evaluation.curves)
    assert max(len(curve.accuracy.radii) for curve in evaluation.curves) > 2


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"detector": "warm-louvain", "correction": "family"},
        {"reach": "all", "p_add": 0.01, "p_del": 0.5},
    ],
    ids=["paper", "warm-family", "asymmetric"],
)
def test_a_sweeps_curves_equal_those_of_separate_certify_runs(settings):
    evaluation = evaluate(GRAPH, TRUTH, sweep="all", merging_sets=40, **RUN | settings)
    assert len(evaluation.curves) == (18 if "p_add" in settings else 24)
    for curve in evaluation.curves:
        point, sets = curve.point, evaluation.victim_sets()[curve.attack, curve.point.set_size]
        own = {"samples": point.samples, "alpha": point.alpha, "beta": point.beta}
        results = certify(GRAPH, sets, **RUN | {"correction": "paper"} | settings | own).results
        right = [result for result in results if result.verdict == RIGHT[curve.attack]]
        budgets = {"radius": curve.accuracy, "max_added": curve.only_added, "max_deleted": curve.only_deleted}
        for budget, accuracy in budgets.items():
            for size in accuracy.sizes():
                assert accuracy(size) == sum(getattr(result, budget) >= size for result in right) / len(sets)


def test_a_sweeps_curve_equals_that_of_an_evaluation_without_the_sweep():
    swept = evaluate(GRAPH, TRUTH, sweep="all", **RUN)
    for varied in ({"set_size": 4}, {"beta": 0.9}, {"samples": 60}, {"alpha": 0.1}):
        alone = evaluate(GRAPH, TRUTH, **RUN | varied)
        assert alone.curves == tuple(swept.curve(attack, **varied) for attack in RIGHT)


def test_all_sweeps_sample_once_per_beta():
    detector = Components()
    chains(detector, sweep="all", samples=100)
    assert len(detector.answers_) == 4 * 100 + 1


def test_a_sweep_may_go_beyond_the_runs_own_samples():
    swept = evaluate(GRAPH, TRUTH, sweep="samples=900", **RUN)
    assert swept.curve("merging", samples=900) == evaluate(GRAPH, TRUTH, **RUN | {"samples": 900}).curves[1]


def test_the_noise_seed_picks_neither_victims_nor_attackers():
    one, other = (evaluate(GRAPH, TRUTH, **RUN | {"seed": seed}) for seed in (1, 2))
    assert (one.victim_sets(), one.threat) == (other.victim_sets(), other.threat)
    assert one.curves != other.curves
    assert evaluate(GRAPH, TRUTH, victim_seed=1, **RUN).victim_sets() != one.victim_sets()


def test_the_defaults_are_the_papers():
    graph = nx.ring_of_cliques(12, 20)
    evaluation = evaluate(graph, {node: node // 20 for node in graph}, samples=20, backend="cpu")
    assert (evaluation.threat["kind"], len(evaluation.threat["attackers"])) == ("among", 100)
    assert (evaluation.correction, evaluation.noise["beta"], evaluation.alpha) == ("paper", 0.7, 0.001)
    assert [curve.accuracy.sets for curve in evaluation.curves] == [24, 1000]
    assert repr(evaluation) == "<Evaluation: 2 curves of certified accuracy over 1,024 victim sets>"


def test_every_flag_is_a_keyword():
    keywords = inspect.signature(evaluate).parameters
    assert all(keywords[field.name].default == field.default for field in fields(Design))
    assert "correction" in keywords
    assert evaluate(GRAPH, TRUTH, **RUN).correction == "paper"


def test_a_curve_that_was_not_swept_is_refused():
    with pytest.raises(InputError, match=r"no merging curve at .*beta=0\.8"):
        evaluate(GRAPH, TRUTH, **RUN).curve("merging", beta=0.8)


def test_a_dask_cluster_gives_the_same_curves():
    distributed = pytest.importorskip("distributed")
    local = {"processes": False, "n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1"}
    local["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with distributed.Client(**local, protocol="tcp", dashboard_address=None) as client:
        spread = evaluate(GRAPH, TRUTH, sweep=["beta=0.8", "samples"], scheduler=client, **RUN)
    assert spread.curves == evaluate(GRAPH, TRUTH, sweep=["beta=0.8", "samples"], **RUN).curves


@pytest.mark.parametrize("fail_at", [30, 250, 605, 700])
def test_a_broken_sweep_resumes_with_its_seed_and_draws_no_sample_twice(tmp_path, fail_at):
    run = {"sweep": "all", "checkpoint": tmp_path / "run.ckpt", "batch_size": 1}
    with pytest.raises(GpucertError, match="taken away"):
        chains(Components(fail_at), **run)
    detector = Components()
    resumed = chains(detector, **run)
    assert len(detector.answers_) == 4 * 200 + 1 - fail_at
    assert resumed.curves == chains(Components(), sweep="all", seed=resumed.seed).curves


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"victim_seed": 1}, "victim sets"),
        ({"sweep": "set-size"}, "victim sets"),
        ({"sweep": "beta"}, "beta sweep"),
        ({"sweep": "samples"}, "samples sweep"),
    ],
)
def test_the_checkpoint_of_another_evaluation_is_refused_and_kept(tmp_path, change, named):
    checkpoint = tmp_path / "run.ckpt"
    evaluate(GRAPH, TRUTH, checkpoint=checkpoint, **RUN)
    saved = checkpoint.read_bytes()
    with pytest.raises(InputError, match=f"differing in {named}"):
        evaluate(GRAPH, TRUTH, checkpoint=checkpoint, **RUN | change)
    assert checkpoint.read_bytes() == saved


def test_the_papers_trends_in_set_size_hold_on_email(shared):
    files = shared / "data/email-Eu-core.txt", shared / "data/email-Eu-core-department-labels.txt"
    evaluation = evaluate(*files, sweep="set-size=2,5", samples=500, seed=1, backend="cpu")
    at_two = {key: evaluation.curve(key[0], set_size=key[1]).accuracy(2) for key in evaluation.victim_sets()}
    assert at_two["splitting", 2] > at_two["splitting", 5] > 0
    assert at_two["merging", 5] > at_two["merging", 2] > 0.5
    assert (evaluation.communities, evaluation.curve("splitting").accuracy.sets) == (42, 2 * 39)
