import os
import subprocess
import sys
from pathlib import Path

import pytest

import gpucert

# The change lasts while gpucert is imported, as Numba itself still needs the parts that it takes away.
START = """
import logging, sys
from pytest import MonkeyPatch
from numba.core import caching, cpu, lowering, typed_passes

logging.basicConfig(level="INFO")
change = MonkeyPatch()
exec(sys.argv[1])
"""

PROGRAM = """
from gpucert.jit import kernel, step

@step
def double(number):
    return 2 * number

@kernel
def twice(number):
    return double(number)

change.undo()
print(twice(21), sum(twice.stats.cache_hits.values()))
"""

LABELS = """
from gpucert.backends.cpu import LouvainEngine
from gpucert.backends.selftest import _wavering_job

change.undo()
engine = LouvainEngine(_wavering_job("louvain"))
print([engine.communities(sample).tolist() for sample in range(20)])
"""

# What a later release of Numba might do to the parts that are not public.
CHANGES = {
    "a class is gone": "change.delattr(typed_passes, 'NativeLowering')",
    "a class works differently": "change.setattr(lowering, 'Lower', object)",
    "the options have moved": "change.delattr(cpu, 'CPUTargetOptions')",
    "the cache is gone": "change.delattr(caching, 'FunctionCache')",
}


@pytest.fixture
def run(tmp_path):
    def run(first="", program=PROGRAM):
        if not (tmp_path / "program.py").exists():  # a newer file would outdate its cache
            (tmp_path / "program.py").write_text(START + program)
        places = {"NUMBA_CACHE_DIR": str(tmp_path), "PYTHONPATH": str(Path(gpucert.__file__).parents[1])}
        command = [sys.executable, tmp_path / "program.py", first]
        done = subprocess.run(command, env=os.environ | places, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done

    return run


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on file sizes")
def test_a_cache_that_cannot_be_written_costs_only_the_next_compile(run, tmp_path):
    room_for_the_index_alone = (
        "import resource, signal; signal.signal(signal.SIGXFSZ, signal.SIG_IGN); "
        "resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))"
    )
    full = run(room_for_the_index_alone)
    assert full.stdout == "42 0\n"
    assert "Compiled code cannot be saved" in full.stderr
    assert not list(tmp_path.rglob("*.nb?"))
    assert [run().stdout, run().stdout] == ["42 0\n", "42 1\n"]


def test_a_damaged_cache_file_is_discarded_and_written_again(run, tmp_path):
    def zeroed(whole):  # it still unpickles, as after a power cut
        start = whole.index(b"twice") + 200
        return whole[:start] + bytes(500) + whole[start + 500 :]

    def emptied(whole):
        return b""

    def halved(whole):
        return whole[: len(whole) // 2]

    assert run().stderr == ""
    for ending, damage in (
        ("nbi", emptied),
        ("nbi", halved),
        ("nbc", emptied),
        ("nbc", halved),
        ("nbc", zeroed),
    ):
        (file,) = tmp_path.rglob(f"*.{ending}")
        file.write_bytes(damage(file.read_bytes()))
        mended = run()
        assert mended.stdout == "42 0\n"
        assert "is damaged, so it is compiled again" in mended.stderr
    assert run().stdout == "42 1\n"


@pytest.mark.parametrize("change", CHANGES)
def test_kernels_still_run_when_numba_changes_what_is_not_public(run, change):
    done = run(CHANGES[change])
    assert done.stdout == "42 0\n"
    assert ("newer than gpucert's tuning" in done.stderr) == change.startswith("a class")


def test_plain_njit_gives_the_same_labels(run, capsys):
    exec(LABELS, {"change": pytest.MonkeyPatch()})
    changes = "\n".join(CHANGES.values())
    plain = run(changes, LABELS)
    assert plain.stdout == capsys.readouterr().out
