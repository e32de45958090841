"""A revision's labels never change. Never regenerate these fixtures; a new revision adds its own."""

import hashlib
import json
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import gpucert
from gpucert.backends import cpu
from tests.graphs import graph_of, job_of
from tests.test_compatibility import GRAPH, SETS

pytestmark = pytest.mark.filterwarnings("ignore::gpucert.GpucertWarning")

FIXTURES = Path(__file__).parents[1] / "fixtures"
WEIGHTED = [(one, other, 1.5 ** (one * other % 23 - 9)) for one, other in GRAPH]
AMONG = {"attackers": list(range(3, 580, 37)), "samples": 300, "backend": "cpu"}
TOUCHING = {**AMONG, "reach": "all", "p_add": 0.002, "p_del": 0.6}
DELETIONS = {**AMONG, "reach": "all", "p_add": 0, "p_del": 0.6, "weight": 3}
RUNS = {
    "revision-1/leiden": {"detector": "leiden", **AMONG},
    "revision-2/louvain": AMONG,
    "revision-2/warm-louvain": {"detector": "warm-louvain", **TOUCHING},
    "revision-2/leiden": {"detector": "leiden", "resolution": 1.5, **TOUCHING},
    "revision-2/weighted-louvain": {"resolution": 0.7, **DELETIONS},
    "revision-2/weighted-warm-louvain": {"detector": "warm-louvain", **DELETIONS},
    "revision-2/weighted-leiden": {"detector": "leiden", **DELETIONS},
}


@pytest.fixture(params=RUNS)
def name(request):
    if request.param == "revision-1/leiden" and pytest.importorskip("igraph").__version__ != "1.0.0":
        pytest.skip("another version of igraph is another function")
    return request.param


def test_a_saved_certificate_resamples_exactly(name):
    graph = gpucert.read_graph(WEIGHTED, weight=3) if "weight" in RUNS[name] else GRAPH
    certificate = gpucert.load(FIXTURES / f"{name}.json")
    assert any(0 < row.together_count < 300 for row in certificate.results)
    assert gpucert.verify(certificate, graph, resample=True).resampled == "exactly"


def test_a_saved_checkpoint_resumes_to_the_saved_counts(name, tmp_path, caplog):
    graph, path = WEIGHTED if "weight" in RUNS[name] else GRAPH, tmp_path / "run"
    shutil.copy(FIXTURES / f"{name}.checkpoint", path)
    with caplog.at_level("INFO"):
        resumed = gpucert.certify(graph, SETS, checkpoint=path, **RUNS[name])
    assert "100 of 300 samples are done" in caplog.text
    expected = gpucert.load(FIXTURES / f"{name}.json")
    assert resumed.detector["implementation"] == expected.detector["implementation"]
    assert [row.together_count for row in resumed.results] == [row.together_count for row in expected.results]


@pytest.fixture(scope="module")
def huge():
    """Visited in blocks. One node in eleven has no edge, which only revision 1 notices."""
    nodes = np.flatnonzero(np.arange(570_000) % 11)
    steps = np.concatenate([np.ones_like(nodes), 2 + nodes * nodes % 13])
    return graph_of(
        570_000,
        np.column_stack([np.tile(nodes, 2), nodes[(np.tile(np.arange(len(nodes)), 2) + steps) % len(nodes)]]),
    )


def partition_digest(labels):
    _, first, inverse = np.unique(labels, return_index=True, return_inverse=True)
    return hashlib.sha256(first[inverse].astype("<i8").tobytes()).hexdigest()


@pytest.mark.parametrize(("revision", "detector"), [(1, "warm-louvain"), (2, "warm-louvain"), (2, "leiden")])
def test_a_huge_graph_has_its_saved_partition(huge, revision, detector):
    job = job_of(huge, attackers=list(range(1, 40)), detector=detector)
    labels = cpu.start(replace(job, detector=replace(job.detector, revision=revision))).cluster(job.clean)
    saved = json.loads((FIXTURES / f"revision-{revision}" / "huge.json").read_text())
    assert partition_digest(labels) == saved[detector]
