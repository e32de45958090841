"""The GPU benchmarks' own logic. No time is checked."""

from bench import backends
from bench.common import planted_graph

GRAPH = planted_graph(110, 500, 4)[0]
DETECTORS = [job.detector for job in backends.jobs(5).values()]
ON_CUDA, ON_CUGRAPH = len(DETECTORS), len(DETECTORS) - DETECTORS.count("warm-louvain")


def test_a_back_end_that_cannot_run_is_listed_as_not_run(device):
    device.gpus = 0
    text = backends.report("Small", GRAPH, 5)
    assert "GPU: none" in text
    assert text.count("not run: the NVIDIA driver sees no GPU") == ON_CUDA + ON_CUGRAPH


def test_every_usable_back_end_runs_the_same_job(device):
    text = backends.report("Small", GRAPH, 5)
    assert "GPU: Stand-in 0" in text
    assert (text.count("| equal |"), text.count("| another function |")) == (ON_CUDA, ON_CUGRAPH)
    assert "not run" not in text
