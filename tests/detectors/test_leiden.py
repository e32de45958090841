"""What leiden adds to the properties that it shares with the Louvains."""

import random
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numba import njit
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

import gpucert
from gpucert.backends import cpu
from gpucert.core.detector import Detector
from gpucert.detectors.louvain.levels import separate
from gpucert.detectors.louvain.moves import move_all
from gpucert.detectors.louvain.overlay import attach
from gpucert.detectors.louvain.prepare import in_keyed_order
from gpucert.detectors.louvain.refinement import refine
from gpucert.detectors.louvain.workspace import Level, Scratch, carve, layout
from gpucert.sampling.cpu import Sampler
from gpucert.studies.consensus import modularity
from tests.graphs import KARATE, job_of, noisy_edges, small_graphs, threats


def extra_pieces(edges, labels):
    """How many more connected pieces the communities have than one each."""
    inside = edges[labels[edges[:, 0]] == labels[edges[:, 1]]]
    matrix = coo_array((np.ones(len(inside)), tuple(inside.T)), shape=(len(labels),) * 2)
    return connected_components(matrix, directed=False)[0] - len(np.unique(labels))


@given(
    data=st.data(), graph=small_graphs(60), resolution=st.sampled_from([0.1, 1, 3]), spread=st.integers(0, 4)
)
def test_every_community_is_connected(data, graph, resolution, spread):
    if spread:
        graph = replace(graph, weights=np.random.default_rng(0).lognormal(0, spread, len(graph.edges)))
    job = job_of(
        graph, detector="leiden", resolution=resolution, p_add=0, p_del=0.6, **data.draw(threats(graph))
    )
    engine = cpu.start(job)
    for noisy in map(Sampler(job).draw, range(3)):
        assert extra_pieces(noisy_edges(job, noisy), engine.cluster(noisy)) == 0


def test_communities_are_connected_where_louvains_are_not(shared):
    graph, pieces = gpucert.read_graph(shared / "data" / "com-dblp.ungraph.txt.gz"), {}
    for detector in ("louvain", "leiden"):
        job = job_of(graph, anywhere=True, detector=detector)
        pieces[detector] = extra_pieces(graph.edges, cpu.start(job).cluster(job.clean))
    assert pieces["leiden"] == 0 < pieces["louvain"]


def inner_degrees(edges, labels):
    return np.bincount(edges[labels[edges[:, 0]] == labels[edges[:, 1]]].ravel(), minlength=len(labels))


@njit(_nrt=False)  # as in kernels: steps do not count references
def moved(model, slab, offsets, noisy, weights, labels, inner):
    space, level = carve(slab, offsets), Level(model.graph, model.volumes)
    _, objective = attach(space, model, noisy, weights)
    queue, links, touched, logged, log, _ = space.scratch
    separate(level, len(labels), space.overlay, space.fine)
    keeping = Scratch(queue, links, touched, logged, log, inner)
    move_all(level, len(labels), space.overlay, space.fine, objective, keeping, np.int64(0))
    for node in range(len(labels)):
        labels[node] = space.fine.community[node]


@given(data=st.data(), graph=small_graphs(30))
def test_moves_keep_count_of_each_nodes_inner_edges(data, graph):
    job = job_of(graph, **data.draw(threats(graph)))
    model, number, _ = in_keyed_order(job.fixed, Detector("leiden", resolution=1.5))  # so no leaf is folded
    offsets, (labels, inner) = layout(model, len(job.clean)), np.zeros((2, graph.node_count), np.int32)
    moved(model, np.zeros(offsets[-1], np.int32), offsets, job.clean, np.zeros(0), labels, inner)
    assert inner.tolist() == inner_degrees(number[graph.edges], labels).tolist()


@njit(_nrt=False)
def refined(model, slab, offsets, labels, inner, clusters):
    space, level = carve(slab, offsets), Level(model.graph, model.volumes)
    for node, label in enumerate(labels):
        space.refinement.partition.community[node] = label
        space.refinement.partition.totals[label] += model.volumes[node]
        space.refinement.outward[node] = inner[node]
    separate(level, len(labels), space.overlay, space.fine)
    refine(level, len(labels), space.overlay, space.fine, space.refinement, model.objective, space.scratch)
    for node in range(len(labels)):
        clusters[node] = space.fine.community[node]


def refined_by_the_paper(graph, labels):
    """MergeNodesSubset in its greedy limit, on sets. A tie goes to the cluster of the first neighbour."""
    volume, cluster = 2 * len(graph.edges), list(range(len(labels)))

    def gain(one, other):
        return nx.cut_size(graph, one, other) * volume - nx.volume(graph, one) * nx.volume(graph, other)

    for node in range(len(labels)):
        community = set(np.flatnonzero(labels == labels[node]).tolist())
        if cluster.count(cluster[node]) > 1 or gain({node}, community - {node}) < 0:
            continue
        best = 0
        for label in [cluster[other] for other in sorted(community & set(graph[node]))]:
            members = {other for other in community if cluster[other] == label} - {node}
            if gain(members, community - members) >= 0 and gain({node}, members) > best:
                best, choice = gain({node}, members), label
        cluster[node] = choice if best else node
    return cluster


@given(data=st.data(), graph=small_graphs(20))
def test_the_refinement_is_the_papers(data, graph):
    model, number, _ = in_keyed_order(
        replace(job_of(graph, anywhere=True).fixed, edges=graph.edges), Detector("leiden")
    )
    offsets, count = layout(model._replace(refines=1), 0), graph.node_count
    labels = np.array(data.draw(st.lists(st.integers(0, 2), min_size=count, max_size=count)))
    ordered = nx.empty_graph(count)
    ordered.add_edges_from(number[graph.edges].tolist())
    found = np.empty(count, int)
    refined(
        model,
        np.zeros(offsets[-1], np.int32),
        offsets,
        labels,
        inner_degrees(number[graph.edges], labels),
        found,
    )
    assert found.tolist() == refined_by_the_paper(ordered, labels)


def test_its_modularity_matches_two_iterations_of_igraphs():
    igraph, graph = (
        pytest.importorskip("igraph"),
        gpucert.read_graph(nx.powerlaw_cluster_graph(3000, 3, 0.7, seed=0)),
    )
    peer, ours, theirs = igraph.Graph(graph.node_count, graph.edges.tolist()), [], []
    for seed in range(10):
        job = job_of(graph, attackers=[0, 1], detector="leiden", detector_seed=seed)
        ours.append(modularity(graph.edges, cpu.start(job).cluster(job.clean)))
        random.seed(seed)
        theirs.append(peer.community_leiden("modularity", n_iterations=2).modularity)
    assert np.mean(ours) >= 0.995 * np.mean(theirs)


def test_a_certificate_says_whose_leiden_it_is():
    igraph = pytest.importorskip("igraph")
    for name, expected in (("leiden", "gpucert"), ("igraph-leiden", f"igraph {igraph.__version__}")):
        certificate = gpucert.certify(
            KARATE, [(0, 1)], attackers=[2, 8], detector=name, samples=50, backend="cpu"
        )
        assert certificate.detector["implementation"] == f"{expected}, revision 2"
        assert gpucert.verify(certificate, KARATE, resample=True).resampled == "exactly"
