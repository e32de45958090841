"""A noisy graph in the form that a function wants.

Each is built from the sorted matrix alone, so its order shows nothing but the graph (soundness rule 1).
"""

from collections.abc import Callable
from types import ModuleType
from typing import Any

from scipy.sparse import csr_array, triu

from gpucert.core.extras import install_command
from gpucert.errors import InputError

WEIGHT = "weight"  # the edge attribute, which is 1.0 in a graph without weights


def import_igraph() -> ModuleType:
    try:
        import igraph
    except ImportError:
        raise InputError(
            f"this detector needs igraph: install the igraph extra with {install_command('igraph')}."
        ) from None
    return igraph


def as_networkx(adjacency: csr_array) -> Any:
    import networkx as nx

    upper, graph = triu(adjacency, format="coo"), nx.empty_graph(adjacency.shape[0])
    graph.add_weighted_edges_from(
        zip(upper.row.tolist(), upper.col.tolist(), upper.data.tolist(), strict=True), WEIGHT
    )
    return graph


def as_igraph(adjacency: csr_array) -> Any:
    upper = triu(adjacency, format="coo")
    edges = zip(upper.row.tolist(), upper.col.tolist(), strict=True)
    return import_igraph().Graph(adjacency.shape[0], edges, edge_attrs={WEIGHT: upper.data.tolist()})


BUILDERS: dict[str, Callable[[csr_array], Any]] = {
    "scipy": lambda adjacency: adjacency,
    "networkx": as_networkx,
    "igraph": as_igraph,
}
TITLES = {"scipy": "a SciPy sparse matrix", "networkx": "a NetworkX graph", "igraph": "an igraph graph"}
