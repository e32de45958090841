"""Which members keep a set of three or more from being together. It describes, and proves nothing."""

from collections.abc import Iterable, Sequence
from itertools import islice, pairwise

import numpy as np
from scipy.sparse import csr_array

from gpucert.core.arrays import Bools
from gpucert.core.sets import NodeSets
from gpucert.detectors.communities import Communities
from gpucert.detectors.joining import best_columns, membership_of

_CLUSTERINGS = 15


def usual_strays(
    victims: NodeSets, wanted: Sequence[int], clusterings: Iterable[Communities]
) -> dict[int, list[int]]:
    """For the `wanted` sets, the members that stray in most of the first clusterings, or else most often."""
    sizes = np.diff(victims.starts)
    chosen = [at for at in wanted if sizes[at] > 2]
    if not chosen:
        return {}
    sets = NodeSets.of([victims.nodes[victims.starts[at] : victims.starts[at + 1]].tolist() for at in chosen])
    seen = [straying(sets, found) for found in islice(clusterings, _CLUSTERINGS)]
    times = np.sum(seen, axis=0)
    least = np.clip(np.maximum.reduceat(times, sets.starts[:-1]), 1, len(seen) // 2 + 1)
    return {
        at: sets.nodes[start:stop][times[start:stop] >= enough].tolist()
        for at, (start, stop), enough in zip(chosen, pairwise(sets.starts.tolist()), least, strict=True)
    }


def straying(sets: NodeSets, found: Communities) -> Bools:
    """Which members lie outside the community that holds most of their set; all, if none holds two."""
    membership, sizes = membership_of(found), np.diff(sets.starts)
    owner = np.repeat(np.arange(len(sets)), sizes)
    # The fractions add up to less than one, and give a tie to the side of the first member named.
    scores = 1 + 0.5 ** (2 + np.arange(len(owner)) - sets.starts[owner])
    held = csr_array((scores, sets.nodes, sets.starts), shape=(len(sets), membership.shape[0])) @ membership
    held.data[held.data < 2] = 0
    held.eliminate_zeros()
    core = np.full(len(sets), -1)
    rows, columns = best_columns(held)
    core[rows] = columns
    own = membership[sets.nodes].tocoo()
    strays = np.ones(len(owner), bool)
    strays[own.row[own.col == core[owner[own.row]]]] = False
    return strays
