from xml.etree import ElementTree

import matplotlib as mpl
import pytest

from gpucert.core.results.accuracy import Accuracy
from gpucert.report.plots import ANY_MIX, Plot


def plot(title="Title", radii=(0, 2, 2, None)):
    return Plot(title, "Share", "Legend", {ANY_MIX: {"curve": Accuracy.of(radii)}})


def texts(svg):
    return [node.text for node in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("title", ["<script>", "=1+1", "$x^", "$x^$", "[red]", "日本", r"\frac & %"])
def test_a_title_stays_text(title):
    assert title in texts(plot(title).render("svg"))
    assert plot(title).render("png").startswith(b"\x89PNG")


def test_control_characters_are_spelt_out():
    assert r"a\x1b\nb" in texts(plot("a\x1b\nb").render("svg"))


def test_the_line_goes_through_the_curves_points():
    line = plot()._figure().axes[0].lines[0]
    assert line.get_xydata().tolist() == [[0, 0.75], [1, 0.5], [2, 0.5], [3, 0]]


@pytest.mark.parametrize("radii", [[None], [2**53, 5]])
def test_extreme_curves_are_drawn(radii):
    assert "curve" in texts(plot(radii=radii).render("svg"))


def test_the_callers_style_neither_shows_nor_changes():
    usual = plot().render("svg")
    with mpl.rc_context({"text.usetex": True, "font.size": 30}):
        assert plot().render("svg") == usual
        assert mpl.rcParams["font.size"] == 30
