"""Many small sets of nodes in two flat arrays: victim sets and ground-truth communities."""

import hashlib
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise

import numpy as np

from gpucert.core.arrays import Bools, Int32, Int64
from gpucert.core.graph import Graph
from gpucert.core.names import quoted
from gpucert.errors import InputError


@dataclass(frozen=True, eq=False)
class NodeSets:
    """Set i is ``nodes[starts[i]:starts[i + 1]]``, as node numbers. Communities may have `labels`."""

    starts: Int64
    nodes: Int32
    labels: Sequence[str] | None = None

    @classmethod
    def of(cls, sets: Sequence[Sequence[int]]) -> "NodeSets":
        starts = np.zeros(len(sets) + 1, np.int64)
        np.cumsum([len(members) for members in sets], out=starts[1:])
        return cls(starts, np.fromiter(chain.from_iterable(sets), np.int32, starts[-1]))

    @classmethod
    def of_rows(cls, rows: Int32) -> "NodeSets":
        """Sets of one size, from the rows of a matrix."""
        return cls(np.arange(len(rows) + 1, dtype=np.int64) * rows.shape[1], rows.astype(np.int32).ravel())

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __iter__(self) -> Iterator[list[int]]:
        nodes = self.nodes.tolist()
        return (nodes[start:stop] for start, stop in pairwise(self.starts.tolist()))

    def followed_by(self, more: "NodeSets") -> "NodeSets":
        starts = np.concatenate([self.starts, self.starts[-1] + more.starts[1:]])
        return NodeSets(starts, np.concatenate([self.nodes, more.nodes]))

    def together(self, labels: Int32) -> Bools:
        """Whether all nodes of each set carry one label."""
        own = labels[self.nodes]
        return np.minimum.reduceat(own, self.starts[:-1]) == np.maximum.reduceat(own, self.starts[:-1])

    def sha256(self) -> str:
        return hashlib.sha256(
            self.starts.astype("<i8").tobytes() + self.nodes.astype("<i4").tobytes()
        ).hexdigest()


def victim_set(graph: Graph, members: Iterable[Hashable], place: str) -> list[int]:
    """One victim set as node numbers. `place` says where the user wrote it, for the error."""
    numbers = [graph.number(node, place) for node in members]
    if len(numbers) < 2:
        raise InputError(f"{place}: a victim set needs at least two nodes, and this one has {len(numbers)}.")
    if len(set(numbers)) < len(numbers):
        repeated = next(low for low, high in pairwise(sorted(numbers)) if low == high)
        raise InputError(f"{place}: node {quoted(graph.names[repeated])} is in the set twice.")
    return numbers
