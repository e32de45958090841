"""Turns a file or a Python object into a Graph."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from gpucert.core.arguments import GraphLike, Nodes
from gpucert.core.checks import one_of, whole_number
from gpucert.core.graph import Graph
from gpucert.core.names import counted, listed, quoted
from gpucert.core.options import with_keywords_checked
from gpucert.errors import InputError
from gpucert.read.amounts import MARKS
from gpucert.read.draft import Draft
from gpucert.read.files import Files, open_files
from gpucert.read.graph_files import read_graph_file
from gpucert.read.lists.extra_nodes import add_extra_nodes
from gpucert.read.objects import read_object
from gpucert.read.options import FORMATS, Decision, ReadOptions, Wanted, way
from gpucert.read.values import is_path
from gpucert.read.weights import weigh
from gpucert.read.where import conditions_of

_SYNONYMS = {
    "edgelist": ["csv", "tsv", "edges", "snap"],
    "adjacency": ["matrix"],
    "mtx": ["matrixmarket"],
    "pajek": ["net"],
    "json": ["nodelink"],
    "xlsx": ["excel"],
    "mat": ["matlab"],
    "dl": ["ucinet"],
}
_GOES_WITH = {"nodes_column": ["nodes"], "add_directions": ["weight"], "decimal": ["weight", "where"]}


@with_keywords_checked
def read_graph(
    source: GraphLike,
    *,
    format: str | None = None,
    columns: Wanted = None,
    header: bool | None = None,
    encoding: str | None = None,
    nodes: Nodes | None = None,
    nodes_column: Wanted = None,
    weight: str | int | None = None,
    where: str | Sequence[str] | None = None,
    exact_names: bool = False,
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
    source : path or graph object
        A file or a folder of parts ("-" for standard input); a NetworkX, igraph, NetworKit or cuGraph graph;
        a sparse matrix, an array or a data frame; a dict of columns or of neighbours; or pairs of nodes.
    format : str, optional
        The file's format, or "edgelist" or "adjacency" for an array or a frame. By default it is detected.
    columns : str or sequence, optional
        The two columns that hold an edge's ends, by heading or by position from 1. In a format that declares
        its nodes, such as GML, the one attribute that names them.
    header : bool, optional
        Whether the first row of a table names its columns.
    encoding : str, optional
        The encoding of a text file, such as "cp1252".
    nodes : path or iterable, optional
        Nodes to add if no edge mentions them.
    nodes_column : str or int, optional
        The column that holds them, if `nodes` is a table.
    weight : str or int, optional
        The column or edge attribute that holds the weights, or "count". Repeated edges add up.
    where : str or sequence of str, optional
        Conditions such as "amount > 100". Only the rows that meet all of them become edges.
    exact_names : bool, default False
        Take names exactly as they are written. Use it if an attacker can choose names.
    decimal : {"point", "comma"}, optional
        The decimal mark of numbers that are written as text.
    add_directions : bool, default False
        Add up the weights of a matrix's entry and its mirror image.
    bipartite : bool, default False
        Keep the ids of the two columns, or of a matrix's rows and columns, apart: "L:1" and "R:1".
    delimiter : str, optional
        What separates the cells: "comma", "semicolon", "tab", "pipe", "space", or one character.
    skip : int, optional
        How many lines of title stand above the table.
    sheet : str, optional
        The sheet of a workbook.
    variable : str, optional
        The matrix or network in a MATLAB, Pajek or UCINET file that has several.

    Returns
    -------
    Graph
        Pass it to `certify` and the other functions. Its `notes` say what was dropped or guessed.

    Raises
    ------
    InputError
        If the source is broken, or could mean two different graphs.

    Examples
    --------
    >>> import gpucert
    >>> payments = {"payer": ["ann", "bob", "bob"], "payee": ["bob", "cy", "dee"], "amount": [90, 40, 5]}
    >>> ends = "payer", "payee"
    >>> graph = gpucert.read_graph(payments, columns=ends, where="amount >= 10", weight="amount")
    >>> graph, graph.names, graph.weights.tolist()
    (<Graph: 3 nodes, 2 edges>, ['ann', 'bob', 'cy'], [90.0, 40.0])
    """
    options = ReadOptions(**{name: value for name, value in locals().items() if name != "source"})
    adds_weights = weight is not None and getattr(source, "weights", None) is None
    if isinstance(source, Graph) and (where or adds_weights):
        without = "this condition" if where else "weights"
        raise InputError(f"this graph was read without {without}. Call read_graph again, on its source.")
    return source if isinstance(source, Graph) and nodes is None else read_draft(source, options).graph()


def read_draft(source: Any, options: ReadOptions) -> Draft:
    """The graph with all that its source tells about it, such as the attributes of nodes."""
    conditions = tuple(map(str, conditions_of(options.where)))
    options = Decision.of(replace(options, format=_format_named(options.format), where=conditions or None))
    if options.skip is not None:
        whole_number("skip", options.skip, 0)
    if options.decimal is not None:
        one_of("decimal", options.decimal, list(MARKS))
    for setting in _GOES_WITH.keys() & (stated := options.stated()):
        if stated.keys().isdisjoint(needs := _GOES_WITH[setting]):
            raise InputError(f"{way(**{setting: ...})} goes with {way(**{needs[0]: ...})}.")
    source = open_files(source) if is_path(source) else source
    if isinstance(source, Graph):
        options = Decision.of(replace(options, where=source.where, exact_names=source.exact_names))
        draft = Draft(options, source.nodes, source.edges.T, list(source.notes), values=source.weights)
        draft.file_name = source.file_name
    else:
        draft = (read_graph_file if isinstance(source, Files) else read_object)(source, options)
        weigh(draft)
    if conditions:
        dropped = counted(draft.dropped or 0, "row")
        draft.notes.append(f"Dropped {dropped} that did not meet {listed(conditions)}.")
    if options.nodes is not None:
        add_extra_nodes(draft, options, as_text=isinstance(source, Files))
    if not draft.nodes:
        cause = f"no row meets {listed(conditions)}" if conditions else "it has no nodes and no edges"
        raise InputError(f"the graph is empty: {cause}.")
    return draft


def pinning(files: Files, draft: Draft, graph: Graph) -> tuple[Decision, list[str]]:
    """The decision to print as flags, with exact names if they give the same graph; and notes."""
    decision, exact = draft.decision, replace(draft.decision, exact_names=True)

    def refusal(flags: Decision) -> str:
        nodes = flags.nodes and graph.names  # their file may be a pipe
        options = replace(ReadOptions(**flags.stated()), nodes=nodes, nodes_column=None)
        try:
            again = read_draft(files, options).graph()
        except InputError as error:
            return str(error)
        return "" if again.sha256 == graph.sha256 else "It differs."

    if decision.exact_names or draft.verbatim or not refusal(exact):
        return exact, []
    cause = refusal(decision)
    return decision, [f"These flags refuse the file as it is now. {cause}"] if cause else []


def _format_named(format: str | None) -> str | None:
    if format is None:
        return None
    name = "".join(filter(str.isalnum, str(format).lower()))
    for known in FORMATS:
        if name == known or name in _SYNONYMS.get(known, ()):
            return known
    raise InputError(f"there is no format {quoted(str(format))}. Choose from {', '.join(FORMATS)}.")
