"""The disk cache of device kernels, under the dispatcher of numba-cuda, short of loading onto a device."""

import importlib
import logging
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from tests.rapids.offline import cubin_through_cache

ELF = b"\x7fELF"


def fill(out):
    out[0] = 7


@pytest.fixture
def cache(monkeypatch, tmp_path):
    from numba.core import config

    monkeypatch.setattr(config, "CACHE_DIR", str(tmp_path))
    return importlib.import_module("gpucert.backends.cuda.cache")


def start(cache, dtype=np.int32, capability=(8, 0), name="fill", registers=64):
    """What a new process would do. Returns the cubin, and whether it was found on disk."""
    from numba import cuda

    kernel = cuda.jit(fill, max_registers=registers, lto=False)
    kernel._cache = cache.KernelCache(name, kernel.targetoptions)
    return cubin_through_cache(kernel, np.zeros(1, dtype), capability)


def test_a_second_process_gets_the_same_cubin_without_compiling(tmp_path, monkeypatch):
    script = """
import hashlib
from gpucert.backends.cuda.kernels import KERNELS
from tests.rapids.offline import cubin_through_cache, example_work
cubin, was_found = cubin_through_cache(KERNELS["louvain"], example_work("louvain", False), (8, 0))
print(hashlib.sha256(cubin).hexdigest(), was_found)
"""
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    command, root = [sys.executable, "-c", script], Path(__file__).parents[2]
    first, second = (subprocess.check_output(command, cwd=root, text=True).split() for _ in range(2))
    assert (first[1], second) == ("False", [first[0], "True"])


def test_kernels_signatures_and_architectures_are_kept_side_by_side(cache):
    variants = [{}, {"dtype": np.int64}, {"capability": (9, 0)}, {"name": "another"}]
    compiled = [start(cache, **each) for each in variants]
    assert all(cubin.startswith(ELF) and not was_found for cubin, was_found in compiled)
    assert [start(cache, **each) for each in variants] == [(cubin, True) for cubin, _ in compiled]


@pytest.mark.parametrize("change", ["source", "option", "setting", "numba", "numba_cuda", "toolkit"])
def test_a_stale_kernel_is_compiled_again(cache, monkeypatch, change):
    assert [start(cache)[1], start(cache)[1]] == [False, True]
    if change == "source":
        monkeypatch.setattr(cache, "_SOURCES", b"edited")
    elif change == "setting":
        monkeypatch.setenv("NUMBA_CUDA_WARN_ON_IMPLICIT_COPY", "0")
    elif change == "toolkit":
        monkeypatch.setattr("numba.cuda.cudadrv.runtime.runtime.get_version", lambda: (13, 99))
    elif change != "option":
        monkeypatch.setattr(sys.modules[change], "__version__", "99.0.0")
    registers = 32 if change == "option" else 64
    assert [start(cache, registers=registers)[1] for _ in range(2)] == [False, True]


def test_a_settings_file_of_numbas_is_part_of_the_key(cache, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    start(cache)
    Path(".numba_config.yaml").write_text("cuda_warn_on_implicit_copy: 0\n")
    assert [start(cache)[1] for _ in range(2)] == [False, True]


@pytest.mark.parametrize("library", ["nvvm", "nvJitLink"])
def test_an_upgrade_of_one_of_nvidias_compilers_compiles_again(cache, monkeypatch, tmp_path, library):
    from cuda import pathfinder

    start(cache)
    load, upgraded = pathfinder.load_nvidia_dynamic_lib, tmp_path / "upgraded.so"
    upgraded.write_bytes(ELF)
    monkeypatch.setattr(
        pathfinder,
        "load_nvidia_dynamic_lib",
        lambda name: replace(load(name), abs_path=str(upgraded)) if name == library else load(name),
    )
    monkeypatch.setattr(cache, "_library_stamp", cache._library_stamp.__wrapped__)  # as in a new process
    assert [start(cache)[1] for _ in range(2)] == [False, True]


def test_an_edit_in_any_folder_changes_the_sources_digest(cache, tmp_path):
    digests = set()
    for name, text in ("a.py", "1"), ("deep/er/b.py", "1"), ("deep/er/b.py", "2"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
        digests.add(cache.sources_digest(tmp_path))
    assert len(digests) == 3
    assert cache.sources_digest(Path(sys.modules["gpucert"].__file__).parent) == cache._SOURCES


def test_a_damaged_file_is_never_used_and_is_replaced(cache, tmp_path):
    start(cache)
    (file,) = tmp_path.rglob("*.kernel")
    whole = file.read_bytes()
    start(cache, np.int64)
    (other,) = set(tmp_path.rglob("*.kernel")) - {file}
    flipped = bytearray(whole)
    flipped[whole.index(ELF) + 1000] ^= 1  # it would still unpickle
    for damaged in b"", whole[:20], whole[:-1], whole + b"0", flipped, other.read_bytes():
        file.write_bytes(damaged)
        found, again = start(cache), start(cache)
        assert (found[1], again) == (False, (found[0], True))


def test_a_folder_that_cannot_be_written_fails_no_run(cache, tmp_path, caplog):
    start(cache)
    (file,) = tmp_path.rglob("*.kernel")
    file.unlink()
    file.mkdir()
    with caplog.at_level(logging.INFO, "gpucert"):
        cubin, was_found = start(cache)
    assert (cubin[:4], was_found) == (ELF, False)
    assert "cannot be saved" in caplog.text
    assert list(file.parent.iterdir()) == [file]
