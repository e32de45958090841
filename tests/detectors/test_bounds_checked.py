"""Kernels index without checks, so a workspace that is too small would corrupt memory in silence."""

import os
import subprocess
import sys
from pathlib import Path


def test_the_kernels_stay_inside_their_arrays(tmp_path):
    checked = {**os.environ, "NUMBA_BOUNDSCHECK": "1", "NUMBA_CACHE_DIR": str(tmp_path)}
    tests = [Path(__file__).with_name(f"test_{name}.py") for name in ("louvain", "weights", "room")]
    chosen = "gain_by_merging or earlier_samples or edgeless or any_range or less_room or look_ahead"
    command = [sys.executable, "-m", "pytest", "-q", *tests, "-k", chosen]
    finished = subprocess.run(command, env=checked, capture_output=True, text=True, check=False)
    assert finished.returncode == 0, finished.stdout
