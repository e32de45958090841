"""How each method finds a partition, and picks the node that represents each community."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple, assert_never

import numpy as np

from gpucert.core.arrays import Floats, Int32
from gpucert.core.results.communities import Source
from gpucert.core.sets import NodeSets
from gpucert.detectors.classes import common_classes
from gpucert.methods.holdout import Holdout
from gpucert.methods.known import AnyMethod
from gpucert.methods.margin import Margin
from gpucert.methods.method import Method
from gpucert.methods.smoothing import Smoothing
from gpucert.methods.vote import Vote
from gpucert.runs.questions import OverlapError
from gpucert.runs.run import Run
from gpucert.studies.communities.suspects import homes_and_rings, rings_among
from gpucert.studies.consensus import consensus


class Choice(NamedTuple):
    """
    Attributes
    ----------
    labels
        Each node's community.
    merits
        Arrays with a value for each node. The member with the largest represents its community; the last
        array counts first, and the others break its ties.
    rings
        Communities that are certified as one set, and not member by member.
    """

    source: Source
    labels: Int32
    merits: Sequence[Floats]
    rings: Sequence[list[int]] = ()


def clusterings_to_choose(method: AnyMethod, is_given: bool, extra: int) -> int:
    """How many `choose` takes."""
    match method:
        case Smoothing():
            return 0 if is_given else extra
        case Holdout():
            return method.sample_count() * (1 if is_given else 2)
        case Vote() | Margin():
            return 0 if is_given else method.sample_count()
    assert_never(method)


def choose(run: Run, method: AnyMethod, given: Int32 | None, extra: int) -> Choice:
    """Without `given` labels, smoothing finds its own from `extra` samples."""
    match method:
        case Smoothing():
            # The certificate counts samples below N, so the choice is made on later ones (soundness rule 7).
            return _by_agreement(run, method, given, range(method.samples, method.samples + extra))
        case Vote():  # an exact method cannot err, so the same samples may choose and certify
            return _by_agreement(run, method, given, range(method.sample_count()))
        case Holdout():
            choice = _by_agreement(run, method, given, range(method.sample_count()))
            with suppress(OverlapError):  # such a detector has no groups
                classes = common_classes(choice.labels, method.classes(run))
                return choice._replace(merits=[*choice.merits, np.bincount(classes)[classes].astype(float)])
            return choice
        case Margin():
            return _by_trusted_edges(run, method, given)
    assert_never(method)


def _by_agreement(run: Run, method: Method, given: Int32 | None, samples: range) -> Choice:
    """The member that agrees most with its neighbours represents a community."""
    graph = method.graph
    if given is not None:
        return Choice("given", given, [_support(graph.edges, given, np.ones(len(graph.edges)))])
    on_edges = method.job(NodeSets.of_rows(graph.edges), run.seed)
    method.warn(on_edges)
    run.load(on_edges)
    agreement = run.count(samples, "Finding the consensus") / len(samples)
    labels = consensus(graph, agreement, method.detector)
    return Choice("consensus", labels, [_support(graph.edges, labels, agreement)])


def _by_trusted_edges(run: Run, method: Margin, given: Int32 | None) -> Choice:
    """Only edges between trusted nodes count, so that no suspect's edge changes a representative."""
    run.load(method.job(NodeSets.of_rows(method.graph.edges[:1]), run.seed))
    trusted, edges = method.trusted_communities(run), method.split.fixed.edges
    neighbours = method.neighbours(method.threat.members)
    labels = homes_and_rings(neighbours, trusted) if given is None else given
    is_trusted, has_edge = np.ones(len(labels)), np.zeros(len(labels))
    is_trusted[method.threat.members], has_edge[edges] = 0, 1
    merits = [has_edge, _support(edges, labels, np.ones(len(edges))), is_trusted]
    source: Source = "trusted" if given is None else "given"
    return Choice(source, labels, merits, rings_among(labels, neighbours, trusted))


def _support(edges: Int32, labels: Int32, agreement: Floats) -> Floats:
    """Each node's total over its edges inside its community."""
    inside = labels[edges[:, 0]] == labels[edges[:, 1]]
    return np.bincount(edges[inside].ravel(), np.repeat(agreement[inside], 2), len(labels)).astype(float)
