"""Rule 10, and the warnings that come before any sample."""

import json
import warnings
from itertools import combinations

import networkx as nx
import pytest

import gpucert
from gpucert.runs import forecast
from gpucert.runs import run as runs
from tests import user_detectors
from tests.graphs import ATTACKERS, KARATE, write_lines

RING = [f"r{node}" for node in range(7)]
STRANGERS = [f"t{town}n0" for town in range(12)]
EDGES = [
    *(edge for town in range(12) for edge in combinations([f"t{town}n{node}" for node in range(1, 7)], 2)),
    *((f"t{town}n0", f"t{town}n1") for town in range(12)),
    *combinations(RING, 2),
]
ERASED = {"victims": [RING, ("t0n1", "t0n2")], "attackers": RING, "reach": "all", "samples": 300, "seed": 1}


def warned(*arguments, **settings):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        certificate = gpucert.certify(*arguments, **settings)
    return certificate, [str(each.message) for each in caught if each.category is gpucert.GpucertWarning]


def test_a_ring_that_the_noise_erases_is_no_finding():
    certificate, (before, after) = warned(EDGES, **ERASED)
    assert [(row.verdict, row.plain_verdict) for row in certificate.results] == [
        ("apart", "together"),
        ("together", "together"),
    ]
    assert "attackers are themselves members of 1 set" in before
    assert after == certificate.caution
    assert "the noise erases 90% of their edges" in after
    assert 'method="margin"' in after
    assert "1 against the plain detector; 1 together>" in repr(certificate)


def test_strangers_that_the_noise_links_are_no_finding():
    pairs = list(combinations(STRANGERS, 2))
    certificate, (_, after) = warned(EDGES, pairs, attackers=STRANGERS, beta=0.55, samples=300, seed=1)
    assert {(row.verdict, row.plain_verdict) for row in certificate.results} == {("together", "apart")}
    assert "the noise links 45% of the attackable pairs" in after
    assert repr(certificate).endswith("66 against the plain detector>")


def test_vote_says_when_it_breaks_up_a_sparse_community():
    certificate, (after,) = warned(nx.path_graph(3), [(0, 1, 2)], anywhere=True, method="vote")
    assert certificate.results[0].contradicts_plain
    assert "1 in 5 of the attackable edges" in after


def test_every_output_says_so_first(cli, tmp_path):
    files = write_lines(tmp_path / "graph.txt", EDGES), write_lines(tmp_path / "ring.txt", RING)
    run = files[0], "--attackers", files[1], "--reach", "all", "--samples", 300, "--seed", 1
    for command in ("certify", "--set", ",".join(RING)), ("attack", "--set", ",".join(RING)):
        assert cli(*command, *run).out.startswith("Caution")
        printed = cli(*command, *run, "--json")
        assert "contradicts the plain detector" in json.loads(printed.out)["caution"]
        assert "warning: The certified verdict contradicts" in printed.err
    certificate, _ = warned(EDGES, **ERASED)
    certificate.save(tmp_path / "run.json")
    certificate.save(tmp_path / "run.html")
    assert cli("verify", tmp_path / "run.json", files[0]).out.startswith("Caution")
    for html in (tmp_path / "run.html").read_text().partition("<body")[2], certificate._repr_html_():
        assert html.index("contradicts the plain") < html.index("t0n1")


def test_agreement_gets_no_caution():
    certificate, said = warned(EDGES, **ERASED | {"victims": [("t0n1", "t0n2")]})
    assert (certificate.caution, said, "caution" in certificate.to_json()) == (None, [], False)


def test_attackers_among_the_victims_are_pointed_out_before_any_sample(monkeypatch):
    monkeypatch.delattr(runs.Run, "count")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        with pytest.raises(gpucert.GpucertWarning, match="themselves members"):
            gpucert.certify(EDGES, **ERASED)


PENDANT = [(f"n{one}", f"n{other}") for one, other in KARATE] + [("x", "n2")]
TOUCHING = {"victims": [("n5", "n6")], "attackers": ["n2", "n8"], "reach": "all", "samples": 200, "seed": 1}


@pytest.mark.parametrize("settings", [{"p_add": 0.001}, {"detector": user_detectors.components}])
def test_where_isolated_nodes_matter_the_guarantee_names_the_node_set(settings):
    certificate, said = warned(PENDANT, **TOUCHING, **settings)
    assert "fixed set of 35 nodes" in certificate.guarantee
    assert "new accounts" not in certificate.guarantee
    assert any("last edge" in each and "nodes=" in each for each in said)
    listed = gpucert.read_graph(PENDANT, nodes=["x", *(f"n{node}" for node in range(34))])
    assert not any("nodes=" in each for each in warned(listed, **TOUCHING, **settings)[1])


def test_where_they_do_not_it_covers_new_accounts():
    certificate, said = warned(PENDANT, **TOUCHING)
    assert ("edges to new accounts" in certificate.guarantee, said) == (True, [])


@pytest.mark.parametrize(
    ("threat", "advice"),
    [({"anywhere": True}, 'method="holdout"'), ({"attackers": ATTACKERS, "reach": "all"}, 'method="margin"')],
)
def test_a_long_run_under_a_wide_threat_points_to_the_exact_method(threat, advice, monkeypatch, caplog):
    monkeypatch.setattr(forecast, "_LONG_RUN_SECONDS", 0)
    monkeypatch.setattr(forecast, "_TIMED_SECONDS", 0)
    with caplog.at_level("INFO"):
        warned(KARATE, [(0, 33)], samples=200, batch_size=20, **threat)
    assert caplog.text.count(f" s. {advice}") == 1


def test_warnings_point_at_the_callers_own_line():
    with pytest.warns(gpucert.GpucertWarning) as caught:
        gpucert.certify(EDGES, **ERASED)
    assert [each.filename for each in caught] == [__file__] * 2
