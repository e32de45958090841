import json
import sys
from dataclasses import replace
from functools import partial

import networkx as nx
import numpy as np
import pytest

import gpucert
from gpucert.bounds import budget
from gpucert.bounds.confidence import alpha_per_bound
from gpucert.bounds.outcomes import outcomes
from gpucert.core.noise import Noise
from gpucert.studies.resampling import _too_far_apart
from tests import user_detectors
from tests.graphs import ATTACKERS, KARATE, VICTIMS, write_lines


def certify(**settings):
    defaults = {"attackers": ATTACKERS, "samples": 1000, "seed": 1, "backend": "cpu"}
    return gpucert.certify(KARATE, VICTIMS, **defaults | settings)


@pytest.fixture(scope="module")
def honest():
    """Its first set is together in most samples but not in all, so that a count can be edited either way."""
    certificate = certify()
    results = sorted(certificate.results, key=lambda row: (row.together_count == 1000, -row.together_count))
    assert results[0].verdict == results[0].plain_verdict == "together"
    return replace(certificate, results=tuple(results))


def with_first(certificate, **changes):
    return replace(
        certificate, results=(replace(certificate.results[0], **changes), *certificate.results[1:])
    )


def forged(certificate, count):
    """A false count whose bound and radius are worked out properly."""
    alpha = alpha_per_bound(certificate.alpha, certificate.correction, 1)
    proved = outcomes([count], certificate.samples, alpha, Noise.of(0.7), 15)[count]
    return with_first(certificate, together_count=count, **proved.fields())


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"detector": "warm-louvain", "resolution": 1.5, "detector_seed": 3, "correction": "family"},
        {"reach": "all", "p_add": 0.01, "p_del": 0.9},
        {"attackers": None, "anywhere": True},
        {"attackers": None, "attacker_pairs": [(0, 2), (9, 33)], "beta": 0.501, "alpha": 1e-11},
    ],
)
def test_honest_certificates_verify_and_resample(settings):
    certificate = certify(**settings)
    assert gpucert.verify(certificate, KARATE).resampled is None
    assert gpucert.verify(certificate, KARATE, resample=True).resampled == "exactly"


def test_the_same_graph_in_another_format_or_order_is_accepted(honest, tmp_path, cli):
    honest.save(tmp_path / "run.json")
    nx.write_graphml(nx.Graph(KARATE), tmp_path / "club.graphml")
    backwards = write_lines(tmp_path / "club.txt", [edge[::-1] for edge in KARATE[::-1]])
    arithmetic = cli("verify", tmp_path / "run.json", tmp_path / "club.graphml")
    resampled = cli("verify", tmp_path / "run.json", backwards, "--resample")
    assert (arithmetic.code, resampled.code) == (0, 0)
    assert "not redrawn" in " ".join(arithmetic.out.split())
    assert "every count is the same" in " ".join(resampled.out.split())


def test_a_graph_with_one_edge_changed_is_rejected(honest, tmp_path, cli):
    honest.save(tmp_path / "run.json")
    outcome = cli("verify", tmp_path / "run.json", write_lines(tmp_path / "club.txt", [(0, 33), *KARATE[1:]]))
    assert (outcome.code, outcome.out) == (1, "")
    assert "another graph" in outcome.err


@pytest.mark.parametrize(
    ("edit", "complaint"),
    [
        (lambda row: {"radius": row.radius + 1}, "its radius should be"),
        (lambda row: {"radius": row.radius - 1}, "its radius should be"),
        (lambda row: {"max_deleted": 15}, "its max_deleted should be"),
        (lambda row: {"frontier": ((15, 15),)}, "its frontier should be"),
        (lambda row: {"verdict": "apart"}, "its verdict should be together"),
        (lambda row: {"together_count": row.together_count - 1}, "gives p_lower"),
        (lambda row: {"together_count": row.together_count + 1}, "gives p_lower"),
        (lambda row: {"together_count": 1001}, "outside 0 to 1,000"),
        (lambda row: {"p_lower": row.p_lower + 1e-12}, "above the exact bound"),
        (lambda row: {"p_lower": 1.0}, "gives p_lower"),
        (lambda row: {"nodes": (0, 99)}, "not in the graph"),
    ],
)
def test_an_edited_result_is_rejected(honest, edit, complaint):
    with pytest.raises(gpucert.GpucertError, match=complaint):
        gpucert.verify(with_first(honest, **edit(honest.results[0])), KARATE)


@pytest.mark.parametrize(
    "edit",
    [
        lambda c: {"alpha": 1e-6},
        lambda c: {"correction": "family"},
        lambda c: {"samples": 2000},
        lambda c: {"noise": {**c.noise, "beta": 0.6}},
        lambda c: {"noise": {"beta": 0.9, "p_add": 0.1, "p_del": 0.1}},
        lambda c: {"threat": {**c.threat, "pairs": 561}},
        lambda c: {"threat": {**c.threat, "kind": "anywhere"}},
        lambda c: {"threat": {**c.threat, "attackers": [*ATTACKERS, 2]}},
        lambda c: {"threat": {**c.threat, "attacker_pairs": [(0, 1)]}},
        lambda c: {"detector": {**c.detector, "name": "invented"}},
        lambda c: {"detector": {**c.detector, "name": "mine:function"}},
        lambda c: {"detector": {**c.detector, "resolution": -5.0}},
        lambda c: {"detector": {**c.detector, "seed": -1}},
        lambda c: {"detector": {**c.detector, "implementation": "anything"}},
        lambda c: {"detector": {**c.detector, "implementation": "gpucert, revision 99"}},
        lambda c: {"backend": "abacus"},
        lambda c: {"backend": "cugraph"},
        lambda c: {"versions": {}},
        lambda c: {"seed": -1},
        lambda c: {"format": 2},
        lambda c: {"unit": "accounts"},
        lambda c: {"method": "vote"},
        lambda c: {"method": "margin"},
        lambda c: {"graph": {**c.graph, "weighted": True}},
        lambda c: {"small_graph": {**c.small_graph, "edges": c.small_graph["edges"][1:]}},
    ],
)
def test_an_edited_setting_is_rejected(honest, edit):
    with pytest.raises(gpucert.GpucertError, match="does not verify"):
        gpucert.verify(replace(honest, **edit(honest)), KARATE)


def test_it_prints_the_claim_and_exactly_what_it_took_on_trust(honest, tmp_path, cli):
    replace(honest, threat={"kind": "anywhere", "pairs": 561}).save(tmp_path / "run.json")
    command = "verify", tmp_path / "run.json", write_lines(tmp_path / "club.txt", KARATE)
    printed = " ".join(cli(*command).out.split())
    for words in "anywhere in the graph", "louvain on cpu (resolution 1", "99.9% (alpha 0.001":
        assert words in printed
    assert (
        "Taken on trust: that the counts and the plain verdicts came from these sets, this threat" in printed
    )
    assert cli(*command, "--resample").code == 1


def test_radii_do_not_rest_on_the_floating_point_solver(monkeypatch):
    monkeypatch.setattr(budget, "_symmetric_slack", lambda flip, flips: 0.4)
    with pytest.raises(gpucert.GpucertError, match="fails in exact arithmetic"):
        gpucert.verify(certify(), KARATE)


def test_only_resampling_catches_a_consistent_forgery(honest):
    for forgery, complaint in [
        (forged(honest, honest.results[0].together_count + 1), "victim set 1 is together in"),
        (with_first(honest, plain_verdict="apart"), "plain detector's verdict"),
    ]:
        gpucert.verify(forgery, KARATE)
        with pytest.raises(gpucert.GpucertError, match=complaint):
            gpucert.verify(forgery, KARATE, resample=True)


def test_a_detector_that_a_file_names_is_never_imported(tmp_path, monkeypatch, cli):
    (tmp_path / "named_in_file.py").write_text("from tests.user_detectors import degree_parity")
    monkeypatch.syspath_prepend(tmp_path)
    saved = json.loads(certify(detector=user_detectors.degree_parity, samples=100).to_json())
    saved["detector"]["name"] = "named_in_file:degree_parity"
    (tmp_path / "run.json").write_text(json.dumps(saved))
    command = "verify", tmp_path / "run.json", write_lines(tmp_path / "club.txt", KARATE)
    assert cli(*command).code == 0
    refused = cli(*command, "--resample")
    assert (refused.code, "pass it yourself" in refused.err) == (2, True)
    assert "named_in_file" not in sys.modules
    assert cli(*command, "--resample", "--detector", "named_in_file:degree_parity").code == 0
    assert cli(*command, "--resample", "--detector", "tests.user_detectors:components").code == 1


def test_a_random_detector_is_compared_statistically():
    random = np.random.default_rng(0)
    settings = {"detector": lambda adjacency: random.integers(2, size=34)}
    certificate = certify(**settings)
    assert gpucert.verify(certificate, KARATE, resample=True, **settings).resampled == "statistically"
    with pytest.raises(gpucert.GpucertError, match="victim set 1 is together in"):
        gpucert.verify(forged(certificate, 700), KARATE, resample=True, **settings)


def test_a_forgery_within_sampling_error_is_reported_as_unconfirmed():
    random = np.random.default_rng(0)
    settings = {"detector": lambda adjacency: np.arange(34) * (random.random() < 0.008)}
    passed = gpucert.verify(forged(certify(**settings), 1000), KARATE, resample=True, **settings)
    assert passed.weaker >= 1
    assert "prove less than is stated" in str(passed)


def test_the_statistical_comparison_allows_for_chance_and_no_more():
    stated, recounted = np.array([5000, 5000, 10_000, 10_000]), np.array([5200, 5500, 9995, 9950])
    assert _too_far_apart(stated, recounted, 10_000).tolist() == [False, True, False, True]


def test_another_back_ends_detector_is_no_stand_in(honest):
    theirs = {**honest.detector, "implementation": "cuGraph 26.10.00"}
    with pytest.raises(gpucert.InputError, match="runs another detector"):
        gpucert.verify(
            replace(honest, backend="cugraph", detector=theirs), KARATE, resample=True, backend="cpu"
        )


def test_a_library_detectors_bound_settings_cannot_be_misstated():
    detector = partial(nx.community.louvain_communities, resolution=3.0, seed=5)
    certificate = gpucert.certify(KARATE, [(0, 3)], anywhere=True, method="vote", detector=detector)
    assert gpucert.verify(certificate, KARATE, detector=detector).other_detector is None
    for edit in {"resolution": 1.0}, {"seed": 0}:
        with pytest.raises(gpucert.GpucertError, match="the detector that was passed has"):
            gpucert.verify(
                replace(certificate, detector=certificate.detector | edit), KARATE, detector=detector
            )


def test_a_member_without_a_name_is_rejected(honest):
    with pytest.raises(gpucert.GpucertError, match="does not verify"):
        gpucert.verify(with_first(honest, nodes=(*honest.results[0].nodes, "")), KARATE)
