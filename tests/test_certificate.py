import csv
import json
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gpucert
from gpucert.report import wording
from tests.graphs import ATTACKERS, KARATE, VICTIMS


@pytest.fixture(scope="module")
def certificate():
    return gpucert.certify(KARATE, VICTIMS, attackers=ATTACKERS, samples=300, seed=7, backend="cpu")


def certify_triangle(names):
    pairs = [names[:2], names[1:], names[::2]]
    return gpucert.certify(pairs, pairs, attacker_pairs=pairs[:1], samples=60, seed=1)


def test_json_has_the_documented_keys(certificate):
    saved = json.loads(certificate.to_json())
    assert saved.keys() >= {"graph", "threat", "noise", "detector", "versions"}
    assert [saved[key] for key in ("format", "backend", "seed", "samples", "alpha")] == [
        1,
        "cpu",
        7,
        300,
        0.001,
    ]
    assert (saved["graph"]["nodes"], saved["graph"]["edges"], len(saved["graph"]["sha256"])) == (34, 78, 64)
    assert saved["results"][0].keys() >= {"nodes", "together_count", "verdict", "p_lower", "radius"}


@settings(max_examples=25)
@given(st.lists(st.text(min_size=1) | st.integers(), min_size=3, max_size=3, unique_by=str))
def test_a_saved_certificate_loads_whole_and_verifies(tmp_path_factory, names):
    certificate, path = certify_triangle(names), tmp_path_factory.mktemp("saved") / "run.json"
    certificate.save(path)
    assert gpucert.load(path) == certificate
    assert gpucert.verify(path, [names[:2], names[1:], names[::2]]).sets == 3


def test_the_frame_has_a_row_per_set_and_no_radius_for_an_abstention(certificate):
    frame = certificate.to_frame()
    assert frame.nodes.tolist() == VICTIMS
    assert (frame.radius.isna() == (frame.verdict == "abstain")).all()
    assert frame.radius.isna().any()


def test_csv_keeps_names_as_text(tmp_path):
    certify_triangle(["=1+1", "Pound, Ezra", "@x"]).save(tmp_path / "run.csv")
    with (tmp_path / "run.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["nodes"] for row in rows] == ['\'=1+1 "Pound, Ezra"', '"Pound, Ezra" @x', "'=1+1 @x"]
    assert (rows[0]["verdict"], rows[0]["radius"], rows[0]["frontier"]) == ("together", "1", "0a1d 1a0d")


def test_unknown_keys_and_utf16_are_tolerated(certificate, tmp_path):
    path = tmp_path / "run.json"
    path.write_text(json.dumps({**json.loads(certificate.to_json()), "later": 1}), "utf-16")
    assert gpucert.load(path) == certificate


@pytest.mark.parametrize(
    ("damage", "complaint"),
    [
        (lambda text: text.replace('"format": 1', '"format": 4'), "format 4, .* Upgrade gpucert"),
        (lambda text: text[:-40], "damaged"),
        (lambda text: text.replace('"apart"', '"maybe"'), r"\$.results\[1\].verdict"),
        (lambda text: text.replace('"radius":null', '"radius":3'), "damaged"),
        (lambda text: "[" * 100_000, "damaged"),
        (lambda text: "", "damaged"),
    ],
)
def test_a_damaged_or_newer_file_gets_a_clear_error(certificate, tmp_path, damage, complaint):
    (tmp_path / "run.json").write_text(damage(certificate.to_json()))
    with pytest.raises(gpucert.InputError, match=complaint):
        gpucert.load(tmp_path / "run.json")


def test_the_guarantee_names_detector_threat_and_confidence(certificate):
    for phrase in ("99.9% confidence for each set", "smoothed louvain", "among the 6 attackers"):
        assert phrase in certificate.guarantee
    assert (
        "99.999999999% confidence for all sets"
        in replace(certificate, alpha=1e-11, correction="family").guarantee
    )


def test_a_shown_bound_is_never_rounded_up():
    assert wording.bound(0.9999999) == "0.99999"
