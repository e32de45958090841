"""Graphs that a Python caller holds in memory."""

import sys
from collections import defaultdict
from collections.abc import Iterator, Mapping, MappingView, Sequence, Set
from dataclasses import replace
from numbers import Number
from typing import Any

import numpy as np

from gpucert.core.names import name_of, quoted
from gpucert.errors import InputError
from gpucert.read.draft import DIRECTION_NOTE, Draft
from gpucert.read.frames import edge_draft, frame_of, read_array, read_frame
from gpucert.read.matrices import entries_of, has_mirror_images, matrix_draft
from gpucert.read.options import Decision, refuse_unused, way
from gpucert.read.tables.columns import Columns
from gpucert.read.values import SPARSE, as_node, is_collection, is_instance, is_missing, number_nodes, on_host
from gpucert.read.vocabulary import end_columns, is_heading
from gpucert.read.weights import record_of

_EXTRAS = (Number, np.number, dict)  # after its ends, an edge may have a weight, a key or attributes


def read_object(source: Any, options: Decision) -> Draft:
    source, kind = on_host(source), f"a {type(source).__name__}"
    if options.format not in (None, "edgelist", "adjacency", "adjlist"):
        raise InputError(f"format={options.format!r} is for files, and the graph is {kind}.")
    refuse_unused(options, "the graph", kind, "delimiter", "skip", "sheet", "variable")
    if isinstance(source, np.ndarray):
        if source.dtype.names is None:
            return read_array(np.asarray(source), options)
        source = frame_of(source)
    if is_instance(source, "pandas", "DataFrame"):
        return read_frame(source, "the frame", options)
    if is_instance(source, "scipy.sparse", *SPARSE):
        refuse_unused(options, "the graph", kind, "columns")
        return matrix_draft(entries_of(source, "the matrix"), "the matrix", options)
    if is_instance(source, "nx_cugraph", "CudaGraph"):
        source = sys.modules["nx_cugraph"].to_networkx(source)
    readers = {"networkx": _networkx, "igraph": _igraph, "networkit": _networkit, "cugraph": _cugraph}
    for library, read in readers.items():
        if is_instance(source, library, "Graph"):
            refuse_unused(options, "the graph", kind, "columns", "bipartite")
            return read(source, options)
    is_view = type(source).__module__ == "networkx.classes.reportviews"
    if is_view and "Edge" in kind:
        if callable(source):  # G.edges hides the attributes, and shows a multigraph's keys
            source = source(data=bool(options.weight or options.where))
        has_keys = getattr(source, "keys", None) is True
        rows = [(*row[:2], *row[3:]) if has_keys else row for row in source]
    elif is_view or hasattr(source, "read") or not _may_hold_edges(source):
        raise InputError(
            f"{kind} is not a graph. Pass a file's path, a NetworkX, igraph, NetworKit or cuGraph graph, a "
            "matrix, a data frame, or a list of pairs of nodes."
        )
    elif not isinstance(source, Mapping):
        rows = on_host(list(source))
    elif all(isinstance(key, tuple) and len(key) == 2 for key in source):
        rows = [(*key, value) if isinstance(value, _EXTRAS) else key for key, value in source.items()]
    else:
        return _read_dict(source, options)
    if options.format == "adjacency" or (options.format is options.columns is None and _is_square(rows)):
        return read_array(np.array(rows, dtype=None if _is_square(rows) else object), options)
    fields = getattr(rows[0], "_fields", None) if rows else None
    if rows and all(map(is_collection, rows)) and (fields or options.columns or isinstance(rows[0], Mapping)):
        frame = frame_of(rows, fields)
        frame = frame if fields or isinstance(rows[0], Mapping) else frame.rename(columns=lambda at: at + 1)
        return read_frame(frame, "the rows", replace(options, format="edgelist"))
    return _read_pairs(rows, options)


def _may_hold_edges(source: Any) -> bool:
    """Plain containers and iterators only: an unknown library's graph may well iterate over its nodes."""
    is_plain = isinstance(source, Sequence | Set | Mapping | MappingView | Iterator) and is_collection(source)
    return is_plain or is_instance(source, "pandas", "Series", "Index")


def _networkx(graph: Any, options: Decision) -> Draft:
    position = {node: index for index, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    ends = [[position[edge[side]] for edge in edges] for side in (0, 1)]
    attributes: dict[str, dict[int, Any]] = defaultdict(dict)
    for index, (_, values) in enumerate(graph.nodes(data=True)):
        for key, value in values.items():
            attributes[str(key)][index] = value
    nodes, notes = [as_node(node, "the graph") for node in graph], [DIRECTION_NOTE] * graph.is_directed()
    return Draft(options, nodes, ends, notes, dict(attributes), records=[edge[2] for edge in edges])


def igraph_nodes(graph: Any) -> Sequence[Any]:
    """The vertices' names if they are all there and distinct, or else their indices."""
    names = next((graph.vs[key] for key in ("name", "_nx_name") if key in graph.vs.attributes()), [None])
    if any(map(is_missing, names)) or len(set(map(name_of, names))) < len(names):
        return range(graph.vcount())
    return [as_node(name, "the graph") for name in names]


def _igraph(graph: Any, options: Decision) -> Draft:
    ends = np.reshape(graph.get_edgelist(), (-1, 2)).T
    draft = Draft(options, igraph_nodes(graph), ends, [DIRECTION_NOTE] * graph.is_directed())
    draft.attributes = {key: dict(enumerate(graph.vs[key])) for key in graph.vs.attributes()}
    draft.records = [edge.attributes() for edge in graph.es] if graph.es.attributes() else ()
    if isinstance(draft.nodes, range) and "name" in draft.attributes:
        draft.notes.append("Nodes are named by index, since their names are not all there and distinct.")
    return draft


def _networkit(graph: Any, options: Decision) -> Draft:
    nodes, edges = list(graph.iterNodes()), np.array(list(graph.iterEdgesWeights())).reshape(-1, 3)
    ends = np.searchsorted(nodes, edges[:, :2]).T  # removed nodes leave gaps in the numbers
    return Draft(options, nodes, ends, [DIRECTION_NOTE] * graph.isDirected(), values=edges[:, 2])


def _cugraph(graph: Any, options: Decision) -> Draft:
    """Its edge list has the user's names for the columns, or else cuGraph's own."""
    frame, nodes = on_host(graph.view_edge_list()), on_host(graph.nodes())
    if nodes.ndim > 1:
        raise InputError("this cuGraph graph names each node by several columns. Join them into one.")

    def column(*names: Any) -> Any:
        return next(frame[n] for name in names for n in np.ravel(name).tolist() if n in frame.columns)

    ends = [column(graph.source_columns, "src"), column(graph.destination_columns, "dst")]
    draft = edge_draft(ends, lambda _: "the graph", options)
    if graph.is_weighted():
        draft.values = column(graph.weight_column, "weight", "weights").to_numpy()
    known = set(draft.nodes)
    draft.nodes, draft.declared = [*draft.nodes, *(n for n in nodes.tolist() if n not in known)], True
    sources, targets = draft.ends.astype(np.int64)
    if graph.is_directed():
        draft.notes.append(DIRECTION_NOTE)
    elif has_mirror_images(sources, targets, np.ones(len(frame)), "the graph", replace(options, weight=None)):
        draft.keep(sources <= targets)  # without renumbering, cuGraph lists each edge in both directions
    return draft


def _read_dict(source: Mapping[Any, Any], options: Decision) -> Draft:
    if {"nodes", "links"} <= source.keys() or {"nodes", "edges"} <= source.keys():
        raise InputError("the dict looks like node-link data. Pass networkx.node_link_graph(data) instead.")
    if not all(map(is_collection, source.values())):
        raise InputError("a dict holds columns or each node's neighbours, so its values must be collections.")
    lists = {key: list(values) for key, values in source.items()}
    if options.format != "adjlist" and (options.format or options.columns or _holds_columns(source, lists)):
        if len(set(map(len, lists.values()))) > 1:
            raise InputError("the columns of the dict differ in length.")
        columns = {k: list(v.values()) if isinstance(v, Mapping) else lists[k] for k, v in source.items()}
        return read_frame(frame_of(columns), "the dict", replace(options, format="edgelist"))
    values = [end for node, others in lists.items() for other in others for end in (node, other)]
    nodes, positions = number_nodes([*values, *source], lambda _: "the dict", options.exact_names)
    draft = Draft(options, nodes, positions[: len(values)].reshape(-1, 2).T)
    if all(isinstance(others, Mapping) for others in source.values()):
        draft.records = [record_of([value]) for others in source.values() for value in others.values()]
    return draft.sided_if_asked()


def _holds_columns(source: Mapping[Any, Any], lists: dict[Any, list[Any]]) -> bool:
    """Columns are equally long, and their headings are no nodes. Neighbours never repeat."""
    keys = [key for key in lists if isinstance(key, str)]
    if not 1 < len(keys) == len(lists) < 200 or any(isinstance(v, set | frozenset) for v in source.values()):
        return False
    columns = Columns("the dict", keys, zip(*lists.values(), strict=False), keys)
    if any(column.values.intersection(keys) for column in columns):
        return False
    if end_columns(keys) or all(is_heading(key) and len(key) > 1 and not key[-1].isdigit() for key in keys):
        return True
    if len(set(map(len, lists.values()))) > 1:
        return False
    repeats = any(len(column.values) < len(column.cells) for column in columns)
    if not repeats and (len(columns.rows) > len(keys) or end_columns(keys, possible=True)):
        doubt = "these could be columns, or the neighbours of nodes so named."
        ways = f"{way(format='edgelist')} for columns", f"{way(format='adjlist')} for neighbours"
        raise columns.question(doubt, *ways)
    return repeats


def _is_square(rows: list[Any]) -> bool:
    """Whether `rows` is a square of numbers in nested lists. Two rows are two edges, and so are tuples."""
    return len(rows) > 2 and all(
        isinstance(row, list) and len(row) == len(rows) and all(isinstance(v, int | float) for v in row)
        for row in rows
    )


def _read_pairs(rows: list[Any], options: Decision) -> Draft:
    rows = [list(row) if is_collection(row) else [row] for row in rows]
    for number, row in enumerate(rows, 1):
        if not (2 <= len(row) <= 4 and all(isinstance(extra, _EXTRAS) for extra in row[2:])):
            raise InputError(
                f'edge {number}: expected a pair of nodes such as ("a", "b"), not {quoted(repr(row))}. '
                f"If these are the rows of a table, name the ends with {way(columns=...)}."
            )
    head = Columns("the rows", None, (row[:3] for row in rows))
    if len(head.rows) > 4 and len(head) > 2 and head[0].counts_rows and head[1].overlap(head[2]) > 0.5:
        ways = way(columns="2,3"), f"{way(columns='1,2')} if it is a node"
        raise head.question("the first item may number the rows.", *ways)
    ends = [end for row in rows for end in row[:2]]
    nodes, positions = number_nodes(ends, lambda at: f"edge {at // 2 + 1}", options.exact_names)
    records = [record_of(row[2:]) for row in rows] if any(row[2:] for row in rows) else ()
    return Draft(options, nodes, positions.reshape(-1, 2).T, records=records, declared=False).sided_if_asked()
