"""The kinds of graph that a job can draw from its input. Each says for itself how it differs."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from functools import cached_property
from typing import ClassVar, TypeAlias

import numpy as np
from numpy.typing import NDArray

from gpucert.core.advice import advice
from gpucert.core.arrays import Bools, Int64
from gpucert.core.noise import Noise

_EDGES_AT_ONCE = 2**22  # bounds the temporary arrays
_FIRST_SPARE_SAMPLE = 2**31  # beyond twice MOST_SAMPLES, and within the stream's 32 bits


class _Draw(ABC):
    is_exact: ClassVar[bool]  # whether the proof leaves nothing to chance, so the detector must not either

    @property
    @abstractmethod
    def stage(self) -> str:
        """How a checkpoint names these draws."""

    @abstractmethod
    def mean_added(self, absent: int) -> float:
        """How many of the `absent` attackable pairs are edges in a sample, on average."""

    @abstractmethod
    def mean_kept(self, edges: int) -> float:
        """How many of the input's attackable `edges` a sample has, on average."""

    @abstractmethod
    def most_kept(self, edges: int) -> float:
        """The same for the largest sample, as far as memory is concerned."""

    @abstractmethod
    def warm_up(self, samples: int) -> range:
        """Samples on which an engine can compile its kernels, before it is timed."""

    @property
    @abstractmethod
    def first_timed(self) -> int:
        """Where the samples begin that a trial may time."""

    @abstractmethod
    def too_large(self, size: str) -> str:
        """The error for samples that have this `size`."""


@dataclass(frozen=True)
class Noisy(_Draw):
    """Sample i is the input under noise that depends on the seed and on i alone."""

    is_exact = False

    noise: Noise
    seed: int

    @property
    def stage(self) -> str:
        return f"{self.noise.p_add!r} {self.noise.p_del!r}"

    def mean_added(self, absent: int) -> float:
        return absent * self.noise.p_add

    def mean_kept(self, edges: int) -> float:
        return edges * (1 - self.noise.p_del)

    def most_kept(self, edges: int) -> float:
        return self.mean_kept(edges)

    def warm_up(self, samples: int) -> range:
        return range(samples)

    @property
    def first_timed(self) -> int:
        """No run counts these, so a choice made from the times biases no count (soundness rule 7)."""
        return _FIRST_SPARE_SAMPLE

    def too_large(self, size: str) -> str:
        return (
            f"under this threat and noise, each noisy graph has about {size}. "
            f"Narrow the threat, or set {advice(p_add=0)}."
        )


@dataclass(frozen=True, eq=False)
class Subgraphs(_Draw):
    """`count` samples, each of which keeps some of the input's attackable edges and adds none.

    `of_edge` sorts those edges into classes, and a sample keeps or drops a class whole. With `of_node`,
    only the nodes `inside` a sample are clustered, and each other node then joins a community of its
    neighbours among them. The sample after the last keeps no attackable edge.
    """

    is_exact = True
    are_alike: ClassVar[bool]  # whether any two samples share much of the input

    count: int
    of_edge: NDArray[np.int16]
    of_node: NDArray[np.int16] | None = None

    @abstractmethod
    def kept(self, sample: int) -> Bools:
        """Whether the sample keeps each class of edges. The last entry is also that of the class -1."""

    @abstractmethod
    def inside(self, sample: int) -> Bools:
        """Whether the sample clusters each node. Only for a draw with `of_node`."""

    @cached_property
    def sizes(self) -> Int64:
        """How many attackable edges each sample keeps, the one after the last included."""
        classes = len(self.kept(0))
        edges = np.zeros(classes, np.int64)
        for first in range(0, len(self.of_edge), _EDGES_AT_ONCE):
            edges += np.bincount(self.of_edge[first : first + _EDGES_AT_ONCE] % classes, minlength=classes)
        return np.array([edges[self.kept(sample)].sum() for sample in range(self.count + 1)])

    def mean_added(self, absent: int) -> float:
        return 0

    def mean_kept(self, edges: int) -> float:
        return float(self.sizes.sum()) / self.count

    def most_kept(self, edges: int) -> int:
        """Samples differ in size, as one group of accounts may hold all the hubs."""
        return int(self.sizes.max())

    def warm_up(self, samples: int) -> range:
        return range(self.count, self.count + 1)

    @property
    def first_timed(self) -> int:
        """Nothing is left to chance, so the run's own samples will do."""
        return 0

    def too_large(self, size: str) -> str:
        return f"the largest graph to cluster has {size}."


@dataclass(frozen=True, eq=False)
class Parts(Subgraphs):
    """Sample t keeps the edges, and the nodes, of part t. An edge of part -1 is in no sample."""

    are_alike = False

    @property
    def stage(self) -> str:
        return "parts"

    def kept(self, sample: int) -> Bools:
        return np.append(np.arange(self.count) == sample, False)

    def inside(self, sample: int) -> Bools:
        return np.asarray(self.of_node == sample)


@dataclass(frozen=True, eq=False)
class Views(Subgraphs):
    """Sample t lacks whatever has a point p for which ``leaves_out[t, p]`` is true.

    An edge's class is its point. With `of_node`, the nodes have the points, and an edge's class is
    `count` times that of one end plus that of the other.
    """

    are_alike = True

    leaves_out: Bools = field(kw_only=True)

    @property
    def stage(self) -> str:
        return "views"

    def kept(self, sample: int) -> Bools:
        points = self._points(sample)
        return points if self.of_node is None else np.outer(points, points).ravel()

    def inside(self, sample: int) -> Bools:
        return self._points(sample)[self.of_node]

    def _points(self, sample: int) -> Bools:
        return ~self.leaves_out[sample] if sample < self.count else np.zeros(self.count, bool)


Draw: TypeAlias = Noisy | Subgraphs
