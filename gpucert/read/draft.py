"""A graph as its source has it, before it is reduced to a simple undirected one."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gpucert.core.graph import Graph
from gpucert.core.names import name_of, quoted
from gpucert.read.options import Decision
from gpucert.read.where import conditions_of

DIRECTION_NOTE = "Dropped the direction of edges."
WEIGHT_NOTE = "Dropped the weights of edges."
"""How the note on dropped weights starts."""


@dataclass
class Draft:
    """What every reader returns.

    Attributes
    ----------
    sources, targets
        The ends of each edge, as positions in `nodes`.
    decision, notes, named_by
        How the source was read, what was dropped or guessed, and what names its nodes.
    name, file_name
        What messages call the source, and what a certificate does.
    dropped, verbatim
        How many rows --where dropped, once it is applied; and whether --exact-names would change nothing.
    attributes, defaults
        For each node attribute, its value by position in `nodes`, and its value at the other nodes.
    values, records
        What the weights can come from: a number for each edge, or else each edge's attributes.
    place
        Where the edge of an index is written, for a message.
    declared, ordered, numbered
        Whether the source lists its nodes; whether they are already in node order, which saves sorting
        them; and whether other files refer to them by their positions.
    """

    decision: Decision
    nodes: Sequence[Any]
    sources: ArrayLike
    targets: ArrayLike
    notes: list[str] = field(default_factory=list)
    attributes: dict[str, dict[int, Any]] = field(default_factory=dict)
    defaults: dict[str, Any] = field(default_factory=dict)
    values: NDArray[Any] | None = None
    records: Sequence[Mapping[Any, Any]] = ()
    place: Callable[[int], str] | None = None
    declared: bool = True
    ordered: bool = False
    numbered: bool = False
    name: str = "the graph"
    file_name: str | None = None
    named_by: str | None = None
    dropped: int | None = None
    verbatim: bool = False

    def describe(self, edge: int) -> str:
        one, other = (quoted(name_of(self.nodes[np.asarray(e)[edge]])) for e in (self.sources, self.targets))
        where = self.place(edge) if self.place else self.name
        return f"{where}, the edge from {one} to {other}"

    def rename(self, names: Sequence[Hashable]) -> None:
        """Nodes that get the same name become one."""
        if names != self.nodes:
            position: dict[Hashable, int] = {}
            merged = np.array([position.setdefault(name, len(position)) for name in names], np.int32)
            self.nodes, self.ordered = list(position), False
            self.sources, self.targets = (
                merged[np.asarray(e, np.int32)] for e in (self.sources, self.targets)
            )

    def keep(self, kept: NDArray[np.bool_]) -> None:
        """Drop the other edges, and the nodes that only those had made known."""
        rows, place = np.flatnonzero(kept), self.place
        ends = np.array([self.sources, self.targets], np.int32)[:, rows]
        if not self.declared:
            used, ends = distinct_integers(ends)
            self.nodes = [self.nodes[node] for node in used]
        self.sources, self.targets = ends
        self.values = None if self.values is None else self.values[rows]
        self.records = list(compress(self.records, kept))
        self.place = place and (lambda edge: place(rows[edge]))

    def part_sides(self) -> None:
        """Make two nodes of an id that is both a source and a target."""
        left, self.sources = distinct_integers(np.asarray(self.sources, np.int32))
        right, targets = distinct_integers(np.asarray(self.targets, np.int32))
        self.nodes = sided([self.nodes[at] for at in left], [self.nodes[at] for at in right])
        self.targets, self.ordered = targets + len(left), False

    def graph(self) -> Graph:
        parts = self.nodes, self.sources, self.targets, self.notes, self.values
        graph = Graph.of_ordered(*parts) if self.ordered else Graph.build(*parts, self.decision.exact_names)
        order = [graph.numbers[node] for node in self.nodes] if self.numbered else None
        where = tuple(map(str, conditions_of(self.decision.given.where)))
        return replace(
            graph, declares_nodes=self.declared, file_order=order, where=where, file_name=self.file_name
        )


def sided(left: Sequence[Any], right: Sequence[Any]) -> list[str]:
    return [f"{side}:{name_of(node, True)}" for side, nodes in (("L", left), ("R", right)) for node in nodes]


def distinct_integers(ends: NDArray[Any]) -> tuple[list[int], NDArray[Any]]:
    """The sorted distinct values of `ends`, and the position among them of each entry."""
    if ends.size and ends.min() >= 0 and ends.max() < 4 * ends.size:  # a table beats a sort
        present = np.zeros(int(ends.max()) + 1, bool)
        present[ends] = True
        return np.flatnonzero(present).tolist(), (np.cumsum(present, dtype=np.int32) - 1)[ends]
    values, positions = np.unique(ends, return_inverse=True)
    return values.tolist(), positions.reshape(ends.shape)
