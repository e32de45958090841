"""Turns a file or a Python object into a Graph."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any

from gpucert.core.checks import whole_number
from gpucert.core.graph import Graph
from gpucert.core.names import quoted
from gpucert.core.options import with_keywords_checked
from gpucert.errors import InputError
from gpucert.read.draft import Draft
from gpucert.read.files import FilePath
from gpucert.read.graph_files import read_graph_file
from gpucert.read.lists.extra_nodes import add_extra_nodes
from gpucert.read.objects import read_object
from gpucert.read.options import FORMATS, ReadOptions, Wanted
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
    "matlab": "mat",
    "ucinet": "dl",
}


@with_keywords_checked
def read_graph(
    source: Any,
    *,
    format: str | None = None,
    columns: Wanted = None,
    header: bool | None = None,
    encoding: str | None = None,
    nodes: FilePath | Iterable[Hashable] | None = None,
    nodes_column: Wanted = None,
    weight: str | int | None = None,
    decimal: str | None = None,
    add_directions: bool = False,
    bipartite: bool = False,
    delimiter: str | None = None,
    skip: int | None = None,
    sheet: str | None = None,
    variable: str | None = None,
) -> Graph:
    """Read a graph, and reduce it to a simple undirected one.

    Parameters
    ----------
    source
        The path of a file or a folder of parts ("-" for standard input), a NetworkX, igraph or NetworKit
        graph, a SciPy sparse matrix, a NumPy array, a pandas, Polars or cuDF frame, a dict of columns or
        of neighbours, or pairs of nodes.
    format
        The file's format, or "edgelist" or "adjacency" for an array or a frame. None detects it.
    columns
        The two columns that hold an edge's ends, by name or by position from 1.
    header, skip
        Whether the first row of a table names its columns, and how many lines of title stand above it.
    encoding, delimiter
        The encoding of a text file, and what parts its cells.
    nodes, nodes_column
        Nodes to add if no edge mentions them, as a file or the nodes themselves; and their column in a table.
    weight
        The column or edge attribute that holds the weights, or "count". Repeated edges add up.
    decimal, add_directions
        The decimal mark of weights in text, "point" or "comma"; and whether a matrix's entry and its mirror
        image add up. Each is needed only where the input leaves a weight in doubt.
    bipartite
        Keep the ids of the two columns, or of a matrix's rows and columns, apart: "L:1" and "R:1".
    sheet, variable
        The sheet of a workbook; the matrix or network in a MATLAB, Pajek or UCINET file.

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
    options = ReadOptions(**{name: value for name, value in locals().items() if name != "source"})
    if isinstance(source, Graph) and nodes is None and (weight is None or source.weights is not None):
        return source
    return read_draft(source, options).graph()


def read_draft(source: Any, options: ReadOptions) -> Draft:
    """The graph with all that its source tells about it, such as the attributes of nodes."""
    options = replace(options, format=_format_named(options.format))
    if options.skip is not None:
        whole_number("skip", options.skip, 0)
    if options.nodes is None and options.nodes_column is not None:
        raise InputError("--nodes-column goes with --nodes.")
    if options.weight is None and (options.decimal is not None or options.add_directions):
        raise InputError("--decimal and --add-directions go with --weight.")
    if isinstance(source, Graph):
        if options.weight is not None and source.weights is None:
            raise InputError(
                "this graph was read without weights. Pass weight= to read_graph, with its source."
            )
        draft = Draft(
            source.nodes, source.edges[:, 0], source.edges[:, 1], list(source.notes), values=source.weights
        )
    else:
        draft = read_graph_file(source, options) if is_path(source) else read_object(source, options)
        weigh(draft, options)
    if options.nodes is not None:
        add_extra_nodes(draft, options, as_text=is_path(source))
    if not draft.nodes:
        raise InputError("the graph is empty: it has no nodes and no edges.")
    return draft


def decision(draft: Draft, options: ReadOptions) -> ReadOptions:
    """The options that read the same file in the same way, and leave nothing to work out."""
    facts = draft.facts | {"format": draft.facts.get("layout", draft.facts["format"])}
    return replace(options, **{key: v for key, v in facts.items() if hasattr(options, key) and v is not None})


def _format_named(format: str | None) -> str | None:
    if format is None:
        return None
    name = "".join(filter(str.isalnum, str(format).lower()))
    name = _FORMAT_SYNONYMS.get(name, name)
    if name not in FORMATS:
        raise InputError(f"there is no format {quoted(str(format))}. Choose from {', '.join(FORMATS)}.")
    return name
