"""Louvain's first phase: move single nodes for as long as that raises modularity.

Hot loops index with unsigned numbers, which spares Numba's test for a negative index.
"""

import numpy as np
from numpy import uint32

from gpucert.arrays import Int32
from gpucert.detectors.louvain.model import Csr, Objective
from gpucert.detectors.louvain.workspace import Level, Overlay, Partition, Scratch
from gpucert.jit import inlined, step

# The queue is a linked list. A node's entry is 0 when it is not queued, else its successor + 1, or:
LAST = -1


@inlined
def enqueue(queue: Int32, tail: int, node: int) -> int:
    """Put a node behind `tail` unless it is queued already. Returns the new tail."""
    if queue[uint32(node)] != 0:
        return tail
    queue[uint32(tail)] = node + 1
    queue[uint32(node)] = LAST
    return node


@inlined
def gather(graph: Csr, overlay: Overlay, community: Int32, node: int, scratch: Scratch, count: int) -> int:
    """Add a node's edge weights to `links`, by community. Returns how many `touched` now lists."""
    links, touched = scratch.links, scratch.touched
    weighted = len(graph.weights) > 0
    for entry in range(uint32(graph.starts[node]), uint32(graph.starts[node + 1])):
        label = uint32(community[uint32(graph.targets[entry])])
        touched[uint32(count)] = label  # kept only if it is new; a branch here would be mispredicted
        count += links[label] == 0
        links[label] += graph.weights[entry] if weighted else 1
    if overlay.degrees[node] > 0:
        for entry in range(uint32(overlay.begins[node]), uint32(overlay.begins[node] + overlay.degrees[node])):
            label = uint32(community[uint32(overlay.targets[entry])])
            touched[uint32(count)] = label
            count += links[label] == 0
            links[label] += 1
    return count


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

    A move queues the neighbours that it leaves outside. Gains are exact integers and only a strict
    gain moves a node, so this ends. Unless `logged` is negative, it is the length of `scratch.log`,
    to which each node is added on its first move; the new length is returned.
    """
    graph, (community, totals) = level.graph, partition
    queue, links, touched = scratch.queue, scratch.links, scratch.touched
    link_scale = objective.volume * objective.denominator
    node, tail = queued
    while node >= 0:
        own = community[uint32(node)]
        volume = level.volumes[uint32(node)] + overlay.degrees[uint32(node)]
        count = gather(graph, overlay, community, uint32(node), scratch, 0)
        totals[uint32(own)] -= volume
        total_scale = volume * objective.numerator
        best, best_gain = own, links[uint32(own)] * link_scale - totals[uint32(own)] * total_scale
        for position in range(uint32(count)):
            label = touched[position]
            gain = links[uint32(label)] * link_scale - totals[uint32(label)] * total_scale
            links[uint32(label)] = 0
            best = label if gain > best_gain else best
            best_gain = max(gain, best_gain)
        totals[uint32(best)] += volume
        if best != own:
            community[uint32(node)] = best
            for entry in range(uint32(graph.starts[node]), uint32(graph.starts[node + 1])):
                if community[uint32(graph.targets[entry])] != best:
                    tail = enqueue(queue, tail, np.int64(graph.targets[entry]))
            for entry in range(overlay.begins[node], overlay.begins[node] + overlay.degrees[node]):
                if community[uint32(overlay.targets[entry])] != best:
                    tail = enqueue(queue, tail, np.int64(overlay.targets[entry]))
            if logged >= 0 and not scratch.logged[node]:
                scratch.logged[node] = 1
                scratch.log[logged] = node
                logged += 1
        following = queue[uint32(node)] - 1
        queue[uint32(node)] = 0
        node = following
    return logged


@step
def move_all(
    level: Level, count: int, overlay: Overlay, partition: Partition, objective: Objective, scratch: Scratch
) -> None:
    """Visit the first `count` nodes in order, then whichever their moves disturb."""
    for node in range(count):
        scratch.queue[node] = node + 2
    scratch.queue[count - 1] = LAST
    move_nodes(level, overlay, partition, objective, scratch, (np.int64(0), count - 1), np.int64(-1))
