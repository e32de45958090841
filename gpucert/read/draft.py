"""A graph as its source has it, before it is reduced to a simple undirected one."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gpucert.core.graph import Graph
from gpucert.core.names import name_of, quoted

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
    notes, facts
        What was dropped or guessed; and how the file was understood, for `gpucert info`.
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

    nodes: Sequence[Any]
    sources: ArrayLike
    targets: ArrayLike
    notes: list[str] = field(default_factory=list)
    facts: dict[str, Any] = field(default_factory=dict)
    attributes: dict[str, dict[int, Any]] = field(default_factory=dict)
    defaults: dict[str, Any] = field(default_factory=dict)
    values: NDArray[Any] | None = None
    records: Sequence[Mapping[Any, Any]] = ()
    place: Callable[[int], str] | None = None
    declared: bool = True
    ordered: bool = False
    numbered: bool = False

    def describe(self, edge: int) -> str:
        one, other = (quoted(name_of(self.nodes[np.asarray(e)[edge]])) for e in (self.sources, self.targets))
        where = self.place(edge) if self.place else self.facts.get("file", "the graph")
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

    def part_sides(self) -> None:
        """Make two nodes of an id that is both a source and a target."""
        left, self.sources = distinct_integers(np.asarray(self.sources, np.int32))
        right, targets = distinct_integers(np.asarray(self.targets, np.int32))
        self.nodes = sided([self.nodes[at] for at in left], [self.nodes[at] for at in right])
        self.targets, self.ordered = targets + len(left), False

    def graph(self) -> Graph:
        build = Graph.of_ordered if self.ordered else Graph.build
        graph = build(self.nodes, self.sources, self.targets, self.notes, self.values)
        order = [graph.numbers[name_of(node)] for node in self.nodes] if self.numbered else None
        return replace(graph, declares_nodes=self.declared, file_order=order)


def sided(left: Sequence[Any], right: Sequence[Any]) -> list[str]:
    return [f"{side}:{name_of(node)}" for side, nodes in (("L", left), ("R", right)) for node in nodes]


def distinct_integers(ends: NDArray[Any]) -> tuple[list[int], NDArray[Any]]:
    """The sorted distinct values of `ends`, and the position among them of each entry."""
    if ends.size and ends.min() >= 0 and ends.max() < 4 * ends.size:  # a table beats a sort
        present = np.zeros(int(ends.max()) + 1, bool)
        present[ends] = True
        return np.flatnonzero(present).tolist(), (np.cumsum(present, dtype=np.int32) - 1)[ends]
    values, positions = np.unique(ends, return_inverse=True)
    return values.tolist(), positions.reshape(ends.shape)
