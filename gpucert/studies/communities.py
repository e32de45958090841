"""A partition, with a certificate for each node's place in it."""

import logging
from dataclasses import replace
from typing import Literal

import numpy as np

from gpucert.core.arrays import Floats, Int32
from gpucert.core.checks import CONSENSUS_SAMPLES, MOST_SAMPLES, whole_number
from gpucert.core.graph import Graph
from gpucert.core.names import counted, quoted
from gpucert.core.results.communities import CommunitiesRecord, Membership
from gpucert.core.sets import NodeSets
from gpucert.errors import GpucertError, InputError
from gpucert.methods.margin import Margin
from gpucert.methods.margin_tests import judge
from gpucert.methods.method import Method
from gpucert.methods.smoothing import Smoothing
from gpucert.runs.forecast import Forecast, Stage
from gpucert.runs.run import Run
from gpucert.studies.consensus import consensus, modularity

log = logging.getLogger(__name__)


def certify_communities(
    method: Method, consensus_samples: int | None, given: NodeSets | None = None
) -> CommunitiesRecord:
    graph = method.graph
    if consensus_samples is not None and (given or not isinstance(method, Smoothing)):
        raise InputError("--consensus-samples is for --method smoothing, when it has to find the partition.")
    extra = whole_number(
        "consensus_samples",
        CONSENSUS_SAMPLES if consensus_samples is None else consensus_samples,
        1,
        MOST_SAMPLES,
    )
    if not len(graph.edges):
        raise InputError("the graph has no edges, so it has no communities.")
    source: Literal["consensus", "trusted", "given"] = "given"
    found, agreement = _labels_of(graph, given) if given else None, np.ones(len(graph.edges))
    finding = Stage(
        "to find the communities", extra if isinstance(method, Smoothing) else method.sample_count()
    )
    forecast = Forecast([*([] if given else [finding]), method.stage("to certify them")], method.advice())
    identity = {"partition": given.sha256()} if given else {"consensus samples": extra}
    with method.start(identity, forecast=forecast) as run:
        if found is None and isinstance(method, Margin):
            source, found = "trusted", _homes(run, method)
        elif found is None:
            agreement = _agreement(run, method, extra)
            source, found = "consensus", consensus(graph, agreement, method.detector)
        community = np.argsort(np.argsort(-np.bincount(found), kind="stable")).astype(np.int32)[found]
        chief = _representatives(method, community, agreement)[community]
        others = np.flatnonzero(chief != np.arange(graph.node_count))
        if not len(others):
            raise GpucertError("no two neighbours stayed together. Use less noise, or fewer --parts.")
        job = method.job(NodeSets.of_rows(np.column_stack([others, chief[others]])), run.seed)
        if source != "consensus":
            method.warn(job)
        certificate = replace(method.certify_in(run, job), given_partition=source == "given")
    nodes, results = method.nodes, dict(zip(others.tolist(), certificate.results, strict=True))
    labels = dict(enumerate(given.labels or ())) if given else {}
    members = []
    for node, (number, leader, own) in enumerate(
        zip(community.tolist(), chief.tolist(), found.tolist(), strict=True)
    ):
        place = nodes[node], number, nodes[leader]
        if row := results.get(node):
            counts = {name: getattr(row, name) for name in ("together_count", "p_lower", "plain_verdict")}
            members.append(Membership(*place, row.verdict, row.radius, label=labels.get(own), **counts))
        else:
            members.append(Membership(*place, "representative", None, label=labels.get(own)))
    return CommunitiesRecord(
        tuple(members), modularity(graph.edges, community, graph.weights), certificate, source, _graph=graph
    )


def _labels_of(graph: Graph, sets: NodeSets) -> Int32:
    """Set i has label i, and each node that no set holds has a later one to itself."""
    held = np.bincount(sets.nodes, minlength=graph.node_count)
    if held.max() > 1:
        raise InputError(
            f"the partition puts node {quoted(graph.names[int(held.argmax())])} in {held.max()} communities. "
            "For communities that overlap, pass them to certify as victim sets."
        )
    if np.diff(sets.starts).max() < 2:
        raise InputError(
            "the partition has no community of two or more nodes, so there is nothing to certify."
        )
    if missing := int(np.count_nonzero(held == 0)):
        log.info(f"The partition leaves out {counted(missing, 'node')}; each is a community of one.")
    labels = (len(sets) - 1 + np.cumsum(held == 0)).astype(np.int32)
    labels[sets.nodes] = np.repeat(np.arange(len(sets)), np.diff(sets.starts))
    return labels


def _agreement(run: Run, method: Method, extra: int) -> Floats:
    """How often each edge's ends are together."""
    on_edges = method.job(NodeSets.of_rows(method.graph.edges), run.seed)
    method.warn(on_edges)
    run.load(on_edges)
    samples = range(method.sample_count())  # a vote cannot err, so the same ones may choose and certify
    if isinstance(method, Smoothing):
        # The certificate counts samples below N, so the choice is made on later ones (soundness rule 7).
        samples = range(method.samples, method.samples + extra)
    return run.count(samples, "Finding the consensus") / len(samples)


def _homes(run: Run, method: Margin) -> Int32:
    """The trusted communities, each with the suspects that link most to it. Other suspects are alone."""
    run.load(method.job(NodeSets.of_rows(method.graph.edges[:1]), run.seed))
    labels = method.trusted_communities(run)
    trusted, unused = labels.tolist(), int(labels.max()) + 1
    neighbours = method.neighbours(method.threat.members)
    for position, suspect in enumerate(neighbours):
        trial = judge([suspect], neighbours, trusted).home
        labels[suspect] = trial.home if trial.passed and trial.home is not None else unused + position
    return labels


def _representatives(method: Method, community: Int32, agreement: Floats) -> Int32:
    """The member that agrees most with its neighbours in each community; under margin, a trusted one."""
    edges = method.graph.edges
    inside = community[edges[:, 0]] == community[edges[:, 1]]
    support = np.bincount(edges[inside].ravel(), np.repeat(agreement[inside], 2), len(community)).astype(
        float
    )
    if isinstance(method, Margin):
        support[method.threat.members] -= len(community)
    ranked = np.lexsort((-support, community))
    return ranked[np.unique(community[ranked], return_index=True)[1]].astype(np.int32)
