"""A graph as its source has it, before it is reduced to a simple undirected one."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gpucert.core.graph import Graph, simple_edges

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
    notes
        What was dropped, and guesses that the user should know of.
    facts
        How the file was understood, for `gpucert info`.
    attributes
        For each node attribute, its value by position in `nodes`.
    defaults
        The value of an attribute at the nodes that lack it.
    ordered
        Whether `nodes` are already distinct names in node order, which saves sorting them.
    """

    nodes: Sequence[Any]
    sources: ArrayLike
    targets: ArrayLike
    notes: list[str] = field(default_factory=list)
    facts: dict[str, Any] = field(default_factory=dict)
    attributes: dict[str, dict[int, Any]] = field(default_factory=dict)
    defaults: dict[str, Any] = field(default_factory=dict)
    ordered: bool = False
    weights: Any = None

    def add_nodes(self, nodes: Sequence[Hashable]) -> None:
        self.nodes, self.ordered = [*self.nodes, *nodes], False

    def graph(self) -> Graph:
        if not self.ordered or self.weights is not None:
            return Graph.build(self.nodes, self.sources, self.targets, self.notes, self.weights)
        edges, dropped = simple_edges(np.asarray(self.sources, np.int32), np.asarray(self.targets, np.int32))
        return Graph(self.nodes, edges, (*self.notes, *dropped))


def dropped(*, direction: bool, weights: bool) -> list[str]:
    return [DIRECTION_NOTE] * direction + [WEIGHT_NOTE] * weights


def numbered_from_one(count: int) -> list[str]:
    return list(map(str, range(1, count + 1)))


def distinct_integers(ends: NDArray[Any]) -> tuple[list[int], NDArray[Any]]:
    """The sorted distinct values of `ends`, and the position among them of each entry."""
    if ends.size and ends.min() >= 0 and ends.max() < 4 * ends.size:  # a table beats a sort
        present = np.zeros(int(ends.max()) + 1, bool)
        present[ends] = True
        return np.flatnonzero(present).tolist(), (np.cumsum(present, dtype=np.int32) - 1)[ends]
    values, positions = np.unique(ends, return_inverse=True)
    return values.tolist(), positions.reshape(ends.shape)
