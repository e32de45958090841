import pytest

import gpucert
from gpucert.report.evaluation.summary import guarantee
from tests.graphs import KARATE


@pytest.mark.parametrize(("sweep", "mentions_labels"), [("set-size", False), ("alpha", True)])
def test_an_evaluation_promises_no_more_than_each_curve_holds(sweep, mentions_labels):
    truth = {node: node % 5 for node in range(34)}
    settings = {"random_attackers": 5, "samples": 200, "correction": "family", "seed": 1, "backend": "cpu"}
    promise = guarantee(gpucert.evaluate(KARATE, truth, sweep=sweep, merging_sets=10, **settings))
    assert "for all sets of one curve at once, the smoothed louvain detector" in promise
    assert ("confidence of its label" in promise) == mentions_labels
