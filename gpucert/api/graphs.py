"""The graph argument of the Python entry points."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any, TypeAlias

from gpucert.core.graph import Graph
from gpucert.core.results.certificate import GraphRecord
from gpucert.errors import InputError, warn
from gpucert.read.draft import WEIGHT_NOTE
from gpucert.read.files import open_files
from gpucert.read.graphs import read_graph
from gpucert.read.values import is_path

Weight: TypeAlias = str | int | bool | None  # a column or an attribute; False drops weights without a warning


def weight_column(weight: Weight) -> str | int | None:
    return {True: "weight", False: None}[weight] if isinstance(weight, bool) else weight


def graph_from(source: Any, weight: Weight) -> Graph:
    graph = read_graph(source, weight=weight_column(weight))
    warn_of_dropped_weights(graph.notes, weight)
    return graph


def graph_as_recorded(record: GraphRecord, source: Any, **options: Any) -> Graph:
    """The graph to check a certificate against, under its `where` unless the caller gives another."""
    if isinstance(source, Graph) or options.get("where") or "where" not in record:
        return read_graph(source, **options)
    source = open_files(source) if is_path(source) else source  # a pipe can be read only once
    filtered: dict[str, Any] = {**options, "where": record["where"]}
    try:
        return read_graph(source, **filtered)
    except InputError:
        with suppress(InputError):  # the source may be filtered already, and lack that column
            return read_graph(source, **options)
        raise


def warn_of_dropped_weights(notes: Iterable[str], weight: Weight) -> None:
    """The note that the command line prints goes to a logger, which a notebook does not show."""
    if weight is None and (note := next((note for note in notes if note.startswith(WEIGHT_NOTE)), None)):
        warn(
            "the graph's weights were dropped, so every edge counts the same."
            f"{note.removeprefix(WEIGHT_NOTE)} Pass weight=False to drop them without this warning."
        )
