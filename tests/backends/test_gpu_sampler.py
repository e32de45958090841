"""The CUDA source of the sampler, run on the host against the CPU's stream."""

import importlib
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gpucert.core.detector import Detector
from gpucert.core.draws import Noisy
from gpucert.core.graph import Graph
from gpucert.core.job import Job
from gpucert.core.noise import Noise
from gpucert.core.sets import NodeSets
from gpucert.core.threat import Threat
from gpucert.sampling.cpu import Sampler

pytestmark = pytest.mark.usefixtures("device")


def job_over_all_pairs(nodes, clean, noise, seed=7):
    fixed, *_ = Threat("anywhere", nodes, np.zeros(0, np.int32)).split(
        Graph([""] * nodes, np.zeros((0, 2), np.int32))
    )
    return Job(
        fixed,
        np.unique(np.array(clean, np.int64)),
        None,
        Noisy(noise, seed),
        Detector("louvain"),
        NodeSets.of([]),
    )


def assert_same_samples(job, samples):
    batch = importlib.import_module("gpucert.backends.gpu.sampler").Sampler(job).draw(samples)
    pairs, host = batch.pairs.get(), Sampler(job)
    weights = None if batch.weights is None else batch.weights.get()
    for sample, state in zip(samples, batch.slices(), strict=True):
        np.testing.assert_array_equal(pairs[state], host.draw(sample))
        np.testing.assert_equal(weights if weights is None else weights[state], job.weights_in(pairs[state]))
    return pairs


@given(
    nodes=st.integers(2, 120),
    density=st.sampled_from([0, 0.02, 0.5, 1]),
    p_add=st.sampled_from([0, 1e-19, 1e-9, 1e-3, 0.031, 1 / 32, 0.3]),
    p_del=st.sampled_from([0, 0.3, 0.65]),
    seed=st.integers(0, 2**64 - 1),
    first=st.integers(0, 10**9),
    count=st.integers(1, 4),
    has_weights=st.booleans(),
)
def test_samples_equal_the_cpus(nodes, density, p_add, p_del, seed, first, count, has_weights):
    clean = np.flatnonzero(np.random.default_rng(seed).random(nodes * (nodes - 1) // 2) < density)
    job = job_over_all_pairs(nodes, clean, Noise(p_add, p_del), seed)
    if has_weights:
        job = replace(job, weights=1.0 + np.arange(len(clean)), added_weight=0.5)
    assert_same_samples(job, range(first, first + count))


@pytest.mark.parametrize("p_add", [0, 1e-12, 1e-8])
def test_trillions_of_pairs_cost_only_their_edges_and_additions(device, p_add):
    nodes = 2_000_000
    clean = np.random.default_rng(0).integers(nodes * (nodes - 1) // 2, size=20_000)
    device.capacity = 2_000_000
    pairs = assert_same_samples(job_over_all_pairs(nodes, clean, Noise(p_add, 0.5)), range(3))
    assert pairs.max() > 2**40
    assert np.isin(pairs, clean, invert=True).any() == (p_add > 0)


def test_a_batch_may_hold_no_edge_at_all():
    assert len(assert_same_samples(job_over_all_pairs(10, [], Noise(0, 0.5)), range(3))) == 0
