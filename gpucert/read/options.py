"""The settings that answer the reader's questions, and the decision that answers them all."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, fields, replace
from os import PathLike
from typing import Any, TypeAlias

from gpucert.core.advice import advice, flags
from gpucert.core.options import option
from gpucert.errors import InputError

Wanted: TypeAlias = str | int | Sequence[str | int] | None
"""Columns, by heading or by position from 1."""

TABLES = ("edgelist", "adjacency", "adjlist", "sif", "konect", "neo4j")
CONTAINERS = ("xlsx", "parquet", "npz", "mat")
DOCUMENTS = ("mtx", "metis", "pajek", "dl", "gml", "graphml", "gexf", "dot", "json")
FORMATS = (*TABLES, *DOCUMENTS, *CONTAINERS)
_PANEL = "Reading the graph"


def _text(metavar: str, help: str, panel: str = _PANEL, kind: Any = str | None) -> Any:
    return option(None, help, panel=panel, kind=kind, metavar=metavar)


@dataclass(frozen=True)
class ReadOptions:
    """What the user says about a graph's source. None leaves a setting to be worked out."""

    format: str | None = _text("NAME", f"The file's format: {', '.join(FORMATS)}.")
    encoding: str | None = _text("NAME", "The encoding of text files, such as cp1252.")
    delimiter: str | None = _text("NAME", "What separates the cells: comma, semicolon, tab, pipe or space.")
    sheet: str | None = _text("NAME", "The sheet of a workbook.")
    variable: str | None = _text("NAME", "The matrix or network in a MATLAB, Pajek or UCINET file.")
    skip: int | None = option(None, "Lines of title above the table.", panel=_PANEL, metavar="N")
    header: bool | None = option(None, "Whether the first row names the columns.", panel=_PANEL)
    columns: Wanted = _text("A,B", "The columns of an edge's ends, or the attribute that names the nodes.")
    weight: str | int | None = _text("COLUMN", "The column or attribute of weights, or count for repeats.")
    where: str | Sequence[str] | None = _text(
        "'COLUMN > VALUE'", "Keep only the rows that meet this; may be repeated.", kind=list[str] | None
    )
    decimal: str | None = _text("point|comma", "The decimal mark of numbers that are written as text.")
    add_directions: bool = option(False, "Add up the weights of a matrix's two directions.", panel=_PANEL)
    bipartite: bool = option(False, "Keep the two sides' ids apart, as L:1 and R:1.", panel=_PANEL)
    exact_names: bool = option(False, "Take names exactly as they are written.", panel=_PANEL)
    nodes: str | PathLike[str] | Iterable[Hashable] | None = _text(
        "FILE", "Nodes to add to the graph, one a line: those that have no edge."
    )
    nodes_column: Wanted = _text("COLUMN", "The column of --nodes that holds them.")

    @property
    def is_pinned(self) -> bool:
        """Whether these are flags as `info` prints them, under which no row may change another's meaning."""
        return bool(self.format and (self.encoding or self.delimiter or self.sheet))

    def stated(self) -> dict[str, Any]:
        values = ((field, getattr(self, field.name)) for field in fields(ReadOptions))
        return {field.name: value for field, value in values if value is not field.default}

    def flags(self) -> str:
        listed = isinstance(self.columns, tuple) and {"columns": ",".join(map(str, self.columns))}
        return flags(**self.stated() | (listed or {}))


@dataclass(frozen=True)
class Decision(ReadOptions):
    """Everything that is decided from a whole file (soundness rule 11). Its flags repeat it.

    What the user has `given`, and the `widths` that an edge list's rows may have, only get rows refused.
    """

    given: ReadOptions = ReadOptions()
    widths: tuple[int, int] = (0, 0)

    @classmethod
    def of(cls, given: ReadOptions) -> "Decision":
        return cls(**given.stated(), given=given)

    def lenient(self) -> "Decision":
        """How the guesses see a table, of which they refuse nothing."""
        return replace(self, exact_names=False, given=ReadOptions())

    def tolerate(self, refusal: str) -> None:
        """Comes before a reading that has no flag and that other rows justify. Pinned flags allow none."""
        if self.given.is_pinned or self.exact_names:
            raise InputError(refusal)


def way(**settings: Any) -> str:
    """Settings for a message. In Python, `read_graph` is the one function that takes most of the reader's."""
    of_reader = all(hasattr(ReadOptions, name) and name != "weight" for name in settings)
    return advice("read_graph" if of_reader else "", **settings)


def refuse_unused(options: ReadOptions, place: str, kind: str, *names: str) -> None:
    if name := next((name for name in names if getattr(options, name) not in (None, False)), None):
        raise InputError(f"{advice(**{name: ...})} does not apply to {place}, which is read as {kind}.")


@dataclass(frozen=True)
class VictimColumns:
    victims_columns: Wanted = _text("A,B,...", "The columns of --victims that hold members.", "Victim sets")
    victims_by: Wanted = _text(
        "COLUMN", "The column of --victims that says which set a row is in.", "Victim sets"
    )
