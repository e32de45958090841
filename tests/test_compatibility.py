"""Files saved by a release open in every later one. Never regenerate these fixtures; add new ones."""

import json
import shutil
from pathlib import Path

import pytest

import gpucert

FIXTURES = Path(__file__).parent / "fixtures" / "format-1"

# Given by a formula, so that no library's random generator can change it: a band with chords and leaves.
GRAPH = [
    *((node, (node + step) % 400) for node in range(400) for step in (1, 2, 5)),
    *((node, node * node * 7 % 397) for node in range(0, 400, 3)),
    *((node % 2 * 200, node) for node in range(400, 560)),
    *((node, node + 2) for node in range(400, 540)),
    *((node, node * 11 % 400) for node in range(560, 580)),
]
SETS = [(node, node + 9) for node in range(0, 390, 30)] + [(0, 400, 402), (200, 570)]
COMMON = {"samples": 300, "backend": "cpu"}
RUNS = {
    "louvain": {"random_attackers": 15, **COMMON},
    "warm-louvain": {
        "random_attackers": 15,
        "reach": "all",
        "p_add": 0.002,
        "detector": "warm-louvain",
        **COMMON,
    },
}


@pytest.mark.parametrize("name", RUNS)
def test_a_saved_certificate_opens_whole_and_resamples_exactly(name):
    certificate = gpucert.load(FIXTURES / f"{name}.json")
    saved, again = json.loads((FIXTURES / f"{name}.json").read_text()), json.loads(certificate.to_json())
    assert {key: again[key] for key in saved} == saved
    assert gpucert.verify(certificate, GRAPH, resample=True).resampled == "exactly"


@pytest.mark.parametrize("name", RUNS)
def test_a_saved_checkpoint_resumes_to_the_saved_counts(name, tmp_path, caplog):
    with caplog.at_level("INFO"):
        path = shutil.copy(FIXTURES / f"{name}.checkpoint", tmp_path)
        resumed = gpucert.certify(GRAPH, SETS, checkpoint=path, **RUNS[name])
    assert "of 300 samples are done" in caplog.text
    expected = gpucert.load(FIXTURES / f"{name}.json").results
    assert [row.together_count for row in resumed.results] == [row.together_count for row in expected]
