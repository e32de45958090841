"""A search for what a few hijacked accounts can do to the plain detector's verdict on one victim set."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gpucert.backends.engine import Engine
from gpucert.core.arrays import Int32, Int64
from gpucert.core.threat import Threat
from gpucert.detectors.communities import Communities
from gpucert.methods.method import Method
from gpucert.studies.search import Search

MOST_FLIPS = 32  # the accounts may make any number, but the search has to end


def account_search(
    method: Method, engine: Engine, members: list[int], accounts: int, *, split: bool
) -> Search:
    """A search over the pairs of the outsiders that have most links to the set, and then most in all."""
    edges, count = method.graph.edges, method.graph.node_count
    to_the_set = np.bincount(edges[:, ::-1][np.isin(edges, members)], minlength=count)
    ranked = np.lexsort((-np.bincount(edges.ravel(), minlength=count), -to_the_set))
    hijacked = np.sort(ranked[~np.isin(ranked, members)][:accounts]).astype(np.int32)
    narrowed = replace(method, threat=Threat("touching", count, hijacked))
    widened: Any = _Widened(engine, narrowed, method.threat)
    return Search(narrowed, widened, members, split=split)


@dataclass(frozen=True)
class _Widened:
    """Puts the narrow threat's states to the engine of the wide one, which is the detector under attack."""

    engine: Engine
    narrowed: Method
    wide: Threat

    def cluster(self, state: Int64) -> Communities:
        fixed = self.narrowed.split.fixed
        edges: Int32 = np.concatenate([fixed.edges, fixed.pairs.ends(state)])
        return self.engine.cluster(np.sort(self.wide.index_of(edges)))
