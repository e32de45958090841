"""`gpucert.groups`."""

from __future__ import annotations

from dataclasses import replace
from typing import Unpack

from gpucert.api.graphs import Weight, graph_from
from gpucert.api.keywords import GroupsKeywords
from gpucert.api.planning import method_for
from gpucert.api.results import CertifiedGroups, cautioned, published
from gpucert.api.settings import Settings
from gpucert.api.signatures import with_settings
from gpucert.core.arguments import GraphLike
from gpucert.core.graph import Graph
from gpucert.methods.holdout import Holdout
from gpucert.studies.groups import find_groups


@with_settings(GroupsKeywords)
def groups(graph: GraphLike, *, weight: Weight = None, **settings: Unpack[GroupsKeywords]) -> CertifiedGroups:
    """Find the sets of nodes that provably stay together, tightest first.

    Each group keeps its verdict, with no chance of error, when any `target_radius` edges are added or
    removed. The method is holdout. Different groups are not certified to stay apart.

    Parameters
    ----------
    graph : graph, table or path
        A NetworkX or igraph graph, a matrix, a data frame, pairs of nodes, a file, or anything else that
        `read_graph` takes or returns.
    weight : str, int or bool, optional
        The column or edge attribute that holds the weights. True means "weight", and "count" counts repeated
        edges. By default weights are dropped, with a warning that False turns off.
    accounts : bool, default False
        Count accounts instead of edges: the attacker can hijack, create or delete any `target_radius` nodes
        outside a group, each with any number of edges.
    target_radius : {1, 2, 3}, optional
        The number of changes that every group must survive, 1 by default.
    **settings
        The detector, and where to run it.

    Returns
    -------
    CertifiedGroups
        A certificate whose `results` are the groups.

    Raises
    ------
    InputError
        If the input or a setting is wrong.

    Warns
    -----
    GpucertWarning
        If a certified verdict contradicts the one that the detector itself gives.

    Examples
    --------
    Two cliques of six nodes, joined through node 6:

    >>> import gpucert, networkx as nx
    >>> found = gpucert.groups(nx.barbell_graph(6, 1))
    >>> [group.nodes for group in found.results]
    [(0, 1, 2, 3, 4, 5), (7, 8, 9, 10, 11, 12)]
    """
    chosen = Settings.of(settings)
    return cautioned(groups_of(graph_from(graph, weight), chosen))


def groups_of(graph: Graph, settings: Settings) -> CertifiedGroups:
    method = method_for(graph, replace(settings, method="holdout", anywhere=not settings.accounts))
    assert isinstance(method, Holdout)
    return published(CertifiedGroups, find_groups(method))
