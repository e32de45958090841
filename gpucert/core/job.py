"""Everything that a back end needs in order to count."""

from dataclasses import dataclass

import numpy as np

from gpucert.core.arrays import Floats, Int64
from gpucert.core.detector import Detector
from gpucert.core.draws import Draw
from gpucert.core.sets import NodeSets
from gpucert.core.threat import FixedGraph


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
    labels_everyone
        Whether every node outside a sample joins a community, and not only the victims.
    """

    fixed: FixedGraph
    clean: Int64
    weights: Floats | None
    draw: Draw
    detector: Detector
    victims: NodeSets
    added_weight: float = 1.0
    omit_isolated: bool = False
    labels_everyone: bool = False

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
        return self.draw.mean_added(self.fixed.pairs.size - len(self.clean))

    @property
    def expected_noisy_edges(self) -> float:
        """The mean number of attackable pairs that are edges in a sample."""
        return self.expected_additions + self.draw.mean_kept(len(self.clean))

    @property
    def sample_edges(self) -> float:
        """All the edges of the largest sample, as far as memory is concerned."""
        return len(self.fixed.edges) + self.expected_additions + self.draw.most_kept(len(self.clean))
