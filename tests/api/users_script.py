"""A user's program, for a type checker. Each slip has mypy's error code as a comment."""

from pathlib import Path
from typing import Literal, assert_type

import networkx as nx
import numpy as np
import pandas as pd
from scipy import sparse

import gpucert


def components(matrix: object) -> list[int]:
    return [0, 0, 1]


def right_calls(method: str, frame: pd.DataFrame, sets: dict[str, list[int]]) -> None:
    edges, pairs = [("ann", "bob"), ("bob", "cy")], [("ann", "bob")]
    certificate = gpucert.certify(edges, pairs, attackers=["bob", "cy"], beta=0.7, samples=10_000, alpha=1e-3)
    assert_type(certificate, gpucert.Certificate)
    assert_type(certificate.results[0], gpucert.Result)
    assert_type(certificate.results[0].radius, int | None)
    assert_type(certificate.results[0].verdict, Literal["together", "apart", "abstain"])
    assert_type(certificate.graph["nodes"], int)
    certificate.save(Path("run.json"))
    certificate.check(require="together", min_radius=1)
    assert_type(gpucert.load("run.json"), gpucert.Certificate)
    assert_type(gpucert.verify("run.json", "edges.csv", resample=True), gpucert.Verification)

    gpucert.certify("edges.csv", "sets.txt", attackers=Path("bots.txt"), method=method, checkpoint="run.ckpt")
    gpucert.certify(nx.path_graph(3), [{0, 1}], anywhere=True, p_del=0.6, detector=components)
    gpucert.certify(np.eye(3), np.array([[0, 1]]), attackers=np.arange(3), samples=np.int64(9), resolution=1)
    gpucert.certify(sparse.csr_array((3, 3)), sets, attackers=range(3), beta=np.float32(0.75), seed=None)
    gpucert.certify(frame, frame, victims_columns=["a", "b"], attackers=frame["bots"], weight=True)

    graph = gpucert.read_graph("edges.csv", columns=("payer", "payee"), weight="amount", where="amount > 9")
    gpucert.read_graph(frame, where=["amount > 9", "day < 5"], exact_names=True, nodes=frame["id"])
    assert_type(graph, gpucert.Graph)
    groups = gpucert.groups(graph, accounts=True, target_radius=2, checkpoint="groups.ckpt")
    assert_type(groups, gpucert.CertifiedGroups)
    try:
        gpucert.certify(graph, groups, require="together")
    except gpucert.RequirementError as error:
        assert_type(error.missed[0], gpucert.Result)

    found = gpucert.communities(graph, partition={"ann": 0, "bob": 1}, anywhere=True, method="holdout")
    assert_type(found, gpucert.CertifiedCommunities)
    assert_type(found.members[0], gpucert.Membership)
    assert_type(found.certificate, gpucert.Certificate)
    report = gpucert.attack(graph, pairs, random_attackers=3, budget=2)
    assert_type(report, gpucert.AttackReport)
    assert_type(report.attacks[0].flips[0], gpucert.Flip)
    evaluation = gpucert.evaluate(dataset="email", sweep={"beta": [0.7, 0.8]}, samples=1000)
    assert_type(evaluation.curve("merging", beta=0.8).accuracy(3), float)
    assert_type(gpucert.certified_radius(0.99, beta=0.7), int | None)
    assert_type(gpucert.is_certified(0.99, added=1, deleted=2, p_add=0.0, p_del=0.6), bool)


def slips(graph: gpucert.Graph, sets: list[tuple[str, str]]) -> None:
    gpucert.certify(graph, sets, atackers=["bob"])  # call-arg
    gpucert.certify(graph, sets, samples="many")  # arg-type
    gpucert.certfy(graph, sets)  # attr-defined
    gpucert.certify(graph, sets, samples=0.5)  # arg-type
    gpucert.certify(graph, sets, attackers=100)  # arg-type
    gpucert.certify(graph, [1, 2], anywhere=True)  # list-item
    gpucert.certify(graph, sets, anywhere=True).radius  # attr-defined  # noqa: B018
    gpucert.attack(graph, sets, checkpoint="run.ckpt")  # call-arg
    gpucert.groups(graph, samples=100)  # call-arg
    gpucert.communities(graph, beta="0.7")  # arg-type
    gpucert.evaluate(dataset="email").curve("merging", bta=0.8)  # call-arg
    gpucert.read_graph("edges.csv", header="yes")  # arg-type
    gpucert.groups(42)  # arg-type
