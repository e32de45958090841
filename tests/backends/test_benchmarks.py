"""The GPU benchmarks' own logic. No time is checked."""

import numpy as np
import pytest

from bench import backends, cuda_model
from bench.common import planted_graph
from tests.standins.jobs import small_job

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


def test_the_model_counts_accesses_and_misses():
    traffic = cuda_model.Traffic()
    array = traffic.watched(np.arange(64, dtype=np.int32))
    assert sum(array[8:40]) == sum(range(8, 40))
    array[0] = array[9]
    assert (traffic.reads, traffic.misses, traffic.writes) == (33, 4, 1)


@pytest.mark.parametrize("detector", ["louvain", "warm-louvain"])
def test_the_model_traces_a_whole_sample(detector):
    job = small_job("planted", detector=detector)
    traffic, workspace = cuda_model.trace(job)
    assert traffic.reads > 2 * len(job.fixed.edges) > 0
    assert workspace > 4 * job.fixed.node_count
