"""What a user's detector becomes, whatever form it came in."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from gpucert.detectors.communities import unwrapped
from gpucert.detectors.graphs import BUILDERS
from gpucert.detectors.seeding import generators_seeded

_SAFE_WEIGHT = 1e100  # libraries square sums of weights, which must neither overflow nor vanish


@dataclass(frozen=True, kw_only=True)
class Adapter:
    """A function of the noisy matrix.

    Attributes
    ----------
    call
        Takes the graph, in the form that `graph` names, and whether any weight differs from 1.
    subject
        All that decides its answers besides `packages`. This is what is fingerprinted.
    seed
        What the process's generators start from in each call; None leaves them alone.
    packages
        The distributions whose versions are part of the function.
    keywords
        The settings that a library gets, for the record.
    """

    call: Callable[[Any, bool], Any]
    graph: str
    subject: Any
    seed: int | None
    packages: tuple[str, ...] = ()
    keywords: Mapping[str, Any] = field(default_factory=dict)
    is_own: bool = False
    takes_weights: bool = True

    def __call__(self, adjacency: csr_array) -> Any:
        if not self.is_own:
            if not adjacency.nnz:  # which many libraries refuse
                return np.arange(adjacency.shape[0])
            if not 1 / _SAFE_WEIGHT < (heaviest := adjacency.data.max()) < _SAFE_WEIGHT:
                adjacency.data = np.maximum(adjacency.data / heaviest, 1 / _SAFE_WEIGHT)
        is_weighted, graph = bool((adjacency.data != 1).any()), BUILDERS[self.graph](adjacency)
        if self.seed is None:
            return unwrapped(self.call(graph, is_weighted))
        with generators_seeded(self.seed):
            return unwrapped(self.call(graph, is_weighted))
