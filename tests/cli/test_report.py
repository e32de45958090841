import json
from pathlib import Path

import networkx as nx
import pytest

from gpucert import certify


@pytest.fixture(scope="module")
def certificate():
    return certify(nx.karate_club_graph(), [(0, 1), (0, 33)], attackers=[2, 8, 9, 13], samples=200, seed=1)


@pytest.fixture(autouse=True)
def saved(certificate, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    certificate.save("run.json")


def test_the_page_goes_beside_the_certificate_and_is_the_one_that_certify_saves(cli, certificate):
    outcome = cli("report", "run.json")
    assert (outcome.code, outcome.out) == (0, "2 sets: 1 together, 1 apart\n")
    certificate.save("direct.html")
    assert Path("run.html").read_text() == Path("direct.html").read_text()


def test_out_can_ask_for_a_table(cli):
    assert cli("report", "run.json", "--out", "sets.csv").code == 0
    assert Path("sets.csv").read_text().splitlines()[1].startswith("0 1,together,")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["missing.json"], "cannot read"),
        (["run.json", "--out", "run.json"], "must end in .html or .csv"),
        (["run.json", "--out", "nowhere/run.html"], "does not exist"),
    ],
)
def test_bad_paths_are_refused(cli, arguments, message):
    outcome = cli("report", *arguments)
    assert outcome.code == 2
    assert message in outcome.err


def test_a_certificate_is_never_replaced_by_its_own_page(cli):
    before = Path("run.json").rename("run.html").read_text()
    assert "is the certificate itself" in cli("report", "run.html").err
    assert Path("run.html").read_text() == before


@pytest.mark.parametrize(
    "edit",
    [
        lambda saved: saved["results"][0].update(radius=-1),
        lambda saved: saved["results"][0].update(radius=10**400),
        lambda saved: saved["results"][0].update(p_lower=1e308),
        lambda saved: saved["results"][0].update(verdict="<b>"),
        lambda saved: saved["small_graph"]["edges"].append([0, 34]),
        lambda saved: saved["small_graph"]["edges"].append([0, -1]),
        lambda saved: saved.update(alpha=-1),
        lambda saved: saved.update(neighbourhood={"nodes": [0], "edges": [[0, 1]], "neighbours": 1}),
    ],
)
def test_a_damaged_certificate_gives_a_message_and_no_page(cli, edit):
    saved = json.loads(Path("run.json").read_text())
    edit(saved)
    Path("run.json").write_text(json.dumps(saved))
    outcome = cli("report", "run.json")
    assert outcome.code == 2
    assert "damaged" in outcome.err
    assert not Path("run.html").exists()
