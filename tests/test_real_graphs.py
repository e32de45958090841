import numpy as np
import pandas as pd
import pytest

import gpucert


def test_email_matches_the_igraph_curve(shared):
    expected = shared / "expected"
    split, merge = (
        np.loadtxt(expected / f"email-{kind}-sets.txt", int).tolist() for kind in ("split", "merge")
    )
    frame = gpucert.certify(
        shared / "data" / "email-Eu-core.txt",
        split + merge,
        attackers=expected / "email-attackers.txt",
        correction="paper",
        backend="cpu",
        seed=1,
    ).to_frame()
    reference = pd.read_csv(expected / "email-igraph-curve.csv")
    for attack, verdict, rows in (
        ("splitting", "together", frame[: len(split)]),
        ("merging", "apart", frame[len(split) :]),
    ):
        radii = rows.radius[rows.verdict == verdict]
        assert len(radii) / len(rows) == pytest.approx(reference[attack][0], abs=0.05)
        assert (radii >= 10).sum() / len(rows) >= reference[attack][10]


def test_dblp_is_certified_and_verified(shared):
    graph = gpucert.read_graph(shared / "data" / "com-dblp.ungraph.txt.gz")
    coauthors = [(graph.names[one], graph.names[other]) for one, other in graph.edges[::1000]]
    certificate = gpucert.certify(
        graph, coauthors, random_attackers=100, detector="warm-louvain", samples=300, seed=1
    )
    assert (certificate.graph["nodes"], certificate.graph["edges"]) == (317_080, 1_049_866)
    # At modularity 0.82, over four fifths of all edges lie inside a community.
    assert np.mean([result.verdict == "together" for result in certificate.results]) > 0.75
    assert gpucert.verify(certificate, graph).sets == len(coauthors)
