"""Turns a file or a Python object into a Graph."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from gpucert.core.graph import Graph
from gpucert.core.names import quoted
from gpucert.core.options import with_keywords_checked
from gpucert.errors import InputError
from gpucert.read.draft import Draft
from gpucert.read.files import FilePath
from gpucert.read.graph_files import read_graph_file
from gpucert.read.lists.extra_nodes import add_extra_nodes
from gpucert.read.objects import read_object
from gpucert.read.options import FORMATS, ReadOptions
from gpucert.read.tables.columns import parse_columns
from gpucert.read.values import is_path
from gpucert.read.weights import weigh

_FORMAT_SYNONYMS = {
    "csv": "edgelist",
    "tsv": "edgelist",
    "edges": "edgelist",
    "snap": "edgelist",
    "matrix": "adjacency",
    "matrixmarket": "mtx",
    "net": "pajek",
    "nodelink": "json",
    "excel": "xlsx",
}


@with_keywords_checked
def read_graph(
    source: Any,
    *,
    format: str | None = None,
    columns: str | Sequence[str | int] | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    nodes: FilePath | Iterable[Hashable] | None = None,
    weight: str | int | None = None,
) -> Graph:
    """Read a graph, and reduce it to a simple undirected one.

    Parameters
    ----------
    source
        A file's path ("-" for standard input), a NetworkX or igraph graph, a SciPy sparse matrix, a NumPy
        array, a pandas, Polars or cuDF frame, or pairs of nodes.
    format
        The file's format, or "edgelist" or "adjacency" for an array or a frame. None detects it.
    columns
        The two columns that hold an edge's ends, by name or by position from 1.
    header
        Whether the first row of a table names its columns.
    encoding
        The encoding of a text file.
    nodes
        Nodes to add if no edge mentions them: a file with one a line, or the nodes themselves.

    Returns
    -------
    Graph
        Its `notes` say what was dropped (direction, weights, loops, repeats) and what was guessed.

    Raises
    ------
    InputError
        If the source is broken, or could mean two different graphs.

    Examples
    --------
    >>> read_graph([("ann", "bob"), ("bob", "ann"), ("bob", "cy")], nodes=["dee"])
    <Graph: 4 nodes, 2 edges>
    """
    if isinstance(source, Graph) and nodes is None and (weight is None or source.weights is not None):
        return source
    return read_draft(source, ReadOptions(format, columns, header, encoding, nodes, weight)).graph()


def read_draft(source: Any, options: ReadOptions) -> Draft:
    """The graph with all that its source tells about it, such as the attributes of nodes."""
    options = replace(options, format=_format_named(options.format))
    wanted = parse_columns(options.columns)
    if isinstance(source, Graph):
        draft = Draft(source.nodes, source.edges[:, 0], source.edges[:, 1], list(source.notes))
        draft.weights = source.weights
    elif is_path(source):
        draft = read_graph_file(source, options, wanted)
    else:
        draft = read_object(source, options.format, wanted)
    if options.weight is not None and draft.weights is None:
        weigh(draft, source, options.weight)
    if options.nodes is not None:
        add_extra_nodes(draft, options.nodes, options.encoding, as_text=is_path(source))
    if not draft.nodes:
        raise InputError("the graph is empty: it has no nodes and no edges.")
    return draft


def _format_named(format: str | None) -> str | None:
    if format is None:
        return None
    name = "".join(filter(str.isalnum, str(format).lower()))
    name = _FORMAT_SYNONYMS.get(name, name)
    if name not in FORMATS:
        raise InputError(f"there is no format {quoted(str(format))}. Choose from {', '.join(FORMATS)}.")
    return name
