"""Certificates and checkpoints of format 3's own kinds. Never regenerate these fixtures; add new ones.

They also pin holdout's points, which are part of the certified function.
"""

import json
import shutil
from pathlib import Path

import pytest

import gpucert
from tests.test_compatibility import GRAPH, SETS

pytestmark = pytest.mark.filterwarnings("ignore::gpucert.GpucertWarning")

FIXTURES = Path(__file__).parent / "fixtures" / "format-3"
HOLDOUT = {"method": "holdout", "backend": "cpu"}
RUNS = {
    "holdout-1": lambda **more: gpucert.certify(GRAPH, SETS, anywhere=True, **HOLDOUT, **more),
    "holdout-2-accounts": lambda **more: gpucert.certify(
        GRAPH, SETS, accounts=True, target_radius=2, **HOLDOUT, **more
    ),
    "holdout-3-suspects": lambda **more: gpucert.certify(
        GRAPH, SETS, attackers=[0, 30, 69], reach="all", target_radius=3, detector_seed=3, **HOLDOUT, **more
    ),
    "groups": lambda **more: gpucert.groups(GRAPH, backend="cpu", **more),
}


@pytest.mark.parametrize("name", [*RUNS, "absent"])
def test_a_saved_certificate_opens_whole_and_reruns_exactly(name):
    certificate = gpucert.load(FIXTURES / f"{name}.json")
    saved, again = json.loads((FIXTURES / f"{name}.json").read_text()), json.loads(certificate.to_json())
    saved.pop("caution", None)  # it is worded afresh from the results
    assert ({key: again[key] for key in saved}, certificate.format) == (saved, 3)
    assert gpucert.verify(certificate, GRAPH, resample=True).resampled == "exactly"


@pytest.mark.parametrize("name", RUNS)
def test_a_saved_checkpoint_resumes_to_the_saved_results(name, tmp_path, caplog):
    with caplog.at_level("INFO"):
        resumed = RUNS[name](checkpoint=shutil.copy(FIXTURES / f"{name}.checkpoint", tmp_path))
    assert "Resuming" in caplog.text
    assert resumed.results == gpucert.load(FIXTURES / f"{name}.json").results
