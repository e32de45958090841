"""Everything that a back end needs in order to count."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from gpucert.core.arrays import Floats, Int64
from gpucert.core.detector import Detector
from gpucert.core.noise import Noise
from gpucert.core.sets import NodeSets
from gpucert.core.threat import FixedGraph

_EDGES_AT_ONCE = 2**22  # bounds the temporary arrays


@dataclass(frozen=True)
class Noisy:
    """Sample i is the input under noise that depends on the seed and on i alone."""

    noise: Noise
    seed: int


@dataclass(frozen=True, eq=False)
class Parts:
    """Sample t, of `count`, keeps the input's attackable edges whose entry in `of_edge` is t.

    With `of_node`, only the nodes of part t are clustered. Each other node then joins a community
    of its neighbours among them.
    """

    count: int
    of_edge: NDArray[np.int16]
    of_node: NDArray[np.int16] | None = None

    @cached_property
    def largest(self) -> int:
        """The most attackable edges in one part."""
        steps = range(0, len(self.of_edge), _EDGES_AT_ONCE)
        chunks = (self.of_edge[first : first + _EDGES_AT_ONCE] for first in steps)
        return int(np.max(sum(np.bincount(chunk[chunk >= 0], minlength=self.count) for chunk in chunks)))


@dataclass(frozen=True, eq=False)
class Job:
    """A graph split by its threat, with the graphs to draw from it, the detector and the victim sets.

    A state of the attackable pairs is always the sorted indices of those that are edges.

    Attributes
    ----------
    clean, weights
        The input's state, and its edges' weights if it has any. Only a sampler may read them, never
        a detector (soundness rule 1).
    added_weight
        The weight of an edge that the input lacks.
    omit_isolated
        Whether a detector that could notice nodes without edges must not be shown them.
    """

    fixed: FixedGraph
    clean: Int64
    weights: Floats | None
    draw: Noisy | Parts
    detector: Detector
    victims: NodeSets
    added_weight: float = 1.0
    omit_isolated: bool = False

    def weights_in(self, state: Int64) -> Floats | None:
        """The weights of a state's edges; None if the graph has none."""
        if self.weights is None:
            return None
        weights, places = np.full(len(state), self.added_weight), np.searchsorted(self.clean, state)
        kept = np.flatnonzero(places < len(self.clean))
        kept = kept[self.clean[places[kept]] == state[kept]]
        weights[kept] = self.weights[places[kept]]
        return weights

    @property
    def expected_additions(self) -> float:
        if isinstance(self.draw, Parts):
            return 0
        return (self.fixed.pairs.size - len(self.clean)) * self.draw.noise.p_add

    @property
    def expected_noisy_edges(self) -> float:
        """The mean number of attackable pairs that are edges in a sample."""
        if isinstance(self.draw, Parts):
            return np.count_nonzero(self.draw.of_edge >= 0) / self.draw.count
        return self.expected_additions + len(self.clean) * (1 - self.draw.noise.p_del)
