import networkx as nx
import pytest

from gpucert import certify
from gpucert.report.answer import answers
from tests.report.cases import CLUB, RUN

MARGIN = {"attackers": [32], "method": "margin"}


@pytest.mark.parametrize(
    ("members", "settings", "finding", "strength"),
    [
        (
            (5, 6),
            RUN,
            "5 and 6 are in one community",
            "The confidence is 99.9%. More samples could prove more.",
        ),
        ((5, 6), RUN | {"samples": 5}, "Nothing is proved about 5 and 6", "together in 5 of 5 noisy samples"),
        ((5, 6, 33), MARGIN, "5, 6 and 33 are not all in one community", "however many edges that touch"),
        (
            (0, 33),
            {"accounts": True, "parts": 1},
            "0 and 33 are not in one community",
            "even one other account",
        ),
    ],
)
def test_an_answer_names_the_members_and_says_what_it_withstands(members, settings, finding, strength):
    certificate = certify(CLUB, [members], **settings)
    (answer,) = answers(certificate)
    assert (answer.finding, repr(certificate)) == (finding, f"<Certificate: {finding}>")
    assert strength in answer.strength


def test_strays_that_only_the_method_makes_are_no_finding():
    (answer,) = answers(certify(CLUB, [(14, 15, 33)], anywhere=True, method="vote", parts=9))
    assert answer.finding.startswith("In doubt: 14, 15 and 33 are certified apart")
    assert answer.reason.endswith("That is so in the votes only.")


@pytest.mark.parametrize("method", ["margin", "vote"])
def test_the_terminal_calls_no_suspect_a_victim(cli, tmp_path, method):
    nx.write_edgelist(CLUB, graph := tmp_path / "club.txt", data=False)
    (suspects := tmp_path / "suspects.txt").write_text("32\n")
    threat = "--attackers", suspects, "--reach", "all", "--method", method
    outcome = cli("certify", graph, "--set", "32,33", *threat)
    assert "32 and 33 are" in outcome.out
    assert "victim" not in (outcome.out + outcome.err).lower()
