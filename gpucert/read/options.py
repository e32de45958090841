"""The settings that answer the reader's questions. None leaves one to be worked out from the input."""

import shlex
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, fields
from os import PathLike
from typing import Any, TypeAlias

from gpucert.core.options import option
from gpucert.errors import InputError

Wanted: TypeAlias = str | int | Sequence[str | int] | None
"""Columns, by heading or by position from 1."""

TABLES = ("edgelist", "adjacency", "adjlist", "sif", "konect", "neo4j")
CONTAINERS = ("xlsx", "parquet", "npz", "mat")
FORMATS = (*TABLES, "mtx", "metis", "pajek", "dl", "gml", "graphml", "gexf", "dot", "json", *CONTAINERS)


def _text(metavar: str, help: str, panel: str = "Reading the graph") -> Any:
    return option(None, help, panel=panel, kind=str | None, metavar=metavar)


@dataclass(frozen=True)
class ReadOptions:
    """With nothing left to work out, this is the reader's whole decision about a file."""

    format: str | None = _text("NAME", f"The file's format: {', '.join(FORMATS)}.")
    encoding: str | None = _text("NAME", "The encoding of text files, such as cp1252.")
    delimiter: str | None = _text("NAME", "What parts the cells: comma, semicolon, tab, pipe or space.")
    sheet: str | None = _text("NAME", "The sheet of a workbook.")
    variable: str | None = _text("NAME", "The matrix or network in a MATLAB, Pajek or UCINET file.")
    skip: int | None = option(None, "Lines of title above the table.", panel="Reading the graph", metavar="N")
    header: bool | None = option(None, "Whether the first row names the columns.", panel="Reading the graph")
    columns: Wanted = _text("A,B", "The two columns that hold an edge's ends, by name or by position from 1.")
    weight: str | int | None = _text("COLUMN", "The column or attribute of weights, or count for repeats.")
    decimal: str | None = _text("point|comma", "The decimal mark of weights that are written as text.")
    add_directions: bool = option(
        False, "Add up the weights of a matrix's two directions.", panel="Reading the graph"
    )
    bipartite: bool = option(
        False, "Keep the two sides' ids apart, as L:1 and R:1.", panel="Reading the graph"
    )
    nodes: str | PathLike[str] | Iterable[Hashable] | None = _text(
        "FILE", "Nodes to add to the graph, one a line: those that have no edge."
    )
    nodes_column: Wanted = _text("COLUMN", "The column of --nodes that holds them.")

    def flags(self) -> str:
        words: list[Any] = []
        for field in fields(self):
            flag, value = field.name.replace("_", "-"), getattr(self, field.name)
            if value is not field.default:
                words += (
                    [f"--{'no-' * (not value)}{flag}"] if isinstance(value, bool) else [f"--{flag}", value]
                )
        return shlex.join(",".join(map(str, word)) if isinstance(word, list) else str(word) for word in words)


def refuse_unused(options: ReadOptions, place: str, kind: str, *names: str) -> None:
    for name in names:
        if getattr(options, name) not in (None, False):
            raise InputError(f"--{name} does not apply to {place}, which is read as {kind}. Leave it out.")


@dataclass(frozen=True)
class VictimColumns:
    victims_columns: Wanted = _text("A,B,...", "The columns of --victims that hold members.", "Victim sets")
    victims_by: Wanted = _text(
        "COLUMN", "The column of --victims that says which set a row is in.", "Victim sets"
    )
