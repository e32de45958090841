import random

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.sparse import csr_array

import gpucert
from tests import user_detectors
from tests.graphs import ATTACKERS, KARATE, VICTIMS

PATH = [(0, 1), (1, 2), (2, 3)]


def verdicts(detector, victims=((0, 1), (1, 2), (0, 3))):
    certificate = gpucert.certify(PATH, victims, attackers=[0, 3], detector=detector, samples=40, seed=1)
    return [result.verdict for result in certificate.results]


@pytest.mark.parametrize(
    "answer",
    [
        [0, 0, 1, 1],
        np.array([-5, -5, 2**40, 2**40]),
        np.array([0.5, 0.5, 1.5, 1.5]),
        ["a", "a", "b", "b"],
        pd.Series(["a", "a", "b", "b"]),
        {3: "b", 2: "b", 1: "a", 0: "a"},
        [{0, 1}, {2, 3}],
        {frozenset({0, 1})},
        [[0, 1], np.array([2]), (3,), []],
    ],
    ids=repr,
)
def test_labels_and_sets_of_every_kind_are_understood(answer):
    assert verdicts(lambda adjacency: answer) == ["together", "apart", "apart"]


def test_overlapping_communities_hold_a_set_only_if_one_holds_it_all():
    found = verdicts(lambda adjacency: iter([{0, 1}, {1, 2}, {0, 2}]), [(0, 1), (1, 2), (0, 1, 2), (2, 3)])
    assert found == ["together", "together", "apart", "apart"]


@pytest.mark.parametrize(
    ("answer", "complaint"),
    [
        (None, "returned None"),
        (7, "a single int"),
        ([0, 1], "2 labels for 4 nodes"),
        (np.zeros((4, 2)), r"shape \(4, 2\)"),
        ([0, 0, np.nan, 1], "missing label"),
        ([{0, 4}], "4, which is no node index"),
        ([{0, -1}], "-1, which is no node index"),
        ([{"a"}], "'a', which is no node index"),
        ([[0, 0, 1, 1]], "lists a node twice"),
        ((2, [0, 0, 1, 1]), "a mix of labels and collections"),
        ({0: 1}, "keys are not exactly"),
        ({0, 1, 2, 3}, "no order"),
    ],
    ids=repr,
)
def test_a_wrong_answer_is_named(answer, complaint):
    with pytest.raises(gpucert.InputError, match=complaint):
        verdicts(lambda adjacency: answer)


def test_a_detector_that_raises_fails_the_run():
    with pytest.raises(gpucert.GpucertError, match="broken raised ZeroDivisionError: no luck"):
        verdicts(user_detectors.broken)


def test_the_detector_gets_a_fresh_canonical_matrix_and_the_input_only_at_the_end():
    seen = []

    def vandal(adjacency):
        assert isinstance(adjacency, csr_array)
        assert adjacency.has_canonical_format
        seen.append(adjacency.toarray())
        adjacency.data[:] = adjacency.indices[:] = 0
        return range(4)

    verdicts(vandal)
    path, ring = nx.to_numpy_array(nx.path_graph(4)), nx.to_numpy_array(nx.cycle_graph(4))
    assert len(seen) == 41
    assert {(np.array_equal(one, path), np.array_equal(one, ring)) for one in seen} == {
        (True, False),
        (False, True),
    }
    assert np.array_equal(seen[-1], path)


def test_a_detector_can_be_named_by_module_and_function():
    assert verdicts("tests.user_detectors:components") == ["together"] * 3


@pytest.mark.parametrize(
    "name", ["no_such_module:f", "tests.user_detectors:absent", "tests.user_detectors:SPREAD", "luvain"]
)
def test_a_detector_that_cannot_be_loaded_is_named(name):
    with pytest.raises(gpucert.InputError, match=name):
        verdicts(name)


@pytest.mark.parametrize("generator", [np.random.default_rng(0), random.Random(0)])
@pytest.mark.parametrize("copying", ["checkpoint", "scheduler"])
def test_a_random_stream_that_would_be_replayed_is_refused(generator, copying, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def detector(adjacency):
        return [generator.random() < 0.5 for _ in range(4)]

    with pytest.raises(gpucert.InputError, match="keeps a random generator"):
        gpucert.certify(PATH, [(0, 1)], attackers=[0, 3], detector=detector, **{copying: "local"})


def test_igraphs_leiden_certifies_and_repeats_across_threads():
    pytest.importorskip("igraph")
    one, two = (
        gpucert.certify(
            KARATE,
            VICTIMS,
            attackers=ATTACKERS,
            detector="igraph-leiden",
            samples=200,
            seed=1,
            jobs=jobs,
            backend="cpu",
        )
        for jobs in (1, 3)
    )
    assert one == two
    assert [result.verdict for result in one.results[:2]] == ["together", "apart"]
    assert one.detector["implementation"].startswith("igraph ")
