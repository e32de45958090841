from pathlib import Path

import pytest

import gpucert
from gpucert.report.provenance import settings_of
from gpucert.report.wording import radius_text
from tests.graphs import ATTACKERS, KARATE

pytestmark = pytest.mark.filterwarnings("ignore::gpucert.GpucertWarning")


@pytest.mark.parametrize(
    ("pair", "run", "shown"),
    [
        ((0, 33), {"attackers": ATTACKERS}, "at least 6"),
        ((0, 33), {"attackers": ATTACKERS[:3]}, "3"),  # no attack has more pairs
        (
            (0, 33),
            {"attackers": ATTACKERS, "p_del": 0.6},
            "1",
        ),  # no number of samples proves a second addition
        ((0, 33), {"attackers": ATTACKERS, "method": "margin", "samples": None, "seed": None}, "any"),
    ],
)
def test_a_radius_is_at_least_only_where_more_samples_could_raise_it(pair, run, shown):
    certificate = gpucert.certify(KARATE, [pair], **{"samples": 300, "seed": 1} | run)
    assert radius_text(certificate, certificate.results[0]) == shown


def test_the_papers_accounting_is_stated_at_the_confidence_that_it_assures(tmp_path):
    truth = {node: node > 15 for node in range(34)}
    evaluation = gpucert.evaluate(KARATE, truth, attackers=ATTACKERS, samples=50, sweep={"alpha": [0.01]})
    evaluation.save(tmp_path)
    page = (tmp_path / "report.html").read_text()
    assert ("With 99.8% confidence" in page, ">98%<" in page, "99.9%" in page) == (True, True, False)


def test_an_earlier_revision_is_not_shown_as_todays_detector():
    saved = gpucert.load(Path(__file__).parents[1] / "fixtures" / "format-1" / "louvain.json")
    assert "revision 1, not today's louvain" in settings_of(saved)["Detector"]
    assert "revision" not in settings_of(gpucert.certify(KARATE, [(0, 1)], accounts=True))["Detector"]
