"""Everything that a back end needs in order to count."""

from dataclasses import dataclass

from gpucert.core.arrays import Int64
from gpucert.core.detector import Detector
from gpucert.core.noise import Noise
from gpucert.core.sets import NodeSets
from gpucert.core.threat import FixedGraph


@dataclass(frozen=True, eq=False)
class Job:
    """A graph split by its threat, with the noise, the detector and the victim sets.

    A state of the attackable pairs is always the sorted indices of those that are edges. `clean` is
    the input's state: only the sampler may read it, never a detector (soundness rule 1).
    """

    fixed: FixedGraph
    clean: Int64
    noise: Noise
    seed: int
    detector: Detector
    victims: NodeSets

    @property
    def expected_additions(self) -> float:
        return (self.fixed.pairs.size - len(self.clean)) * self.noise.p_add

    @property
    def expected_noisy_edges(self) -> float:
        """The mean number of attackable pairs that are edges in a sample."""
        return self.expected_additions + len(self.clean) * (1 - self.noise.p_del)
