"""The settings that override what is guessed about a graph file."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from os import PathLike

from gpucert.core.options import option

_PANEL = "Reading the graph"

FORMATS = (
    "edgelist",
    "adjacency",
    "adjlist",
    "konect",
    "mtx",
    "metis",
    "pajek",
    "gml",
    "graphml",
    "gexf",
    "json",
    "xlsx",
    "parquet",
    "npz",
)


@dataclass(frozen=True)
class ReadOptions:
    """None leaves a setting to be worked out from the file."""

    format: str | None = option(
        None, f"The file's format: {', '.join(FORMATS)}.", panel=_PANEL, metavar="NAME"
    )
    columns: str | Sequence[str | int] | None = option(
        None,
        "The two columns that hold an edge's ends, by name or by position from 1.",
        panel=_PANEL,
        kind=str | None,
        metavar="A,B",
    )
    header: bool | None = option(None, "Whether the first row names the columns.", panel=_PANEL)
    encoding: str | None = option(
        None, "The encoding of text files, such as cp1252.", panel=_PANEL, metavar="NAME"
    )
    nodes: str | PathLike[str] | Iterable[Hashable] | None = option(
        None,
        "Nodes to add to the graph, one a line: those that have no edge.",
        panel=_PANEL,
        kind=str | None,
        metavar="FILE",
    )
    weight: str | int | None = option(
        None,
        "The column or attribute that holds the edges' weights; count counts repeated edges.",
        panel=_PANEL,
        kind=str | None,
        metavar="COLUMN",
    )
