"""Each result's `plot`."""

import io
import subprocess
import sys

import networkx as nx
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure

import gpucert
from tests.report.cases import CLUB, KINDS, ODD_NAMES


@pytest.mark.parametrize("kind", KINDS)
def test_a_result_draws_on_the_axes_that_it_is_given(results, kind):
    figure, open_figures = Figure(), pyplot.get_fignums()
    axes, other = figure.subplots(2)
    assert results[kind].plot(axes) is axes
    assert (axes.has_data(), other.has_data(), pyplot.get_fignums()) == (True, False, open_figures)
    figure.savefig(io.BytesIO())  # which fails if a name such as $x^$ is taken for mathematics


def test_without_axes_it_opens_a_figure_and_labels_every_member(results):
    axes = results["few sets"].plot()
    assert axes.figure is pyplot.gcf()
    pyplot.close()
    assert {text.get_text() for text in axes.texts} >= set(ODD_NAMES)


def test_a_name_is_no_formula_in_a_label_or_a_title():
    graph, figure = nx.relabel_nodes(CLUB, {0: "$x^$", 1: r"$\nonsense$"}), Figure()
    axes = gpucert.certify(graph, [("$x^$", r"$\nonsense$")], accounts=True).plot(figure.subplots())
    figure.savefig(io.BytesIO())
    assert "$x^$" in axes.get_title()


def test_radii_are_counted_apart_where_they_contradict_the_plain_detector():
    certificate = gpucert.certify(CLUB, list(CLUB.edges), anywhere=True, method="vote")
    axes = certificate.plot(Figure().subplots())
    shares = {line.get_label(): line.get_ydata()[0] for line in axes.lines}
    assert shares["against plain (!)"] == sum(row.contradicts_plain for row in certificate.results) / 78 > 0
    assert sum(shares.values()) == pytest.approx(1)
    assert axes.get_title().startswith("Caution")


def test_an_evaluation_draws_its_curves_in_the_unit_of_its_threat():
    truth = {node: node // 17 for node in CLUB}
    evaluation = gpucert.evaluate(CLUB, truth, accounts=True, sweep="set-size", merging_sets=20)
    axes = evaluation.plot(Figure().subplots())
    assert axes.get_xlabel().startswith("Accounts")
    assert axes.lines[1].get_ydata()[0] == evaluation.curve("merging").accuracy(0)
    assert len(evaluation.plot(Figure().subplots(), figure="set-size-splitting").lines) == 4
    with pytest.raises(gpucert.InputError, match="It has accuracy, set-size-splitting"):
        evaluation.plot(figure="beta")


def test_a_curve_that_no_attack_ends_runs_to_the_edge():
    certificate = gpucert.certify(CLUB, [(5, 6), (0, 32)], attackers=[32], method="margin")
    axes = certificate.plot(Figure().subplots(), kind="radii")
    assert axes.lines[0].get_xydata()[-1].tolist() == [axes.get_xlim()[1], 0.5]


def test_what_cannot_be_drawn_is_refused(results):
    for call, message in [
        (lambda: results["communities"].plot(kind="pie"), "kind must be"),
        (lambda: results["large communities"].certificate.plot(kind="graph"), "holds no edges"),
        (lambda: results["attack"].plot(index=2), "index"),
        (lambda: results["few sets"].plot(Figure()), "one Matplotlib Axes"),
    ]:
        with pytest.raises(gpucert.InputError, match=message):
            call()


def test_a_plain_run_loads_neither_matplotlib_nor_networkx(tmp_path):
    nx.write_edgelist(CLUB, tmp_path / "club.txt", data=False)
    arguments = ["certify", str(tmp_path / "club.txt"), "--set", "0,1", "--accounts", "--backend", "cpu"]
    program = (
        f"import sys; from gpucert.cli import run; assert run({arguments}) == 0;"
        "assert not {'matplotlib', 'networkx'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], check=True, capture_output=True)
