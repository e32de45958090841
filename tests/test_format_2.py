"""Certificates and checkpoints of format 2's own kinds. Never regenerate these fixtures; add new ones."""

import json
import shutil
from pathlib import Path

import pytest

import gpucert
from tests.test_compatibility import GRAPH, SETS

pytestmark = pytest.mark.filterwarnings("ignore::gpucert.GpucertWarning")

FIXTURES = Path(__file__).parent / "fixtures" / "format-2"
SUSPECTS = [0, 30, 60, 69, 200, 400]
RUNS = {
    "vote": {"attackers": SUSPECTS, "reach": "all", "method": "vote", "detector_seed": 3},
    "accounts": {"accounts": True, "parts": 3},
    "margin": {"attackers": SUSPECTS, "method": "margin"},
    "target-radius": {"random_attackers": 15, "target_radius": 2, "samples": 2000},
}


@pytest.mark.parametrize("name", RUNS)
def test_a_saved_certificate_opens_whole_and_reruns_exactly(name):
    certificate = gpucert.load(FIXTURES / f"{name}.json")
    saved, again = json.loads((FIXTURES / f"{name}.json").read_text()), json.loads(certificate.to_json())
    saved.pop("caution", None)  # it is worded afresh from the results
    assert ({key: again[key] for key in saved}, certificate.format) == (saved, 2)
    assert gpucert.verify(certificate, GRAPH, resample=True).resampled == "exactly"


@pytest.mark.parametrize("name", ["vote", "accounts", "target-radius"])
def test_a_saved_checkpoint_resumes_to_the_saved_results(name, tmp_path, caplog):
    with caplog.at_level("INFO"):
        path = shutil.copy(FIXTURES / f"{name}.checkpoint", tmp_path)
        resumed = gpucert.certify(GRAPH, SETS, checkpoint=path, backend="cpu", **RUNS[name])
    assert "Resuming" in caplog.text
    assert resumed.results == gpucert.load(FIXTURES / f"{name}.json").results
