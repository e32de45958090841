"""The graph argument of the Python entry points."""

from collections.abc import Iterable
from typing import Any, TypeAlias

from gpucert.core.graph import Graph
from gpucert.errors import warn
from gpucert.read.draft import WEIGHT_NOTE
from gpucert.read.graphs import read_graph

Weight: TypeAlias = str | int | bool | None  # a column or an attribute; False drops weights without a warning


def weight_column(weight: Weight) -> str | int | None:
    return {True: "weight", False: None}[weight] if isinstance(weight, bool) else weight


def graph_from(source: Any, weight: Weight) -> Graph:
    graph = read_graph(source, weight=weight_column(weight))
    warn_of_dropped_weights(graph.notes, weight)
    return graph


def warn_of_dropped_weights(notes: Iterable[str], weight: Weight) -> None:
    """The note that the command line prints goes to a logger, which a notebook does not show."""
    if weight is None and (note := next((note for note in notes if note.startswith(WEIGHT_NOTE)), None)):
        warn(
            "the graph's weights were dropped, so every edge counts the same."
            f"{note.removeprefix(WEIGHT_NOTE)} Pass weight=False to drop them without this warning."
        )
