"""A graph as its source has it, before it is reduced to a simple undirected one."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gpucert.core.graph import Graph
from gpucert.core.names import name_of, quoted
from gpucert.read.options import Decision

DIRECTION_NOTE = "Dropped the direction of edges."
WEIGHT_NOTE = "Dropped the weights of edges."
"""How the note on dropped weights starts."""


@dataclass
class Draft:
    """What every reader returns.

    Attributes
    ----------
    ends
        The sources and the targets of the edges, as positions in `nodes`. They become one array of two rows.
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
    ends: Any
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

    def __post_init__(self) -> None:
        self.ends = np.asarray(self.ends, np.int32)

    @property
    def edge_count(self) -> int:
        return self.ends.shape[1]

    def describe(self, edge: int) -> str:
        one, other = (quoted(name_of(self.nodes[end])) for end in self.ends[:, edge])
        return f"{self.place(edge) if self.place else self.name}, the edge from {one} to {other}"

    def rename(self, names: Sequence[Hashable]) -> None:
        """Nodes that get the same name become one."""
        if names != self.nodes:
            position: dict[Hashable, int] = {}
            merged = np.array([position.setdefault(name, len(position)) for name in names], np.int32)
            self.nodes, self.ends, self.ordered = list(position), merged[self.ends], False

    def keep(self, kept: NDArray[np.bool_], all_nodes: bool = False) -> None:
        """Drop the other edges, and unless `all_nodes`, the nodes that only those had made known."""
        rows, place = np.flatnonzero(kept), self.place
        self.ends = self.ends[:, rows]
        if not (self.declared or all_nodes):
            used, self.ends = distinct_integers(self.ends)
            self.nodes = [self.nodes[node] for node in used]
        self.values = None if self.values is None else self.values[rows]
        self.records = list(compress(self.records, kept))
        self.place = place and (lambda edge: place(rows[edge]))

    def sided_if_asked(self) -> "Draft":
        """Under --bipartite, an id that is both a source and a target becomes two nodes."""
        if self.decision.bipartite:
            (left, sources), (right, targets) = map(distinct_integers, self.ends)
            self.nodes = sided([self.nodes[at] for at in left], [self.nodes[at] for at in right])
            self.ends, self.ordered = np.array([sources, targets + len(left)]), False
        return self

    def graph(self) -> Graph:
        exact = self.decision.exact_names
        parts = self.nodes, self.ends[0], self.ends[1], self.notes, self.values
        graph = Graph.of_ordered(*parts) if self.ordered else Graph.build(*parts, exact)
        order = [graph.numbers[node] for node in self.nodes] if self.numbered else None
        graph = replace(graph, declares_nodes=self.declared, file_order=order, file_name=self.file_name)
        return replace(graph, where=tuple(self.decision.given.where or ()), exact_names=exact)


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
