"""Real weights in the built-in detectors."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numba import njit

from gpucert import read_graph
from gpucert.backends import cpu
from gpucert.core.detector import Detector
from gpucert.detectors.louvain.gains import FACTOR_BITS, gain_of
from gpucert.detectors.louvain.weighted import weighted_louvain
from gpucert.detectors.louvain.weights import to_units
from gpucert.sampling.cpu import Sampler
from tests.graphs import KERNELS, as_groups, graph_of, job_of, noisy_edges, planted, small_graphs, threats

every = pytest.mark.parametrize("detector", KERNELS)
any_weight = st.floats(min_value=0, exclude_min=True, allow_infinity=False)
CLIQUES = [pair for first in (0, 5) for pair in combinations(range(first, first + 5), 2)]


def weighted(node_count, weight_of):
    graph = graph_of(node_count, weight_of)
    return replace(graph, weights=np.array([weight_of[tuple(edge)] for edge in graph.edges.tolist()], float))


def plain(graph, **settings):
    job = job_of(graph, p_add=0, p_del=0.6, **{"attackers": graph.names[:2]} | settings)
    return cpu.start(job).cluster(job.clean)


@njit
def long_gain(*factors):
    return gain_of(factors[0], factors[1], factors[2], factors[3], True)


@given(st.tuples(*[st.integers(0, 2**FACTOR_BITS - 1) | st.just(2**FACTOR_BITS - 1)] * 4))
def test_long_gains_are_exact(factors):
    links, link_scale, total, total_scale = factors
    assert long_gain(*factors) == divmod(links * link_scale - total * total_scale, 2**FACTOR_BITS)


@given(st.lists(any_weight, min_size=1), st.integers(30, 59))
def test_whole_weights_fit_their_bits_and_are_within_a_unit_of_the_real_ones(weights, bits):
    whole = np.empty(len(weights), np.int64)
    unit = Fraction(2) ** (to_units(np.array(weights), bits, whole) - 1075)
    assert whole.tolist() == [max(Fraction(weight) // unit, 1) for weight in weights]
    assert sum(whole.tolist()) < 2**bits + len(weights)
    assert whole.sum() >= 2 ** (bits - 2) or max(weights) < 1e-308  # subnormals have few digits to keep


@every
@given(data=st.data(), graph=small_graphs(30), power=st.integers(-1000, 1000))
def test_equal_weights_give_the_labels_of_no_weights(detector, data, graph, power):
    job = job_of(graph, detector=detector, beta=0.7, **data.draw(threats(graph, detector != "warm-louvain")))
    fixed = replace(job.fixed, weights=np.full(len(job.fixed.edges), 2.0**power))
    heavy = replace(job, fixed=fixed, weights=np.full(len(job.clean), 2.0**power), added_weight=2.0**power)
    engine, heavy_engine = cpu.start(job), cpu.start(heavy)
    for sample in range(3):
        assert np.array_equal(engine.communities(sample), heavy_engine.communities(sample))


@every
@given(data=st.data(), graph=small_graphs(20), resolution=st.sampled_from([0.001, 1, 3.333, 999.999]))
def test_weights_of_any_range_leave_no_gain_in_merging_and_no_trace(detector, data, graph, resolution):
    """Gains are worked out in fractions from the real weights, so an overflow would show."""
    amounts = data.draw(st.sampled_from([any_weight, st.floats(0.01, 100)]))
    weights = data.draw(st.lists(amounts, min_size=len(graph.edges), max_size=len(graph.edges)))
    threat = data.draw(threats(graph, detector != "warm-louvain"))
    graph = replace(graph, weights=np.array(weights, float))
    job = job_of(graph, detector=detector, resolution=resolution, p_add=0, p_del=0.6, **threat)
    used = cpu.start(job)
    used.cluster(np.arange(job.fixed.pairs.size))
    for noisy in map(Sampler(job).draw, range(3)):
        labels = used.cluster(noisy)
        assert np.array_equal(labels, cpu.start(job).cluster(noisy))
        ends = np.sort(labels[noisy_edges(job, noisy)])
        real = np.array([*map(Fraction, [*job.fixed.weights, *job.weights_in(noisy)])], object)
        total = {label: real @ (ends == label).sum(axis=1).astype(object) for label in np.unique(ends)}
        volume = 2 * real.sum()
        for one, other in combinations(total, 2):
            between = real[(ends == [one, other]).all(axis=1)].sum()
            gain = between / volume - Fraction(resolution) * total[one] * total[other] / volume**2
            assert gain < max(resolution, 1) / 2**9  # the most that a fixed graph is ever inflated to


@every
@pytest.mark.parametrize("attackers", [[0, 1], [4, 5, 10]])
@pytest.mark.parametrize("unit", [1e-300, 1, 1e300])
def test_the_heavier_of_two_tiny_edges_decides(detector, attackers, unit):
    for light, heavy in ((4, 5), (5, 4)):
        weights = dict.fromkeys(CLIQUES, unit) | {(light, 10): 1e-10 * unit, (heavy, 10): 2e-10 * unit}
        labels = plain(weighted(11, weights), detector=detector, attackers=attackers)
        assert labels[10] == labels[heavy] != labels[light]


@every
def test_a_huge_edge_that_the_sample_lacks_changes_nothing(detector):
    """Soundness rule 1: a unit taken from the input would round every other weight to 1."""
    graph = planted(6, 15, 0.3, 0.1)
    weights, labels = np.random.default_rng(0).lognormal(0, 1, len(graph.edges)), []
    for weights[0] in (1e-300, 1, 1.7e308):
        job = job_of(
            replace(graph, weights=weights),
            p_add=0,
            p_del=0.6,
            attacker_pairs=graph.edges[:9].tolist(),
            detector=detector,
        )
        labels.append(cpu.start(job).cluster(job.clean[1:]).tolist())
    assert labels[0] == labels[1] == labels[2] != plain(graph, detector=detector).tolist()


@every
def test_a_sample_far_heavier_than_the_fixed_graph_keeps_its_own_proportions(detector):
    square = {(10, 11): 9e300, (11, 12): 1e300, (12, 13): 9e300, (10, 13): 1e300}
    graph = weighted(14, dict.fromkeys(CLIQUES, 1e-300) | square)
    labels = plain(graph, detector=detector, attackers=[10, 11, 12, 13])
    assert as_groups(labels) == as_groups(np.array([0] * 5 + [1] * 5 + [2, 2, 3, 3]))


def les_miserables():
    source = nx.les_miserables_graph()
    graph = read_graph(list(source.edges))
    weights = [source.edges[graph.names[one], graph.names[other]]["weight"] for one, other in graph.edges]
    return replace(graph, weights=np.array(weights, float))


def planted_in_the_weights():
    graph = planted(10, 50, 0.1, 0.05)
    inside = np.ptp(graph.edges // 50, axis=1) == 0
    return replace(graph, weights=np.random.default_rng(0).lognormal(2 * inside, 1))


@every
@pytest.mark.parametrize("build", [les_miserables, planted_in_the_weights])
def test_weighted_modularity_matches_igraph(detector, build):
    igraph, graph = pytest.importorskip("igraph"), build()
    peer, weights = igraph.Graph(graph.node_count, graph.edges.tolist()), graph.weights.tolist()
    ours, theirs = [], []
    for seed in range(10):
        ours.append(peer.modularity(plain(graph, detector=detector, detector_seed=seed).tolist(), weights))
        random.seed(seed)
        leiden = detector == "leiden"
        found = peer.community_leiden("modularity", weights) if leiden else peer.community_multilevel(weights)
        theirs.append(peer.modularity(found, weights))
    assert np.mean(ours) >= 0.99 * np.mean(theirs)


@pytest.mark.parametrize("revision", [1, 2])
@pytest.mark.parametrize("unit", [1, 1e9])
def test_the_consensus_takes_any_total_weight_at_a_resolution_of_many_digits(revision, unit):
    square, detector = (
        graph_of(4, [(0, 1), (0, 3), (1, 2), (2, 3)]),
        Detector("louvain", 1.333, revision=revision),
    )
    for weights, groups in (([9, 1, 1, 9], [0, 0, 1, 1]), ([0, 9, 9, 1], [0, 1, 1, 0])):
        found = weighted_louvain(square, np.array(weights, float) * unit, detector)
        assert as_groups(found) == as_groups(np.array(groups))


def test_weights_that_do_not_match_the_sample_are_refused():
    job = job_of(les_miserables(), anywhere=True)
    with pytest.raises(ValueError, match="a weight for each edge"):
        cpu.start(job).cluster(job.clean, np.ones(3))
