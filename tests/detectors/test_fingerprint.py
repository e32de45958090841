import array
import json
import operator
import os
import random
import re
import shutil
import subprocess
import sys
from collections import deque
from functools import partial
from pathlib import Path
from types import MappingProxyType, ModuleType, SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy.sparse import csr_array

import gpucert
from gpucert.detectors.fingerprint import fingerprint, holds_generator, sources_of
from gpucert.detectors.first_fingerprint import first_fingerprint
from tests import user_detectors

FIXTURES = Path(__file__).parents[1] / "fixtures" / "user-function-1"
RING = [(node, (node + 1) % 8) for node in range(8)]
RUN = {"victims": [(0, 2), (1, 7)], "attackers": [0, 2, 4, 6], "samples": 60}

# Each defines `detect`, whose answer depends on KNOB.
HIDING_PLACES = {
    "class attribute": "class Config:\n split = KNOB\ndef detect(a): return Config.split",
    "inherited": "class A:\n k = KNOB\nclass B(A): pass\nb = B()\ndef detect(a): return b.k",
    "helper": "class D:\n def k(self): return KNOB\n def __call__(self, a): return self.k()\ndetect = D()",
    "bound": "class D:\n def k(self): return KNOB\n def go(self, a): return self.k()\ndetect = D().go",
    "slots": "class D:\n __slots__ = 'k',\n def __call__(self, a): return self.k\n(detect := D()).k = KNOB",
    "underscore": "class D:\n def __call__(self, a): return self.k_\ndetect = D()\ndetect.k_ = KNOB",
    "property": "class C:\n @property\n def k(self): return KNOB\ndef detect(a): return C().k",
    "static": "class C:\n @staticmethod\n def k(): return KNOB\ndef detect(a): return C.k()",
    "classmethod": "class C:\n @classmethod\n def k(cls): return KNOB\ndef detect(a): return C.k()",
    "abstract": "import abc\nclass C(abc.ABC):\n k = KNOB\ndef detect(a): return C.k",
    "dataclass": "from dataclasses import *\n@dataclass\nclass C:\n k: int = KNOB\ndetect = lambda a: C().k",
    "named tuple": "import typing\nclass C(typing.NamedTuple):\n k: int = KNOB\ndef detect(a): return C().k",
    "enum": "import enum\nclass C(enum.Enum):\n k = KNOB\ndef detect(a): return C.k.value",
    "function attribute": "def detect(a): return detect.k\ndetect.k = KNOB",
    "deep": "k = [[[[[[[[[[[[KNOB]]]]]]]]]]]]\ndef detect(a): return k",
}


def hashed(function):
    return fingerprint(function, sources_of(function))


@pytest.fixture
def notebook(monkeypatch):
    """Runs a cell in a fresh __main__ that has no file, and returns its `detect`."""

    def run(cell):
        monkeypatch.setitem(sys.modules, "__main__", main := ModuleType("__main__"))
        exec(cell, vars(main))
        return main.detect

    return run


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Writes modules, which are imported afresh after each writing."""
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def write(**modules):
        for name, source in modules.items():
            (tmp_path / f"{name}.py").write_text(source)
        for file in tmp_path.glob("*.py"):
            sys.modules.pop(file.stem, None)

    yield write
    write()


@pytest.mark.parametrize("cell", HIDING_PLACES.values(), ids=HIDING_PLACES)
def test_an_edit_is_seen_without_a_source_file(cell, notebook):
    one, same, other = (hashed(notebook(cell.replace("KNOB", knob))) for knob in "112")
    assert one == same != other


def test_another_process_gives_a_notebooks_functions_the_same_fingerprints(notebook):
    cloudpickle = pytest.importorskip("cloudpickle")
    sent, expected = {}, {}
    for name, cell in HIDING_PLACES.items():
        detect = notebook(cell.replace("KNOB", "frozenset({'a', 'b', 'c'})"))
        expected[name], sent[name] = hashed(detect), cloudpickle.dumps((detect, sources_of(detect)))
        assert hashed(detect) == expected[name]
    worker = (
        "import json, pickle, sys; from gpucert.detectors.fingerprint import fingerprint;"
        "sent = pickle.load(sys.stdin.buffer);"
        "print(json.dumps({name: fingerprint(*pickle.loads(sent[name])) for name in sent}))"
    )
    found = subprocess.check_output([sys.executable, "-c", worker], input=cloudpickle.dumps(sent))
    assert json.loads(found) == expected


def test_the_result_of_the_last_call_does_not_count(notebook):
    detect = notebook("class D:\n def __call__(self, a): self.labels_ = a\ndetect = D()")
    before = hashed(detect)
    detect([0, 1])
    assert hashed(detect) == before


def test_a_notebooks_other_variables_do_not_count(notebook):
    cell = "data = KNOB\ndef detect(matrix): return matrix.data"
    assert hashed(notebook(cell.replace("KNOB", "1"))) == hashed(notebook(cell.replace("KNOB", "2")))


@pytest.mark.parametrize(
    "mine",
    [
        "class Config:\n split = KNOB\ndef detect(a): return [0] * 7 + [Config.split]",
        "split = KNOB\ndef detect(a): return [0] * 7 + [globals()['split']]",
        "import helper\ndef detect(a): return helper.labels()",
        "from helper import labels\ndef detect(a): return labels()",
        "def detect(a):\n import helper\n return helper.labels()",
    ],
)
def test_a_checkpoint_resumes_until_the_users_files_are_edited(mine, folder, tmp_path):
    def run(knob):
        folder(mine=mine.replace("KNOB", knob), helper=f"def labels(): return [0] * 7 + [{knob}]")
        return gpucert.certify(RING, detector="mine:detect", checkpoint=tmp_path / "run", **RUN)

    assert run("False") == run("False")
    with pytest.raises(gpucert.InputError, match="checkpoint of another run, differing in detector"):
        run("True")


def test_a_worker_with_another_copy_of_the_file_disagrees(folder):
    folder(mine="split = 1\ndef detect(a): return globals()['split']")
    sources = sources_of(detect := __import__("mine").detect)
    client = fingerprint(detect, sources)
    folder(mine="split = 2\ndef detect(a): return globals()['split']")
    assert fingerprint(__import__("mine").detect, sources) != client


def test_a_scripts_detector_runs_on_dask_and_its_file_counts(tmp_path):
    pytest.importorskip("distributed")
    script = f"""
import gpucert
split = KNOB
class Detector:
    __slots__ = ("parts",)
    def __call__(self, adjacency): return adjacency.indptr[1:] % self.parts
if __name__ == "__main__":
    (detect := Detector()).parts = 2
    gpucert.certify({RING}, detector=detect, checkpoint="run", scheduler=SCHEDULER, jobs=1, **{RUN})
"""

    def run(knob):
        (tmp_path / "script.py").write_text(
            script.replace("KNOB", knob).replace("SCHEDULER", "__import__('sys').argv[1] or None")
        )
        command = [sys.executable, "script.py", "local" if knob == "1" else ""]
        root = {"PYTHONPATH": str(Path(gpucert.__file__).parents[1])}
        return subprocess.run(command, cwd=tmp_path, env=os.environ | root, capture_output=True, text=True)

    assert (first := run("1")).returncode == 0, first.stderr
    assert "checkpoint of another run" in run("2").stderr


def test_the_fingerprint_follows_code_and_bound_values(monkeypatch):
    def with_step(step):
        return lambda adjacency: step

    bound = [with_step(1), with_step(2), partial(with_step, step=1), partial(with_step, step=2)]
    prints = [hashed(function) for function in (*bound, user_detectors.spread)]
    assert len(set(prints)) == 5
    assert hashed(with_step(1)) == prints[0]
    monkeypatch.setattr(user_detectors, "SPREAD", 3)
    assert hashed(user_detectors.spread) != prints[-1]


@pytest.mark.parametrize(
    "wrap",
    [
        lambda k: {"k": k},
        lambda k: [[k]],
        lambda k: {k},
        np.int64,
        np.ones,
        lambda k: np.ones((k, 2 // k)),
        lambda k: SimpleNamespace(k=k),
        lambda k: MappingProxyType({"k": k}),
        lambda k: deque([k]),
        lambda k: array.array("i", [k]),
        lambda k: re.compile(str(k)),
        operator.itemgetter,
        lambda k: pd.DataFrame({"k": [k]}),
        lambda k: csr_array([[k]]),
    ],
)
def test_the_fingerprint_sees_parameters_in_containers(wrap):
    def bound_to(value):
        return lambda adjacency: [value for _ in range(3)]

    assert hashed(bound_to(wrap(1))) == hashed(bound_to(wrap(1))) != hashed(bound_to(wrap(2)))


def test_a_librarys_first_call_does_not_change_the_fingerprint(notebook):
    detect = notebook(
        "import networkx as nx\nfrom networkx.algorithms.community import asyn_fluidc\n"
        "def detect(a): return list(asyn_fluidc(nx.from_scipy_sparse_array(a), 1, seed=0))"
    )
    before = hashed(detect)
    detect(csr_array([[0, 1], [1, 0]]))
    assert hashed(detect) == before


def test_a_generator_is_found_in_a_class_but_the_global_one_is_not_held(notebook):
    assert holds_generator(notebook("import random\nclass C:\n r = random.Random()\ndef detect(a): C.r"))
    assert not holds_generator(partial(print, random.random, np.random.shuffle))


def test_a_released_checkpoint_resumes_with_a_note_on_what_its_hash_misses(tmp_path, caplog):
    detector = operator.methodcaller("argmax", axis=1)  # it has no bytecode, which each Python changes
    with caplog.at_level("INFO"):
        resumed = gpucert.certify(
            RING, detector=detector, checkpoint=shutil.copy(FIXTURES / "run.checkpoint", tmp_path), **RUN
        )
    assert "20 of 60 samples are done" in caplog.text
    assert "does not cover classes' attributes" in caplog.text
    released = gpucert.load(FIXTURES / "run.json")
    assert resumed.detector == released.detector
    assert [row.together_count for row in resumed.results] == [row.together_count for row in released.results]
    assert gpucert.verify(released, RING, resample=True, detector=detector).resampled == "exactly"


@pytest.mark.skipif(sys.version_info[:2] != (3, 11), reason="the hashes were released for this bytecode")
@pytest.mark.parametrize(
    ("place", "released"),
    [
        ("class attribute", "ced88b09b577f9ac"),
        ("helper", "be786984f7419955"),
        ("bound", "f0eba97b4c4fcd0b"),
        ("deep", "e1eb25ccd5e3643b"),
    ],
)
def test_the_first_fingerprint_stays_as_released(place, released, notebook):
    assert first_fingerprint(notebook(HIDING_PLACES[place].replace("KNOB", "1"))) == released
