"""A sample in a workspace with less than the worst case's room."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gpucert import read_graph
from gpucert.api.planning import method_for
from gpucert.api.settings import Settings
from gpucert.backends import cpu
from gpucert.core.sets import NodeSets
from gpucert.detectors.louvain import leiden, scratch, warm
from gpucert.detectors.louvain.prepare import prepare
from gpucert.detectors.louvain.runner import NO_VICTIMS, NO_WEIGHTS
from gpucert.detectors.louvain.workspace import initial_parts, layout
from gpucert.sampling.cpu import Sampler
from tests.graphs import graph_of, job_of

KERNELS = {"louvain": scratch.run_sample, "warm-louvain": warm.run_sample, "leiden": leiden.run_sample}


def labels_within(job, *most_entries):
    """The first sample's labels, in a slab with no room for one more noisy edge; None if it gave up."""
    model, noisy = prepare(job.fixed, job.detector)[0], Sampler(job).draw(0)
    offsets = layout(model, len(noisy), *most_entries)
    slab, labels = np.zeros(offsets[-1], np.int32), np.empty(len(model.volumes), np.int32)
    for begin, values in initial_parts(model, offsets):
        slab[begin : begin + len(values)] = values
    finished = KERNELS[job.detector.name](model, slab, offsets, noisy, NO_WEIGHTS, NO_VICTIMS, labels)
    return labels.tolist() if finished else None


@pytest.mark.parametrize("detector", KERNELS)
@given(
    seed=st.integers(0, 2**32),
    nodes=st.integers(2, 25),
    density=st.sampled_from([0.05, 0.2, 0.6, 1]),
    entries=st.integers(0, 100),
    settings=st.fixed_dictionaries(
        {
            "reach": st.sampled_from(["among", "all"]),
            "p_add": st.sampled_from([0, 0.05, 0.5, 0.99]),
            "resolution": st.sampled_from([0.1, 1, 30]),
        }
    ),
)
def test_with_less_room_a_sample_gives_up_or_gives_the_same_labels(
    detector, seed, nodes, density, entries, settings
):
    graph = read_graph(nx.compose(nx.gnp_random_graph(nodes, density, seed), nx.path_graph(2)))
    chosen = Settings(random_attackers=2 + seed % (nodes - 1), p_del=0.005, detector=detector, **settings)
    job = method_for(graph, chosen).job(NodeSets.of([(0, 1)]), seed)
    labels = labels_within(job)
    assert labels is not None
    assert labels_within(job, entries) in (None, labels)


@pytest.mark.parametrize("detector", KERNELS)
@pytest.mark.parametrize("reach", ["among", "all"])
def test_kernels_that_look_ahead_find_a_large_graphs_triangles(detector, reach):
    """Only on large graphs do all loops read beyond their own entry, which a check of bounds must see."""
    count = 60_000
    corners = np.random.default_rng(0).permutation(count).reshape(-1, 3)
    graph = graph_of(count, np.concatenate([corners[:, :2], corners[:, 1:], corners[:, ::2]]))
    job = job_of(graph, attackers=range(0, count, 3), reach=reach, p_add=0, p_del=0.5, detector=detector)
    labels = cpu.start(job).cluster(job.clean)[corners]
    assert (labels == labels[:, :1]).all()
    assert len(np.unique(labels)) == len(corners)
