"""Certifies each node with its community's representative, and each representative against its rival's."""

import logging
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from gpucert.core.advice import advice, setting
from gpucert.core.arrays import Int32
from gpucert.core.checks import CONSENSUS_SAMPLES, MOST_SAMPLES, whole_number
from gpucert.core.graph import Graph
from gpucert.core.names import counted, quoted
from gpucert.core.results.certificate import CertificateRecord, Node, Result
from gpucert.core.results.communities import CommunitiesRecord, Community, Membership, Status
from gpucert.core.results.traits import traits_of
from gpucert.core.sets import NodeSets
from gpucert.errors import GpucertError, InputError
from gpucert.methods.known import AnyMethod
from gpucert.runs.forecast import Forecast, Stage
from gpucert.runs.run import Run
from gpucert.runs.shared import shared_between
from gpucert.studies.communities.choosing import choose, clusterings_to_choose
from gpucert.studies.communities.rivals import NO_RIVAL, rivals_of
from gpucert.studies.consensus import modularity
from gpucert.studies.tightness import knit_of

log = logging.getLogger(__name__)


def certify_communities(
    method: AnyMethod, consensus_samples: int | None, given: NodeSets | None = None
) -> CommunitiesRecord:
    graph = method.graph
    if consensus_samples is not None and (given or not traits_of(method.name).is_sampled):
        raise InputError(
            f"{setting('consensus_samples')} is for {advice(method='smoothing')}, when it has to find the "
            "partition."
        )
    extra = CONSENSUS_SAMPLES if consensus_samples is None else consensus_samples
    extra = whole_number("consensus_samples", extra, 1, MOST_SAMPLES)
    if not len(graph.edges):
        raise InputError("the graph has no edges, so it has no communities.")
    own = _labels_of(graph, given) if given else None
    choosing = Stage("to find the communities", clusterings_to_choose(method, own is not None, extra))
    forecast = Forecast([choosing, method.stage("to certify them")], method.advice())
    identity = {"partition": given.sha256()} if given else {"consensus samples": extra}
    with method.start(identity, forecast=forecast) as run:
        source, found, merits, rings = choose(run, method, own, extra)
        community = np.argsort(np.argsort(-np.bincount(found), kind="stable")).astype(np.int32)[found]
        ranked = np.lexsort(np.vstack([np.negative(merits), community]))
        chiefs = ranked[np.unique(community[ranked], return_index=True)[1]].astype(np.int32)
        sets, set_of_node = _sets(chiefs[community], rings)
        if not len(sets):
            raise GpucertError(
                f"no two neighbours stayed together. Use less noise, or fewer {setting('parts')}."
            )
        if source != "consensus":
            method.warn(method.job(sets, run.seed))
        rivals = rivals_of(graph, community)
        borders = np.column_stack([chiefs, chiefs[rivals]])[rivals != NO_RIVAL]
        certificate, of_borders = _certified(run, method, sets, NodeSets.of_rows(borders))
    results = tuple(None if at < 0 else certificate.results[at] for at in set_of_node.tolist())
    labels = dict(enumerate(given.labels or ())) if given else {}
    nodes, leaders = method.nodes, chiefs[community].tolist()
    members = tuple(
        _membership(node, number, nodes[leader], row, labels.get(label))
        for node, number, leader, row, label in zip(
            nodes, community.tolist(), leaders, results, found.tolist(), strict=True
        )
    )
    return CommunitiesRecord(
        members,
        modularity(graph.edges, community, graph.weights),
        replace(certificate, given_partition=source == "given"),
        source,
        community_table=tuple(_table(graph, community, members, chiefs, rivals, of_borders)),
        _graph=graph,
        _results=results,
    )


def _sets(chief: Int32, rings: Sequence[list[int]]) -> tuple[NodeSets, Int32]:
    """The sets to certify, each with its representative second; and each node's set, or -1 if it has none."""
    is_led = chief != np.arange(len(chief))
    set_of_node = np.full(len(chief), -1, np.int32)
    is_paired = is_led.copy()
    is_paired[[node for ring in rings for node in ring]] = False
    paired = np.flatnonzero(is_paired)
    set_of_node[paired] = np.arange(len(paired))
    whole = []
    for position, ring in enumerate(rings, start=len(paired)):
        first, *rest = led = [node for node in ring if is_led[node]]
        set_of_node[led] = position
        whole.append([first, chief[first], *rest])
    pairs = NodeSets.of_rows(np.column_stack([paired, chief[paired]]))
    return pairs.followed_by(NodeSets.of(whole)), set_of_node


def _certified(
    run: Run, method: AnyMethod, sets: NodeSets, borders: NodeSets
) -> tuple[CertificateRecord, Sequence[Result]]:
    """Each list gets the results that it would get alone, from one pass over the samples."""
    job, runs = method.job(sets, run.seed), (run, run)
    if not len(borders):
        return method.certify_in(run, job), ()
    if not run.has_begun(job):  # as it has in a checkpoint that was saved without any borders
        runs = shared_between(run, method.job(sets.followed_by(borders), run.seed), len(sets))
    certificate = method.certify_in(runs[0], job)
    runs[1].load(job := method.job(borders, run.seed))
    return certificate, method.findings(runs[1], job).results


def _membership(node: Node, number: int, leader: Node, row: Result | None, label: str | None) -> Membership:
    if row is None:
        return Membership(node, number, leader, "representative", None, label=label, status="representative")
    status: Status = "firm" if row.kind == "together" and row.radius else "fragile"
    return Membership(
        *(node, number, leader, row.verdict, row.radius, row.together_count, row.p_lower, row.plain_verdict),
        label=label,
        status="against plain" if row.kind == "against" else status,
        in_ring=len(row.nodes) > 2,
    )


def _table(
    graph: Graph,
    community: Int32,
    members: Sequence[Membership],
    chiefs: Int32,
    rivals: Int32,
    of_borders: Sequence[Result],
) -> Iterator[Community]:
    counts, borders = Counter((member.community, member.status) for member in members), iter(of_borders)
    knit = knit_of(graph, community)
    rows = zip(chiefs.tolist(), rivals.tolist(), knit.size.tolist(), knit.tightness.tolist(), strict=True)
    for number, (chief, rival, size, tightness) in enumerate(rows):
        border = None if rival == NO_RIVAL else next(borders)
        yield Community(
            community=number,
            label=members[chief].label,
            representative=members[chief].node,
            size=size,
            firm=counts[number, "firm"],
            fragile=counts[number, "fragile"],
            against_plain=counts[number, "against plain"],
            firm_share=counts[number, "firm"] / max(size - 1, 1),
            tightness=tightness,
            rival=rival if border else None,
            distinct=border is None or (border.verdict == "apart" and bool(border.radius)),
            rival_verdict=border.verdict if border else None,
            rival_radius=border.radius if border else None,
            rival_plain_verdict=border.plain_verdict if border else None,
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
