"""Against the real libraries."""

import doctest
import functools
import json
import random
from functools import partial
from itertools import combinations
from pathlib import Path

import igraph
import leidenalg
import networkx as nx
import numpy as np
import pytest
from cdlib import algorithms as cdlib
from scipy.sparse import csr_array
from sklearn.cluster import SpectralClustering
from sklearn.pipeline import make_pipeline
from sknetwork import clustering as sknetwork

import gpucert
from gpucert.core.sets import NodeSets
from gpucert.detectors.choice import detector_for
from gpucert.detectors.communities import interpret, together
from gpucert.detectors.functions import adapter_for, implementation
from tests.graphs import write_lines

CLIQUES = nx.ring_of_cliques(3, 6)
RUN = {"victims": [(2, 3), (2, 9)], "attackers": [4, 10, 16], "samples": 20, "alpha": 0.1, "seed": 1}
SPECTRAL = partial(SpectralClustering, n_clusters=3, affinity="precomputed")

WEIGHTED = {
    "nx louvain": nx.community.louvain_communities,
    "nx levels": nx.community.louvain_partitions,
    "nx greedy": nx.community.greedy_modularity_communities,
    "nx propagation": nx.community.asyn_lpa_communities,
    "nx another attribute": partial(nx.community.louvain_communities, weight="amount"),
    "cdlib louvain": cdlib.louvain,
    "cdlib leiden": cdlib.leiden,
    "cdlib walktrap": cdlib.walktrap,
    "igraph multilevel": igraph.Graph.community_multilevel,
    "igraph of a graph": igraph.Graph.Full(3).community_multilevel,
    "igraph fastgreedy": igraph.Graph.community_fastgreedy,
    "igraph walktrap": igraph.Graph.community_walktrap,
    "igraph infomap": igraph.Graph.community_infomap,
    "igraph spinglass": partial(igraph.Graph.community_spinglass, spins=5, cool_fact=0.9),
    "igraph leiden": partial(igraph.Graph.community_leiden, objective_function="modularity"),
    "leidenalg": leidenalg.find_partition,
    "leidenalg type": partial(leidenalg.find_partition, partition_type=leidenalg.ModularityVertexPartition),
    "leidenalg class": leidenalg.ModularityVertexPartition,
    "sknetwork": sknetwork.Louvain(),
    "sknetwork class": sknetwork.Leiden,
    "sknetwork method": sknetwork.Louvain().fit_predict,
    "sklearn": SPECTRAL(),
    "sklearn partial": SPECTRAL,
    "sklearn pipeline": make_pipeline(SPECTRAL()),
}
UNWEIGHTED = {
    "nx cliques": partial(nx.community.k_clique_communities, k=4),
    "nx girvan-newman": nx.community.girvan_newman,
    "cdlib overlapping": partial(cdlib.kclique, k=4),
    "cdlib edges": cdlib.hierarchical_link_community,
    "leidenalg significance": leidenalg.SignificanceVertexPartition,
}
RANDOM = {
    "nx": nx.community.asyn_lpa_communities,
    "cdlib seed": cdlib.leiden,
    "cdlib numpy": cdlib.louvain,
    "cdlib random": cdlib.slpa,
    "igraph": igraph.Graph.community_multilevel,
    "leidenalg": leidenalg.find_partition,
    "sknetwork": sknetwork.Louvain(shuffle_nodes=True),
    "sknetwork rand": sknetwork.Leiden(),
    "sklearn": SPECTRAL(n_clusters=9, n_init=1),
}


def each(detectors):
    return pytest.mark.parametrize("detector", detectors.values(), ids=detectors)


def certify(detector, graph=CLIQUES, **settings):
    return gpucert.certify(graph, detector=detector, **RUN | settings)


def pairs_together(detector, graph, **settings):
    """The pairs that one call puts together."""
    matrix = csr_array(nx.to_numpy_array(graph, sorted(graph)))
    found = interpret(adapter_for(detector_for(detector, **settings))(matrix), len(graph))
    pairs = list(combinations(range(len(graph)), 2))
    return {pair for pair, held in zip(pairs, together(NodeSets.of(pairs), found), strict=True) if held}


@each(WEIGHTED | UNWEIGHTED)
def test_an_algorithm_is_certified_and_verified_as_it_is(detector, tmp_path):
    graph = nx.barbell_graph(6, 0) if detector is nx.community.girvan_newman else CLIQUES
    certificate = certify(detector, graph, attackers=[4, 10])
    assert [row.verdict for row in certificate.results] == ["together", "apart"]
    certificate.save(tmp_path / "run.json")
    assert (
        gpucert.verify(tmp_path / "run.json", graph, resample=True, detector=detector).resampled == "exactly"
    )


@pytest.mark.parametrize("scale", [1e-300, 1, 1e300])
@each(WEIGHTED)
def test_weights_of_any_scale_reach_the_algorithm(detector, scale):
    graph = nx.complete_graph(12)
    heavy = {pair for pair in graph.edges if pair[0] % 3 == pair[1] % 3}
    nx.set_edge_attributes(
        graph, {pair: scale / (2 if pair in heavy else 200) for pair in graph.edges}, "weight"
    )
    assert pairs_together(detector, graph) == heavy


@pytest.mark.parametrize(
    "name", [name for name in WEIGHTED if "sklearn" not in name and "spinglass" not in name]
)
def test_a_graph_in_pieces_or_without_edges_is_clustered(name):
    pieces = nx.disjoint_union_all(
        [nx.empty_graph(1), nx.complete_graph(3), nx.complete_graph(3), nx.empty_graph(1)]
    )
    assert pairs_together(WEIGHTED[name], pieces) == set(pieces.edges)
    assert pairs_together(WEIGHTED[name], nx.empty_graph(3)) == set()


def test_weights_that_an_algorithm_cannot_take_are_pointed_out():
    graph = gpucert.read_graph([(*edge, 2.5) for edge in CLIQUES.edges], weight=3)
    with pytest.warns(gpucert.GpucertWarning, match="k_clique_communities has no parameter for weights"):
        certify(UNWEIGHTED["nx cliques"], graph)


@each(RANDOM)
def test_the_detectors_seed_alone_decides_a_random_algorithm(detector):
    graph, before = nx.random_regular_graph(4, 60, seed=1), random.getstate()
    first, *others, again = (pairs_together(detector, graph, seed=seed) for seed in (0, 1, 2, 0))
    assert first == again
    assert any(other != first for other in others)
    assert random.getstate() == before


@pytest.mark.parametrize(
    ("bare", "bound"),
    [
        (nx.community.louvain_communities, partial(nx.community.louvain_communities, seed=7, resolution=2.0)),
        (cdlib.leiden, partial(cdlib.leiden, seed=7, resolution_parameter=2.0)),
        (sknetwork.Louvain(), sknetwork.Louvain(random_state=7, resolution=2.0)),
    ],
)
def test_a_seed_and_a_resolution_are_recorded_however_they_were_given(bare, bound):
    record = certify(bound).detector
    assert (record["seed"], record["resolution"]) == (7, 2)
    assert certify(bare, detector_seed=7, resolution=2).detector == record
    assert certify(bare).detector["implementation"] != record["implementation"]
    with pytest.raises(gpucert.InputError, match=r"already has its \w+ set; leave out detector_seed"):
        certify(bound, detector_seed=8)


def test_the_record_names_the_library_and_its_settings():
    record = certify(partial(igraph.Graph.community_walktrap, steps=3)).detector
    assert (record["name"], record["graph"]) == ("igraph:Graph.community_walktrap", "igraph")
    assert record["implementation"].endswith(f"revision 2, igraph {igraph.__version__}, steps=3")


@pytest.mark.parametrize(
    "name",
    [
        "networkx.community:louvain_communities",
        "cdlib.algorithms:walktrap",
        "igraph:Graph.community_infomap",
        "leidenalg:find_partition",
        "sknetwork.clustering:Louvain",
        "tests.user_detectors:four_cliques --detector-graph networkx",
    ],
)
def test_the_command_line_takes_them_by_name(name, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_lines(tmp_path / "graph.txt", CLIQUES.edges)
    run = (
        "certify",
        "graph.txt",
        "--set",
        "2,3",
        "--random-attackers",
        2,
        "--samples",
        20,
        "--out",
        "run.json",
    )
    assert (
        json.loads(cli(*run, "--json", "--detector", *name.split()).out)["results"][0]["verdict"]
        == "together"
    )
    assert cli("verify", "run.json", "graph.txt", "--resample", "--detector", name.split()[0]).code == 0


@pytest.mark.parametrize(
    ("detector", "settings", "complaint"),
    [
        (nx.community.k_clique_communities, {}, "missing a required argument: 'k'.*functools.partial"),
        (partial(nx.community.k_clique_communities, 3), {}, "by name"),
        (partial(leidenalg.find_partition, initial_membership=[0] * 18), {}, "must not be given"),
        (partial(igraph.Graph.community_multilevel, weights=[1] * 48), {}, "cannot fit a noisy graph"),
        (cdlib.walktrap, {"resolution": 2}, "no resolution"),
        (cdlib.leiden, {"detector_seed": 2**31}, "at most 2,147,483,647"),
        (cdlib.leiden, {"detector_graph": "scipy"}, "takes a NetworkX graph"),
        (cdlib.louvain(CLIQUES), {}, "partition="),
        ("louvain", {"detector_graph": "igraph"}, "for a function of your own"),
        (len, {"detector_graph": "pandas"}, "detector_graph must be"),
        (len, {"detector_graph": "networkx", "resolution": 2}, "resolution cannot reach"),
        (len, {"detector_seed": 2}, "detector_seed cannot reach"),
        (
            partial(nx.community.louvain_communities, seed=random.Random()),
            {"scheduler": "local"},
            "generator",
        ),
    ],
)
def test_what_cannot_work_is_refused_with_the_way_out(detector, settings, complaint):
    with pytest.raises(gpucert.InputError, match=complaint):
        certify(detector, **settings)


@pytest.mark.parametrize(
    ("kind", "detector"),
    [
        ("networkx", lambda graph: cdlib.louvain(graph)),
        ("igraph", lambda graph: graph.community_walktrap(weights="weight")),
        ("scipy", lambda matrix: sknetwork.Louvain().fit_predict(matrix.toarray())),
    ],
)
def test_a_function_gets_the_graph_that_it_asks_for_and_a_wrong_guess_names_the_option(kind, detector):
    certificate = certify(detector, detector_graph=kind)
    assert [row.verdict for row in certificate.results] == ["together", "apart"]
    assert certificate.detector.get("graph", "scipy") == kind
    with pytest.raises(gpucert.GpucertError, match=rf"set detector_graph to .*{kind}"):
        certify(detector, detector_graph="igraph" if kind == "scipy" else None)


def test_a_wrapper_with_a_librarys_name_is_still_the_users_function():
    @functools.wraps(nx.community.louvain_communities)
    def mine(adjacency):
        return [0] * adjacency.shape[0]

    assert [row.verdict for row in certify(mine).results] == ["together", "together"]


@pytest.mark.parametrize("kind", ["networkx", "igraph"])
def test_the_graphs_order_does_not_show_which_edges_the_noise_added(kind):
    seen = {}

    def record(graph):
        if kind == "networkx":
            view = [(node, list(beside.items())) for node, beside in graph.adjacency()]
            edges = frozenset(graph.edges)
        else:
            view, edges = (graph.get_edgelist(), graph.es["weight"]), frozenset(graph.get_edgelist())
        seen.setdefault(edges, []).append(view)
        return range(18)

    for extra in ([], [(16, 4), (10, 4)]):
        certify(record, [*extra, *CLIQUES.edges], detector_graph=kind, samples=100, beta=0.55)
    assert len(seen) == 8
    assert all(view == views[0] for views in seen.values() for view in views)


class Remembering:
    """Puts everything together only if it has seen a graph before."""

    def __init__(self):
        self.seen, self.labels_ = [], None

    def fit_predict(self, adjacency):
        self.seen.append(adjacency)
        self.labels_ = np.full(adjacency.shape[0], -1 if len(self.seen) == 1 else 0)
        return self.labels_


def test_each_call_gets_an_estimator_that_has_seen_nothing():
    estimator = Remembering()
    assert [row.together_count for row in certify(estimator).results] == [0, 0]
    assert not estimator.seen
    estimator.fit_predict(np.eye(18))
    with pytest.raises(gpucert.InputError, match="has been fitted"):
        certify(estimator)


def test_a_fitted_library_estimator_is_the_same_function_as_a_new_one():
    fitted = sknetwork.Louvain().fit(nx.to_numpy_array(CLIQUES))
    assert implementation(detector_for(fitted)) == implementation(detector_for(sknetwork.Louvain()))


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ({"detector": nx.community.louvain_communities}, {"detector_seed": 1}),
        ({"detector": sknetwork.Louvain()}, {"detector": sknetwork.Louvain(modularity="potts")}),
        ({"detector": lambda graph: range(18), "detector_graph": "igraph"}, {"detector_graph": "networkx"}),
    ],
)
def test_a_checkpoint_resumes_only_with_the_same_settings(first, second, tmp_path):
    first = {**first, "checkpoint": tmp_path / "run"}
    assert certify(**first) == certify(**first)
    with pytest.raises(gpucert.InputError, match="differing in detector"):
        certify(**first | second)


@pytest.mark.parametrize(
    "method", [{"accounts": True, "parts": 3}, {"attackers": [4, 10], "method": "margin"}]
)
@each(RANDOM | {"sklearn": SPECTRAL(n_clusters=2, n_init=1)})
def test_the_exact_methods_accept_a_random_algorithm_and_verify_it(detector, method):
    graph = nx.ring_of_cliques(3, 12)
    certificate = gpucert.certify(graph, [(2, 3), (4, 15)], detector=detector, **method)
    assert gpucert.verify(certificate, graph, detector=detector).resampled == "exactly"


def test_dask_workers_agree_with_this_process():
    distributed = pytest.importorskip("distributed")
    with distributed.Client(
        n_workers=1, threads_per_worker=2, scheduler_port=0, dashboard_address="127.0.0.1:0", host="127.0.0.1"
    ) as client:
        for detector in (*RANDOM.values(), WEIGHTED["sknetwork method"], WEIGHTED["leidenalg class"]):
            assert certify(detector, scheduler=client) == certify(detector)


def test_the_manuals_examples_run():
    page = Path(__file__).parents[2] / "docs" / "own-detectors.md"
    outcome = doctest.testfile(str(page), module_relative=False)
    assert outcome.attempted
    assert not outcome.failed


@pytest.mark.parametrize("scale", [1, 1e-18, 1e-120, 1e200])
def test_leidenalgs_verdict_does_not_depend_on_the_scale_of_the_weights(scale):
    triples = [(u, v, scale * (10 if u % 3 == v % 3 else 0.1)) for u, v in nx.complete_graph(12).edges]
    detector = pytest.importorskip("leidenalg").find_partition
    run = gpucert.certify(
        triples,
        [(0, 3), (0, 5)],
        attackers=[1, 2, 4],
        method="vote",
        parts=3,
        weight="weight",
        detector=detector,
    )
    assert [result.verdict for result in run.results] == ["together", "apart"]
