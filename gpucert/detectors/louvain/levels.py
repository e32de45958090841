"""Louvain's second phase: contract each community to a node, and start again on that graph."""

from numpy import uint32

from gpucert.detectors.louvain.model import Objective, Words
from gpucert.detectors.louvain.moves import gather, move_all, sweep, takes_part
from gpucert.detectors.louvain.workspace import Level, Overlay, Partition, Scratch, Workspace
from gpucert.jit import inlined, step, wide


@step
def separate(level: Level, count: int, overlay: Overlay, partition: Partition) -> None:
    """Give every node a community of its own."""
    for node in range(count):
        partition.community[node] = node
        partition.totals[node] = level.volumes[node] + overlay.volumes[node]


@step
def form_communities(
    level: Level,
    count: int,
    overlay: Overlay,
    partition: Partition,
    objective: Objective,
    scratch: Scratch,
    slack: int,
) -> None:
    """Louvain's first phase, from single nodes."""
    separate(level, count, overlay, partition)
    if objective.revision > 1:
        sweep(level, count, overlay, partition, objective, scratch)
    move_all(level, count, overlay, partition, objective, scratch, slack * (objective.revision > 1))


@inlined
def write_row(into: Level, row: int, scratch: Scratch, count: int) -> None:
    """Move the gathered links into a row of the next level. Inner edges show in its volume alone."""
    end = into.graph.starts[row]
    for position in range(uint32(count)):
        label = uint32(scratch.touched[position])
        if label != row and scratch.links[label] != 0:
            into.graph.targets[uint32(end)] = label
            into.graph.weights[uint32(end)] = scratch.links[label]
            end += 1
        scratch.links[label] = 0
    into.graph.starts[row + 1] = end


@step
def contract(
    level: Level,
    count: int,
    overlay: Overlay,
    partition: Partition,
    objective: Objective,
    scratch: Scratch,
    into: Level,
) -> int:
    """Build the graph of communities, renumbered by first member. Returns how many there are.

    A node without neighbours is left out of it, and retires with a number from `count` downward.
    """
    community, totals = partition
    number, communities, retired = scratch.links, 0, count
    for node in range(count):
        if not takes_part(level.graph, overlay, node, objective):
            retired -= 1
            community[node] = retired
            continue
        label = uint32(community[node])
        if number[label] == 0:
            into.volumes[communities] = totals[label]
            communities += 1
            number[label] = communities
        community[node] = number[label] - 1
    # Chain the members of each community through two arrays that are free by now.
    first, following = totals, scratch.queue
    for node in range(count):
        number[node] = first[node] = 0
    for node in range(count - 1, -1, -1):
        following[node] = first[uint32(community[node])]
        first[uint32(community[node])] = node + 1
    into.graph.starts[0] = 0
    for row in range(communities):
        linked, member = wide(0), first[row] - 1
        while member >= 0:
            linked = gather(level.graph, overlay, community, member, scratch, linked)
            member = following[uint32(member)] - 1
        write_row(into, row, scratch, linked)
    return communities


@step
def unmerge(final: Words, labels: int) -> None:
    for label in range(labels):
        final[label] = label


@step
def follow(final: Words, labels: int, community: Words, count: int) -> None:
    """Carry `final` through the contraction of a level of `count` nodes. Retired numbers lie beyond those."""
    for label in range(labels):
        if final[label] < count:
            final[label] = community[uint32(final[label])]


@step
def climb(space: Workspace, count: int, objective: Objective) -> None:
    """Run the upper levels on `space.level` until nothing merges. `space.final` must come in unmerged."""
    level, next_level, labels = space.level, space.next_level, count
    while count > 1:
        form_communities(level, count, space.overlay, space.coarse, objective, space.scratch, wide(0))
        communities = contract(
            level, count, space.overlay, space.coarse, objective, space.scratch, next_level
        )
        if communities == count:
            break
        follow(space.final, labels, space.coarse.community, count)
        level, next_level, count = next_level, level, wide(communities)
