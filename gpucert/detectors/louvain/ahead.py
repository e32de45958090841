"""Asks a CPU for what a loop will read a little later, so that its cache misses overlap.

Nothing here changes a result. A GPU waits for memory by running other warps, and leaves all of it out.
"""

from numpy import uint32

from gpucert.detectors.louvain import processor
from gpucert.detectors.louvain.model import Csr, Words
from gpucert.detectors.louvain.workspace import Overlay
from gpucert.jit import inlined, one_lane, wide

_STEPS = 16  # passes of a loop that last about as long as a miss
_CACHED = 2**15  # with fewer nodes, the arrays stay in a core's own cache


@one_lane
def prefetch(array: Words, index: int) -> None:
    processor.prefetch(array, wide(index))


@one_lane
def is_worthwhile(nodes: int, index: int, length: int) -> bool:
    """Whether a loop up to `index`, in an array of this length, should call the functions below."""
    return (nodes > _CACHED) & (index + 2 * _STEPS < length)


@inlined
def for_lookup(keys: Words, index: int, values: Words) -> None:
    """For a loop that reads ``values[keys[index]]``."""
    prefetch(values, keys[uint32(index + 2 * _STEPS)])


@inlined
def for_two_lookups(keys: Words, index: int, middle: Words, values: Words, more: Words) -> None:
    """For a loop that reads `values` and `more` at ``middle[keys[index]]``."""
    for_lookup(keys, index, middle)
    found = middle[uint32(keys[uint32(index + _STEPS)])]
    prefetch(values, found)
    if len(more) > 0:
        prefetch(more, found)


@inlined
def for_lists(nodes: Words, index: int, graph: Csr, overlay: Overlay) -> None:
    """For a loop that reads the neighbours of ``nodes[index]``."""
    later, next_up = nodes[uint32(index + _STEPS)], uint32(nodes[uint32(index + _STEPS // 2)])
    prefetch(graph.starts, later)
    prefetch(overlay.begins, later)
    prefetch(overlay.degrees, later)
    prefetch(graph.targets, graph.starts[next_up])
    prefetch(overlay.targets, overlay.begins[next_up])
