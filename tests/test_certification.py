import inspect
import json
import subprocess
import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import gpucert
from gpucert.runs import machine
from tests.graphs import ATTACKERS, KARATE, VICTIMS, graph_of

NAN = float("nan")


def never_called(adjacency):
    pytest.fail("sampling started")


def certify(graph=KARATE, victims=VICTIMS, **settings):
    return gpucert.certify(
        graph, victims, **{"attackers": ATTACKERS, "samples": 500, "seed": 1, "backend": "cpu"} | settings
    )


def test_results_follow_the_victim_sets_in_the_users_names():
    together, apart, *_ = certify(samples=10_000).results
    assert (together.nodes, together.verdict, together.plain_verdict) == ((0, 1), "together", "together")
    assert (apart.nodes, apart.verdict, apart.together_count, apart.radius) == ((0, 33), "apart", 0, 14)
    assert (apart.max_added, apart.max_deleted, apart.frontier[1]) == (14, 14, (1, 13))
    assert together.radius == gpucert.certified_radius(together.p_lower)


def test_every_kind_of_graph_object_gives_the_same_results():
    club = nx.karate_club_graph()
    kinds = [club, club.to_directed(), nx.to_scipy_sparse_array(club), np.array(KARATE), pd.DataFrame(KARATE)]
    assert {certify(graph).results for graph in kinds} == {certify().results}


def test_isolated_nodes_stay():
    assert certify(graph_of(36, KARATE), [(34, 35)]).results[0].verdict == "apart"


def test_stricter_corrections_give_lower_bounds():
    paper, outcome, family = (
        certify(correction=name).results[0].p_lower for name in ("paper", "outcome", "family")
    )
    assert paper > outcome > family


def test_random_attackers_have_a_seed_of_their_own():
    def chosen(**seeds):
        return certify(attackers=None, random_attackers=5, **seeds).threat["attackers"]

    assert chosen(seed=1) == chosen(seed=2) != chosen(attacker_seed=1)


def test_wide_threats_default_to_delete_noise_and_report_a_frontier():
    certificate = certify(attackers=None, anywhere=True, victims=[(16, 26)], samples=3000)
    (result,) = certificate.results
    assert (certificate.noise["beta"], certificate.noise["p_add"]) == (None, 0)
    assert result.max_deleted > result.max_added >= result.radius >= 1
    for added, deleted in result.frontier:
        noise = {"p_add": 0, "p_del": certificate.noise["p_del"]}
        assert gpucert.is_certified(result.p_lower, added, deleted, **noise)
        assert not gpucert.is_certified(result.p_lower, added + 1, deleted, **noise)
        assert not gpucert.is_certified(result.p_lower, added, deleted + 1, **noise)


def test_beta_is_the_symmetric_case():
    assert certify(beta=0.8) == certify(p_add=0.2, p_del=0.2)


def test_numpy_scalars_are_taken_as_settings():
    certificate = certify(
        samples=np.int64(100), seed=np.uint64(3), alpha=np.float64(0.01), beta=np.float32(0.75)
    )
    assert json.loads(certificate.to_json())["noise"]["beta"] == 0.75


@pytest.mark.parametrize(
    ("settings", "complaint"),
    [
        ({"victims": [(0, 99)]}, 'node "99" is not in the graph'),
        ({"graph": nx.Graph([("", 1), *KARATE])}, "name is empty"),
        ({"victims": [(0,)]}, "at least two nodes"),
        ({"victims": [(0, 1, 0)]}, '"0" is in the set twice'),
        ({"attackers": [0, 99]}, 'node "99" is not in the graph'),
        ({"attackers": [0]}, "no pair to change"),
        ({"attackers": None}, "random_attackers="),
        ({"anywhere": True}, "exactly one of"),
        ({"attackers": None, "anywhere": True, "reach": "all"}, 'reach="all" goes with'),
        ({"attackers": None, "random_attackers": 35}, "35 attackers from 34 nodes"),
        ({"beta": 0.5}, r"beta must be a number in \(0.5, 1\)"),
        ({"beta": NAN}, "not nan"),
        ({"beta": 0.7, "p_del": 0.3}, "either beta"),
        ({"p_add": 0.4, "p_del": 0.6}, "must add up to less than 1"),
        ({"p_del": NAN}, "p_del must be"),
        ({"alpha": NAN}, "alpha must be"),
        ({"alpha": 0.999}, "alpha must be"),
        ({"samples": 0}, "samples must be"),
        ({"samples": 10.5}, "samples must be"),
        ({"seed": -1}, "seed must be"),
        ({"jobs": 0}, "jobs must be"),
        ({"correction": "none"}, "outcome, paper, family"),
        ({"resolution": 2}, "built-in detectors"),
        ({"detector": "louvain", "resolution": NAN}, "resolution must be"),
        ({"backend": "cugraph"}, "cugraph runs louvain, leiden"),
    ],
)
def test_bad_input_is_refused_before_sampling(settings, complaint):
    with pytest.raises(gpucert.InputError, match=complaint):
        certify(**{"detector": never_called} | settings)


@pytest.mark.filterwarnings("ignore::gpucert.GpucertWarning")
def test_noisy_graphs_that_cannot_fit_are_refused_with_the_estimate(monkeypatch):
    with pytest.raises(gpucert.InputError, match=r"about 13,499,955,00\d edges and needs about 864.0 GB"):
        certify(graph_of(300_000, KARATE[:10]), attackers=None, anywhere=True, beta=0.7)
    monkeypatch.setattr(machine, "usable_memory", lambda: 1000)
    with pytest.raises(gpucert.InputError, match="GB are free"):
        certify()


@pytest.mark.parametrize(
    ("settings", "warning"),
    [
        ({"samples": 5}, "every set will abstain"),
        ({"samples": 20}, "20 samples cap the radius at 0"),
        ({"attackers": range(34)}, "swamp"),
        ({"attackers": range(34), "p_del": 0.96}, "swamp"),
        ({"p_del": 0.5}, "no added edge can be certified"),
        ({"p_del": 0}, "nothing can be certified"),
        ({"p_add": 0.1, "p_del": 0}, "no deletion can be certified"),
    ],
)
def test_futile_settings_get_a_warning(settings, warning):
    with pytest.warns(gpucert.GpucertWarning, match=warning):
        certify(**settings)


@pytest.mark.filterwarnings("error")
def test_sensible_settings_get_no_warning():
    certificate = gpucert.certify(KARATE, [(0, 1), (0, 33)], attackers=ATTACKERS, samples=300, seed=1)
    assert certificate.results[1].radius > 0


def test_help_shows_every_keyword():
    assert "alpha" in inspect.signature(gpucert.certify).parameters
    assert certify().alpha == 0.001
    with pytest.raises(TypeError, match="atackers"):
        certify(atackers=[1, 2])


@pytest.mark.parametrize("keyword", ["where", "columns", "exact_names"])
def test_a_keyword_of_the_reader_is_sent_there(keyword):
    with pytest.raises(TypeError, match=f"'{keyword}'. Pass it to gpucert.read_graph"):
        certify(**{keyword: "amount > 0"})


def test_a_node_that_a_condition_may_have_dropped_is_said_to_be_so():
    rows = {"source": ["ann", "bob"], "target": ["bob", "cy"], "amount": [5, 500]}
    graph = gpucert.read_graph(rows, where="amount < 50")
    with pytest.raises(gpucert.InputError, match=r'"cy" is not in the graph.*Only the rows that meet'):
        gpucert.certify(graph, [("ann", "cy")], anywhere=True, method="holdout")


def test_every_public_name_exists():
    assert all(hasattr(gpucert, name) for name in gpucert.__all__)
    assert not hasattr(gpucert, "Job")


@pytest.mark.parametrize(
    ("arguments", "unwanted"), [(["--help"], "numpy"), (["radius", "--p-lower", "0.9"], "numba")]
)
def test_quick_commands_leave_heavy_libraries_alone(arguments, unwanted):
    loaded = f"bool({{'pandas', {unwanted!r}}} & set(sys.modules))"
    program = f"import sys, gpucert.cli; gpucert.cli.run({arguments}); sys.exit({loaded})"
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, check=False).returncode == 0
