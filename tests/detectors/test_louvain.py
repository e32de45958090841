from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gpucert
from gpucert.backends import cpu
from gpucert.detectors.louvain.prepare import prepare
from gpucert.detectors.louvain.workspace import layout
from gpucert.sampling.cpu import Sampler
from gpucert.studies.consensus import modularity
from tests.graphs import (
    KARATE,
    KERNELS,
    as_groups,
    graph_of,
    job_of,
    noisy_edges,
    planted,
    small_graphs,
    threats,
)

every = pytest.mark.parametrize("detector", KERNELS)
TIES = [(0, 1), (0, 2), (0, 5), (0, 6), (1, 2), (1, 4), (2, 3), (2, 5), (2, 6), (3, 4)]


def plain(graph, **settings):
    job = job_of(graph, **{"attackers": [0, 1]} | settings)
    return cpu.start(job).cluster(job.clean)


@every
def test_planted_communities_are_recovered(detector):
    assert as_groups(plain(planted(inside=0.6), detector=detector)) == as_groups(np.arange(120) // 20)


@every
def test_the_upper_levels_merge_a_ring_of_cliques(detector):
    labels = plain(nx.ring_of_cliques(60, 4), detector=detector).reshape(60, 4)
    assert (labels == labels[:, :1]).all()
    assert len(np.unique(labels)) <= 35  # past the resolution limit, neighbouring cliques belong together


@every
def test_a_huge_graph_which_is_visited_in_blocks_keeps_its_cliques_whole(detector):
    cliques = np.arange(500_005).reshape(-1, 5)  # just past the threshold, and no whole number of blocks
    inside = cliques[:, list(combinations(range(5), 2))].reshape(-1, 2)
    ring = np.column_stack([cliques[:, 0], np.roll(cliques[:, 1], 1)])
    labels = plain(graph_of(cliques.size, np.concatenate([inside, ring])), detector=detector)
    assert (labels[cliques] == labels[cliques[:, :1]]).all()
    assert modularity(np.concatenate([inside, ring]), labels) > 0.997  # the optimum is about 0.998


@every
def test_modularity_matches_networkx(detector):
    graph = nx.powerlaw_cluster_graph(500, 3, 0.5, seed=0)
    edges = gpucert.read_graph(graph).edges
    ours = [modularity(edges, plain(graph, detector=detector, detector_seed=seed)) for seed in range(10)]
    theirs = [
        nx.community.modularity(graph, nx.community.louvain_communities(graph, seed=s)) for s in range(10)
    ]
    assert np.mean(ours) > 0.99 * np.mean(theirs)


@every
def test_a_higher_resolution_gives_more_communities(detector):
    counts = [len(set(plain(KARATE, detector=detector, resolution=value))) for value in (0.001, 1, 3, 1000)]
    assert 1 == counts[0] < counts[1] < counts[2] < counts[3] == 34


@every
def test_an_edgeless_sample_leaves_every_node_alone(detector):
    engine = cpu.start(job_of(graph_of(5, [(0, 1)]), attackers=[0, 1], detector=detector))
    assert len(set(engine.cluster(np.zeros(0, np.int64)))) == 5


@every
def test_tied_gains_do_not_loop(detector):
    for seed in range(50):
        assert modularity(np.array(TIES), plain(TIES, detector=detector, detector_seed=seed)) > 0


@every
@given(data=st.data(), graph=small_graphs(30), resolution=st.sampled_from([0.5, 1, 2]))
def test_no_two_final_communities_gain_by_merging(detector, data, graph, resolution):
    """This holds only if the graph of communities, which warm-louvain patches, is the true one."""
    threat = data.draw(threats(graph, anywhere=detector != "warm-louvain"))
    job = job_of(graph, detector=detector, resolution=resolution, p_add=0.1, p_del=0.4, **threat)
    engine = cpu.start(job)
    for noisy in map(Sampler(job).draw, range(3)):
        ends = engine.cluster(noisy)[noisy_edges(job, noisy)]
        totals = np.bincount(ends.ravel())
        for one, other in combinations(np.unique(ends), 2):
            between = (np.sort(ends) == [one, other]).all(axis=1).sum()
            assert between * ends.size <= resolution * totals[one] * totals[other]


@every
@given(data=st.data(), graph=small_graphs(30))
def test_labels_do_not_depend_on_earlier_samples(detector, data, graph):
    """Soundness rule 3."""
    job = job_of(graph, detector=detector, beta=0.7, **data.draw(threats(graph, anywhere=False)))
    used, sampler = cpu.start(job), Sampler(job)
    used.cluster(np.arange(job.fixed.pairs.size))  # the largest sample, so the workspace is never replaced
    for noisy in map(sampler.draw, range(4)):
        assert np.array_equal(used.cluster(noisy), cpu.start(job).cluster(noisy))


def test_gains_that_would_overflow_are_refused():
    job = job_of(KARATE, attackers=[0, 1], resolution=0.999)
    with pytest.raises(gpucert.InputError, match="64-bit"):
        layout(prepare(job.fixed, job.detector)[0], 10**8)
