"""Asks a CPU for what a loop will read a little later, so that its cache misses overlap.

Nothing here changes a result. A GPU waits for memory by running other warps, and leaves all of it out.
"""

from typing import Any

from numpy import uint32, uint64

from gpucert.core.arrays import Int32
from gpucert.detectors.louvain import processor
from gpucert.detectors.louvain.model import Csr, Words
from gpucert.detectors.louvain.weights import has_weights
from gpucert.detectors.louvain.workspace import Level, Overlay, Partition, Scratch, as_lists
from gpucert.jit import inlined, one_lane, wide

_STEPS = 16  # passes of a loop that last about as long as a miss
_CACHED = 2**14  # with fewer nodes, the arrays stay in a core's own cache


@one_lane
def prefetch(array: Words, index: Any) -> None:
    processor.prefetch(array, wide(index))


@one_lane
def is_worthwhile(nodes: int, index: int, length: int) -> bool:
    """Whether a loop up to `index`, in an array of this length, should look ahead."""
    return (nodes > _CACHED) & (index + 2 * _STEPS < length)


@inlined
def for_lookup(keys: Words, index: int, values: Words) -> None:
    """For a loop that reads ``values[keys[index]]``."""
    prefetch(values, keys[uint64(index + 2 * _STEPS)])


@inlined
def for_later_lists(lists: Csr, end: int) -> None:
    """Lists lie in visiting order, but so many other arrays are read that the processor loses track."""
    prefetch(lists.targets, end + 16 * _STEPS)
    if has_weights(lists.weights):
        prefetch(lists.weights, end + 8 * _STEPS)
        prefetch(lists.weights, end + 8 * _STEPS + 8)


@inlined
def for_links(lists: Csr, entry: int, partition: Partition, scratch: Scratch, tells: bool) -> None:
    """For a loop that adds up a list's links by community, and for the rest of that visit."""
    later = uint32(lists.targets[uint64(entry + 2 * _STEPS)])
    label = uint32(partition.community[uint32(lists.targets[uint64(entry + _STEPS)])])
    prefetch(partition.community, later)
    prefetch(scratch.links, label)
    prefetch(partition.totals, label)
    if tells:
        prefetch(scratch.queue, later)


@inlined
def _for_list(lists: Csr, node: int) -> None:
    begin = lists.starts[uint32(node)]
    for line in range(3):
        prefetch(lists.targets, begin + 16 * line)
        if has_weights(lists.weights):
            prefetch(lists.weights, begin + 8 * line)


@inlined
def for_queue(level: Level, overlay: Overlay, community: Int32, queue: Words, node: int) -> None:
    """For the two visits after this node's. Nodes that were woken lie anywhere, unlike those of a sweep."""
    sooner = queue[uint32(node)] - 2
    if sooner >= 0 and sooner != node + 1:
        _for_list(level.graph if len(level.graph.targets) > 0 else as_lists(overlay), sooner)
        later = queue[uint32(sooner)] - 2
        prefetch(queue, later)
        prefetch(community, later)
        prefetch(level.graph.starts, later)
        prefetch(level.volumes, later)
        prefetch(overlay.degrees, later)
        prefetch(overlay.begins, later)
        if has_weights(queue):
            prefetch(overlay.volumes, later)


@inlined
def for_member(community: Int32, node: int, number: Words, cursors: Int32) -> None:
    """For a loop that advances ``cursors[number[community[node]] + 1]``."""
    for_lookup(community, node, number)
    prefetch(cursors, number[uint32(community[uint64(node + _STEPS)])] + 1)


@inlined
def for_entry(nodes: Words, index: int, overlay: Overlay) -> None:
    """For a loop that puts an entry before the list of ``nodes[index]``."""
    for_lookup(nodes, index, overlay.begins)
    entry = overlay.begins[uint32(nodes[uint64(index + _STEPS)])] - 1
    prefetch(overlay.targets, entry)
    if has_weights(overlay.weights):
        prefetch(overlay.weights, entry)
        for_lookup(nodes, index, overlay.volumes)


@inlined
def for_lists(nodes: Words, index: int, lists: Csr, community: Int32) -> None:
    """For a loop that reads the communities of the neighbours of ``nodes[index]``. Most have only a few."""
    starts, targets, weights = lists
    for_lookup(nodes, index, starts)
    later, sooner = starts[uint32(nodes[uint64(index + _STEPS)])], starts[uint32(nodes[uint64(index + 4)])]
    prefetch(targets, later)
    if len(weights) > 0:
        prefetch(weights, later)
    if sooner + 4 <= len(targets):
        prefetch(community, targets[uint64(sooner)])
        prefetch(community, targets[uint64(sooner + 1)])
        prefetch(community, targets[uint64(sooner + 2)])
        prefetch(community, targets[uint64(sooner + 3)])
