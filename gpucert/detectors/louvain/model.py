"""What every sample shares and none writes."""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from gpucert.core.arrays import Int32
from gpucert.core.threat import PairIndex

# Weights, and sums of them, are int32, or int64 for a graph with weights. Numba compiles the kernels once
# for each, so a graph without weights pays nothing for them. Numbers of nodes and entries are always int32.
Words: TypeAlias = NDArray[np.signedinteger[Any]]


class Csr(NamedTuple):
    """Adjacency lists with both directions of each edge and no loops. No weights means all ones."""

    starts: Int32
    targets: Int32
    weights: Words


class Objective(NamedTuple):
    """Twice the total edge weight, the resolution as a fraction, and the revision of the search."""

    volume: int
    numerator: int
    denominator: int
    revision: int


class Scale(NamedTuple):
    """The fixed graph's unit of weight, and the bits that a sample's total may take. See `weights`."""

    unit: int
    bits: int


class Start(NamedTuple):
    """The partition of the fixed graph that warm-louvain starts from; empty for the other detectors.

    Community numbers come in three runs: those that a sample can change, which are the nodes of
    `graph`; a spare one for each node that noise can touch; then the components that it cannot reach.
    `queue` holds minus each node's lead, as an idle queue does.
    """

    community: Int32
    totals: Words
    queue: Words
    graph: Csr
    spare: int


class Model(NamedTuple):
    """The fixed graph in visiting order. A node's volume counts the leaves folded into it."""

    graph: Csr
    volumes: Words
    pairs: PairIndex
    objective: Objective
    scale: Scale
    start: Start
    refines: int  # 1 for leiden; a device takes no Python bool

    @property
    def is_warm(self) -> bool:
        return len(self.start.community) > 0

    @property
    def is_weighted(self) -> bool:
        return self.volumes.dtype == np.int64
