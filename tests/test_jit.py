import os
import subprocess
import sys
from pathlib import Path

import pytest

import gpucert

PROGRAM = """
import logging, resource, signal, sys
from gpucert.jit import kernel

@kernel
def twice(number):
    return 2 * number

logging.basicConfig(level="INFO")
if limit := int(sys.argv[1]):
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))
print(twice(21), sum(twice.stats.cache_hits.values()))
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on file sizes")
def test_a_cache_that_cannot_be_written_costs_only_the_next_compile(tmp_path):
    def run(largest_file):
        places = {"NUMBA_CACHE_DIR": str(tmp_path), "PYTHONPATH": str(Path(gpucert.__file__).parents[1])}
        command = [sys.executable, tmp_path / "program.py", str(largest_file)]
        return subprocess.run(command, env=os.environ | places, capture_output=True, text=True, check=True)

    (tmp_path / "program.py").write_text(PROGRAM)
    full = run(2000)  # room for the index, but not for the code
    assert full.stdout == "42 0\n"
    assert "Compiled code cannot be saved" in full.stderr
    assert not list(tmp_path.rglob("*.nb?"))
    assert [run(0).stdout, run(0).stdout] == ["42 0\n", "42 1\n"]
