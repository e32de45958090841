"""Graphs that a Python caller holds in memory."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from gpucert.core.names import name_of, quoted
from gpucert.errors import InputError
from gpucert.read.draft import Draft, dropped
from gpucert.read.frames import read_array, read_frame
from gpucert.read.matrices import read_sparse
from gpucert.read.values import as_node, is_collection, is_instance, is_missing, number_nodes, on_host


def read_object(source: Any, format: str | None, wanted: Sequence[str]) -> Draft:
    if format not in (None, "edgelist", "adjacency"):
        raise InputError(f"format={format!r} is for files, and the graph is a {type(source).__name__}.")
    source = on_host(source)
    if is_instance(source, "pandas", "DataFrame"):
        return read_frame(source, "the frame", format, wanted)
    if isinstance(source, np.ndarray) and source.dtype.names is None:
        return read_array(np.asarray(source), format, wanted)
    if isinstance(source, np.ndarray):
        import pandas as pd

        return read_frame(pd.DataFrame(source), "the array", format, wanted)
    if wanted:
        raise InputError(
            f"columns is for tables, frames and arrays, and the graph is a {type(source).__name__}."
        )
    if is_instance(source, "networkx", "Graph"):
        return _read_networkx(source)
    if is_instance(source, "igraph", "Graph"):
        return _read_igraph(source)
    if is_instance(source, "scipy.sparse", "sparray") or is_instance(source, "scipy.sparse", "spmatrix"):
        return read_sparse(source, "the matrix")
    if hasattr(source, "read") or not is_collection(source):
        raise InputError(
            f"a {type(source).__name__} is not a graph. Pass a file's path, a NetworkX or igraph graph, "
            "a matrix, a data frame, or pairs of nodes."
        )
    if isinstance(source, dict) and not all(isinstance(key, tuple) and len(key) == 2 for key in source):
        return _read_neighbours(source)
    rows = list(source)
    if format == "adjacency" or (format is None and _is_square(rows)):
        return read_array(np.array(rows, dtype=None if _is_square(rows) else object), format, ())
    return _read_pairs(rows)


def _read_networkx(graph: Any) -> Draft:
    position = {node: index for index, node in enumerate(graph)}
    ends = [position[end] for edge in graph.edges() for end in edge]
    weighted = any(weight != 1 for *_, weight in graph.edges(data="weight", default=1))
    attributes: dict[str, dict[int, Any]] = defaultdict(dict)
    for index, (_, values) in enumerate(graph.nodes(data=True)):
        for key, value in values.items():
            attributes[str(key)][index] = value
    nodes = [as_node(node, "the graph") for node in graph]
    notes = dropped(direction=graph.is_directed(), weights=weighted)
    return Draft(nodes, ends[0::2], ends[1::2], notes, attributes=dict(attributes))


def _read_igraph(graph: Any) -> Draft:
    edges = np.array(graph.get_edgelist(), np.int64).reshape(-1, 2)
    notes = dropped(direction=graph.is_directed(), weights=graph.is_weighted())
    attributes = {key: dict(enumerate(graph.vs[key])) for key in graph.vs.attributes()}
    nodes: Sequence[Any] = range(graph.vcount())
    if key := next((key for key in ("name", "_nx_name") if key in attributes), None):
        names = graph.vs[key]
        if any(map(is_missing, names)) or len(set(map(name_of, names))) < len(names):
            notes.append("Nodes are named by index, since their names are not all there and distinct.")
        else:
            nodes = [as_node(name, "the graph") for name in names]
    return Draft(nodes, edges[:, 0], edges[:, 1], notes, attributes=attributes)


def _read_neighbours(neighbours: Mapping[Any, Any]) -> Draft:
    if {"nodes", "links"} <= neighbours.keys() or {"nodes", "edges"} <= neighbours.keys():
        raise InputError("the dict looks like node-link data. Pass networkx.node_link_graph(data) instead.")
    if not all(map(is_collection, neighbours.values())):
        raise InputError(
            "a dict is read as each node's neighbours, so its values must be collections of nodes."
        )
    if len(neighbours) < 10 and (ends := [key for key in neighbours if key in ("source", "target")])[1:]:
        raise InputError(f"the dict looks like the columns {' and '.join(ends)}. Make a data frame of it.")
    values = [end for node, others in neighbours.items() for other in others for end in (node, other)]
    nodes, positions = number_nodes([*values, *neighbours], lambda _: "the dict")
    return Draft(nodes, positions[0 : len(values) : 2], positions[1 : len(values) : 2])


def _is_square(rows: list[Any]) -> bool:
    """Whether `rows` is a square of numbers in nested lists. Two rows are two edges, and so are tuples."""
    return len(rows) > 2 and all(
        isinstance(row, list) and len(row) == len(rows) and all(isinstance(v, int | float) for v in row)
        for row in rows
    )


def _read_pairs(rows: Iterable[Any]) -> Draft:
    ends, extras = [], False
    for number, row in enumerate(rows, 1):
        items = list(row) if is_collection(row) else []
        if isinstance(row, Mapping):
            items = [row[key] for key in ("source", "target") if key in row]
        # After its ends an edge may have a weight, a key or a dict of attributes, as in NetworkX.
        if not (
            2 <= len(items) <= 4 and all(isinstance(x, int | float | np.number | dict) for x in items[2:])
        ):
            raise InputError(
                f'edge {number}: expected a pair of nodes such as ("a", "b"), not {quoted(repr(row))}.'
            )
        ends += items[:2]
        extras |= any(item != {} for item in items[2:])
    nodes, positions = number_nodes(ends, lambda index: f"edge {index // 2 + 1}")
    return Draft(nodes, positions[0::2], positions[1::2], dropped(direction=False, weights=extras))
