"""Louvain's first phase: move single nodes for as long as that raises modularity.

Hot loops index with unsigned numbers, which spares Numba's test for a negative index, and select
with conditional expressions, because the branches would be mispredicted half of the time.
"""

import numpy as np
from numpy import uint32

from gpucert.core.arrays import Int32
from gpucert.detectors.louvain.model import Csr, Objective
from gpucert.detectors.louvain.workspace import Level, Overlay, Partition, Scratch
from gpucert.jit import inlined, step, wide

# The queue is a linked list in one array. A queued node's entry is its successor + 2, which makes it
# LAST at the tail. An idle node's entry is minus its lead: the edge weight that its community can
# lose to the runner-up before the node is worth another visit.
LAST = 1

_HUGE, _BLOCK = 500_000, 64  # in nodes; on real graphs below that size, blocks gained nothing


@inlined
def disturb(queue: Int32, tail: int, node: int, loss: int) -> int:
    """Take `loss` off an idle node's lead, and queue it when none is left. Returns the new tail."""
    entry = queue[uint32(node)]
    wakes = (entry <= 0) & (entry + loss > 0)
    queue[uint32(node)] = min(entry + loss, LAST) if entry <= 0 else entry
    queue[uint32(tail)] = node + 2 if wakes else LAST
    return node if wakes else tail


@inlined
def gather(graph: Csr, overlay: Overlay, community: Int32, node: int, scratch: Scratch, count: int) -> int:
    """Add a node's edge weights to `links`, by community. Returns how many `touched` now lists."""
    links, touched = scratch.links, scratch.touched
    at, weighted = uint32(node), len(graph.weights) > 0
    for entry in range(uint32(graph.starts[at]), uint32(graph.starts[at + 1])):
        label = uint32(community[uint32(graph.targets[entry])])
        touched[uint32(count)] = label  # overwritten by the next unless it is new
        count += links[label] == 0
        links[label] += graph.weights[entry] if weighted else 1
    if overlay.degrees[at] > 0:
        for entry in range(uint32(overlay.begins[at]), uint32(overlay.begins[at] + overlay.degrees[at])):
            label = uint32(community[uint32(overlay.targets[entry])])
            touched[uint32(count)] = label
            count += links[label] == 0
            links[label] += 1
    return count


@inlined
def _choose(
    own: int, volume: int, totals: Int32, objective: Objective, scratch: Scratch, count: int
) -> tuple[int, int]:
    """The best of the gathered communities for a node taken out of `own`, and its lead. Clears `links`."""
    links = scratch.links
    link_scale, total_scale = objective.volume * objective.denominator, volume * objective.numerator
    best, best_gain = own, links[uint32(own)] * link_scale - totals[uint32(own)] * total_scale
    links[uint32(own)] = second_gain = 0
    for position in range(uint32(count)):
        label = scratch.touched[position]
        gain = links[uint32(label)] * link_scale - totals[uint32(label)] * total_scale
        links[uint32(label)] = 0
        best = label if gain > best_gain else best
        second_gain = max(second_gain, min(gain, best_gain))
        best_gain = max(gain, best_gain)
    return best, wide(np.uint64(max(best_gain - second_gain, 0)) // np.uint64(max(link_scale, 1)))


@inlined
def _tell_neighbours(
    graph: Csr, overlay: Overlay, community: Int32, node: int, left: int, queue: Int32, tail: int
) -> int:
    """A move costs the neighbours in the community that it left twice what it costs a bystander."""
    at, weighted = uint32(node), len(graph.weights) > 0
    joined = community[at]
    for entry in range(uint32(graph.starts[at]), uint32(graph.starts[at + 1])):
        other = wide(graph.targets[entry])
        label = community[uint32(other)]
        loss = ((label != joined) + (label == left)) * (graph.weights[entry] if weighted else 1)
        tail = disturb(queue, tail, other, loss)
    if overlay.degrees[at] > 0:
        for entry in range(uint32(overlay.begins[at]), uint32(overlay.begins[at] + overlay.degrees[at])):
            other = wide(overlay.targets[entry])
            label = community[uint32(other)]
            tail = disturb(queue, tail, other, (label != joined) + (label == left))
    return tail


@step
def move_nodes(
    level: Level,
    overlay: Overlay,
    partition: Partition,
    objective: Objective,
    scratch: Scratch,
    queued: tuple[int, int],
    logged: int,
) -> int:
    """Empty the queue, whose head and tail are `queued`, moving each node to its best community.

    Gains are exact integers and only a strict gain moves a node, so this ends.

    A caller that will undo the moves passes the length of `scratch.log` as `logged`, and others -1.
    Each node is then logged on its first move, no lead is left behind, and the new length is returned.
    """
    graph, (community, totals), queue = level.graph, partition, scratch.queue
    node, tail = queued
    while node >= 0:
        own = community[uint32(node)]
        volume = level.volumes[uint32(node)] + overlay.degrees[uint32(node)]
        count = gather(graph, overlay, community, node, scratch, wide(0))
        totals[uint32(own)] -= volume
        best, lead = _choose(own, volume, totals, objective, scratch, count)
        totals[uint32(best)] += volume
        if best != own:
            community[uint32(node)] = best
            tail = _tell_neighbours(graph, overlay, community, node, own, queue, tail)
            if logged >= 0 and not scratch.logged[node]:
                scratch.logged[node] = 1
                scratch.log[logged] = node
                logged += 1
        following = queue[uint32(node)] - 2
        queue[uint32(node)] = -lead if logged < 0 else 0
        node = following
    return logged


@step
def _preload(graph: Csr, head: int, tail: int, partition: Partition, scratch: Scratch) -> None:
    """Read all that a block's visits will, in a loop without branches, so that the cache misses overlap."""
    seen = 0
    for entry in range(uint32(graph.starts[head]), uint32(graph.starts[tail + 1])):
        other = uint32(graph.targets[entry])
        label = uint32(partition.community[other])
        seen ^= scratch.queue[other] ^ scratch.links[label] ^ partition.totals[label]
    scratch.touched[0] = seen  # never used, but the compiler would drop the reads without it


@step
def move_all(
    level: Level, count: int, overlay: Overlay, partition: Partition, objective: Objective, scratch: Scratch
) -> None:
    """Visit the first `count` nodes in order, then whichever their moves disturb."""
    for node in range(count):
        scratch.queue[node] = node + 3
    # A sweep over a huge graph evicts a node's far neighbours from the cache before its next visit.
    # So there, each block settles before the next begins.
    block = _BLOCK if count > _HUGE else count
    for head in range(0, count, block):
        tail = min(head + block, count) - 1
        scratch.queue[tail] = LAST
        if block < count:
            _preload(level.graph, head, tail, partition, scratch)
        move_nodes(level, overlay, partition, objective, scratch, (head, tail), wide(-1))
