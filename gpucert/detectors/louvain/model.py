"""What every sample shares and none writes."""

from typing import NamedTuple

from gpucert.core.arrays import Int32
from gpucert.core.threat import PairIndex


class Csr(NamedTuple):
    """Adjacency lists with both directions of each edge and no loops. No weights means all ones."""

    starts: Int32
    targets: Int32
    weights: Int32


class Objective(NamedTuple):
    """Modularity's constants: twice the total edge weight, and the resolution as a fraction."""

    volume: int
    numerator: int
    denominator: int


class Start(NamedTuple):
    """The partition of the fixed graph that warm-louvain starts from; empty for louvain.

    Community numbers come in three runs: those that a sample can change, which are the nodes of
    `graph`; a spare one for each node that noise can touch; then the components that it cannot reach.
    """

    community: Int32
    totals: Int32
    graph: Csr
    spare: int


class Model(NamedTuple):
    """The fixed graph in visiting order. A node's volume counts the leaves folded into it."""

    graph: Csr
    volumes: Int32
    pairs: PairIndex
    objective: Objective
    start: Start

    @property
    def is_warm(self) -> bool:
        return len(self.start.community) > 0
