"""`gpucert.groups`."""

from dataclasses import replace
from typing import Any

from gpucert.api.graphs import Weight, graph_from
from gpucert.api.planning import method_for
from gpucert.api.results import CertifiedGroups, cautioned, published
from gpucert.api.settings import NOT_FOR_GROUPS, Settings
from gpucert.core.graph import Graph
from gpucert.core.options import keywords_of
from gpucert.methods.holdout import Holdout
from gpucert.studies.groups import find_groups


@keywords_of(Settings, NOT_FOR_GROUPS)
def groups(graph: Any, *, weight: Weight = None, **settings: Any) -> CertifiedGroups:
    """Find the sets of nodes that provably stay together, tightest first.

    Each group keeps its verdict, with no chance of error, when any `target_radius` edges are added or
    removed; or, with `accounts`, when that many other accounts are hijacked, created or deleted.

    Examples
    --------
    >>> import networkx as nx
    >>> found = groups(nx.barbell_graph(6, 1))
    >>> [group.nodes for group in found.results]
    [(0, 1, 2, 3, 4, 5), (7, 8, 9, 10, 11, 12)]
    """
    chosen = Settings(**settings)
    return cautioned(groups_of(graph_from(graph, weight), chosen))


def groups_of(graph: Graph, settings: Settings) -> CertifiedGroups:
    method = method_for(graph, replace(settings, method="holdout", anywhere=not settings.accounts))
    assert isinstance(method, Holdout)
    return published(CertifiedGroups, find_groups(method))
