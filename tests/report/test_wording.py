import pytest

import gpucert
from gpucert.report.wording import radius_text
from tests.graphs import ATTACKERS, KARATE

pytestmark = pytest.mark.filterwarnings("ignore::gpucert.GpucertWarning")


@pytest.mark.parametrize(
    ("pair", "settings", "shown"),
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
def test_a_radius_is_at_least_only_where_more_samples_could_raise_it(pair, settings, shown):
    certificate = gpucert.certify(KARATE, [pair], **{"samples": 300, "seed": 1} | settings)
    assert radius_text(certificate, certificate.results[0]) == shown


def test_the_papers_accounting_is_stated_at_the_confidence_that_it_assures(tmp_path):
    truth = {node: node > 15 for node in range(34)}
    evaluation = gpucert.evaluate(KARATE, truth, attackers=ATTACKERS, samples=50, sweep={"alpha": [0.01]})
    evaluation.save(tmp_path)
    page = (tmp_path / "report.html").read_text()
    assert ("With 99.8% confidence" in page, ">98%<" in page, "99.9%" in page) == (True, True, False)
