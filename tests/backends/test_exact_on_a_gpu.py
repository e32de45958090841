"""The exact methods from start to finish on both GPU back ends, over the stand-ins."""

from dataclasses import replace
from itertools import combinations, count

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gpucert
from gpucert.errors import InputError
from gpucert.runs import selection, trial

pytestmark = [pytest.mark.usefixtures("device"), pytest.mark.filterwarnings("ignore::gpucert.GpucertWarning")]

GRAPH = nx.relabel_nodes(nx.planted_partition_graph(3, 20, 0.5, 0.04, seed=3), "n{}".format)
nx.set_edge_attributes(GRAPH, {edge: 10.0 ** (at % 7 - 3) for at, edge in enumerate(GRAPH.edges)}, "amount")
NAMED = [f"n{node}" for node in range(0, 60, 5)]
SETS = [*combinations(NAMED, 2), NAMED[:3], NAMED[2:6]]
METHODS = {
    "vote": {"method": "vote", "anywhere": True, "parts": 3},
    "vote on suspects": {"method": "vote", "attackers": NAMED[::2], "reach": "all"},
    "accounts": {"accounts": True, "parts": 3},
    "margin": {"method": "margin", "attackers": NAMED[::3]},
    "holdout": {"method": "holdout", "anywhere": True},
    "holdout by accounts": {"method": "holdout", "accounts": True},
}
every_method = pytest.mark.parametrize("method", METHODS)


def certify(method, graph=GRAPH, **keywords):
    return gpucert.certify(graph, SETS, **METHODS[method] | keywords)


def by_heavy_links(adjacency, resolution=None):
    """Its answer hangs on the edges and their weights, but not on the nodes' order or the weights' scale."""
    weights = adjacency.toarray()
    heavy = (weights > weights.max(axis=0) / 50).sum(axis=0)
    return np.where(heavy > 0, heavy % 2, 2 + np.arange(len(heavy)))


@every_method
@pytest.mark.parametrize("weight", [None, "amount"])
def test_cuda_gives_the_cpus_certificate(device, method, weight):
    certificate = certify(method, backend="cuda", weight=weight)
    on_cpu = certify(method, backend="cpu", weight=weight)
    assert (certificate.results, certificate.detector) == (on_cpu.results, on_cpu.detector)
    assert {row.verdict for row in certificate.results} == {"together", "apart"}
    assert any(size != 3 for size in device.launches)  # beyond the launch that tries the device


@every_method
@pytest.mark.parametrize("weight", [None, "amount"])
def test_cugraph_gives_the_cpus_results_under_a_common_detector(device, monkeypatch, method, weight):
    monkeypatch.setattr("gpucert.backends.choice.obstacle", lambda *_: None)  # whose trial needs a Louvain
    device.detector = by_heavy_links
    results = certify(method, backend="cugraph", weight=weight).results
    assert results == certify(method, detector=by_heavy_links, weight=weight).results
    assert {row.verdict for row in results} == {"together", "apart"}


@every_method
def test_a_cugraph_certificate_is_verified_by_running_cugraph_again(device, method):
    certificate = certify(method, backend="cugraph")
    device.graphs.clear()
    gpucert.verify(certificate, GRAPH)
    assert len(device.graphs) > 3
    with pytest.raises(InputError, match="cpu runs another detector"):
        gpucert.verify(certificate, GRAPH, backend="cpu")


@pytest.mark.parametrize("backend", ["cuda", "cugraph"])
@pytest.mark.parametrize("method", ["accounts", "margin", "holdout"])
def test_two_gpus_give_what_one_does(device, backend, method):
    pytest.importorskip("distributed")
    device.gpus = 2
    assert certify(method, backend=backend, scheduler="local-cuda") == certify(method, backend=backend)


@every_method
def test_auto_can_time_every_method(monkeypatch, method):
    readings = iter([0, 100, 0, 1])  # the CPU, and then cuGraph
    monkeypatch.setattr(trial, "perf_counter", lambda: next(readings))
    monkeypatch.setitem(selection._LEAST_ROUNDS, "cugraph", 0)
    assert certify(method, weight="amount") == certify(method, weight="amount", backend="cugraph")


@every_method
def test_cugraphs_leiden_is_refused(method):
    with pytest.raises(InputError, match="Leiden does not repeat its answer"):
        certify(method, backend="cugraph", detector="leiden")


def test_a_certificate_that_claims_cugraphs_leiden_does_not_verify():
    honest = certify("accounts", backend="cugraph")
    with pytest.raises(gpucert.GpucertError, match="Leiden does not repeat its answer"):
        gpucert.verify(replace(honest, detector=honest.detector | {"name": "leiden"}), GRAPH)


@every_method
def test_a_louvain_that_wavers_is_refused(device, monkeypatch, method):
    monkeypatch.setattr("gpucert.backends.choice.obstacle", lambda *_: None)
    calls = count()
    device.detector = lambda adjacency, _: np.arange(adjacency.shape[0]) % (2 + next(calls) % 2)
    with pytest.raises(InputError, match="two different answers"):
        certify(method, backend="cugraph")


def graphs_shown(device, method, graph):
    """Those that the proof rests on: what cuGraph was given, less the plain detector's whole input."""
    device.graphs.clear()
    certify(method, graph, backend="cugraph", weight="amount")
    kept = [each for each in device.graphs if len(each[0]) < 2 * graph.number_of_edges()]
    return {frozenset(zip(*map(np.ndarray.tolist, each), strict=True)) for each in kept}


ACCOUNTS = st.sampled_from(["0", "n1", "n17", "n2x", "zz"])
AMOUNTS = st.sampled_from([1e-300, 1.0, 1e300])


@settings(max_examples=15)
@given(one=ACCOUNTS, other=st.sampled_from(NAMED), amount=AMOUNTS)
def test_one_edge_of_any_weight_changes_one_of_cugraphs_graphs(device, one, other, amount):
    attacked = GRAPH.copy()
    attacked.add_edge(one, other, amount=amount)
    assert len(graphs_shown(device, "vote", attacked) - graphs_shown(device, "vote", GRAPH)) <= 1


@settings(max_examples=15)
@given(account=ACCOUNTS, links=st.dictionaries(st.sampled_from(sorted(GRAPH)[2::2]), AMOUNTS))
def test_one_account_changes_one_of_cugraphs_graphs(device, account, links):
    attacked = GRAPH.subgraph(set(GRAPH) - {account}).copy()
    attacked.add_weighted_edges_from(
        ((account, *link) for link in links.items() if link[0] != account), "amount"
    )
    assert len(graphs_shown(device, "accounts", attacked) - graphs_shown(device, "accounts", GRAPH)) <= 1


@settings(max_examples=15)
@given(links=st.dictionaries(ACCOUNTS, AMOUNTS, min_size=1))
def test_a_suspect_changes_none_of_cugraphs_graphs(device, links):
    attacked = GRAPH.copy()
    attacked.remove_edges_from(list(attacked.edges(NAMED[0])))
    attacked.add_weighted_edges_from(((NAMED[0], *link) for link in links.items()), "amount")
    assert graphs_shown(device, "margin", attacked) == graphs_shown(device, "margin", GRAPH)


@settings(max_examples=5)
@given(one=ACCOUNTS, other=st.sampled_from(NAMED), amount=AMOUNTS)
def test_one_edge_of_any_weight_leaves_six_of_cugraphs_views_as_they_were(device, one, other, amount):
    attacked = GRAPH.copy()
    attacked.add_edge(one, other, amount=amount)
    assert len(graphs_shown(device, "holdout", attacked) & graphs_shown(device, "holdout", GRAPH)) >= 6
