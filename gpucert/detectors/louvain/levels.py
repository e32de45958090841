"""Louvain's second phase: contract each community to a node, and start again on that graph."""

from numpy import uint32

from gpucert.detectors.louvain.lanes import add, advance, anyone, put, put_if, share, swap, sync, take, turns
from gpucert.detectors.louvain.model import Csr, Objective, Words
from gpucert.detectors.louvain.moves import gather, move_all, sweep, takes_part
from gpucert.detectors.louvain.workspace import Level, Overlay, Partition, Scratch, Workspace
from gpucert.jit import inlined, step, wide

NO_ROOM = -1


@step
def separate(level: Level, count: int, overlay: Overlay, partition: Partition) -> None:
    """Give every node a community of its own."""
    for node in share(0, count):
        partition.community[node] = node
        partition.totals[node] = level.volumes[node] + overlay.volumes[node]
    sync()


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
def append_link(graph: Csr, end: int, label: int, weight: int, wanted: bool) -> int:
    """Write a link after the `end` that a graph has, if it is `wanted`. Returns the new end."""
    entry, end = advance(end, wanted)
    if wanted:
        graph.targets[uint32(entry)] = label
        graph.weights[uint32(entry)] = weight
    return end


@inlined
def write_row(into: Level, row: int, end: int, scratch: Scratch, count: int) -> bool:
    """Finish a row of the next level from `end` on, if there is room for all `count` gathered links.

    Inner edges show in the row's volume alone.
    """
    if end + count > len(into.graph.targets):
        return False
    for turn in turns(0, count):
        position, live = take(turn, 0, count)
        label = scratch.touched[position]
        weight = scratch.links[uint32(label)]
        end = append_link(into.graph, end, label, weight, live & (label != row) & (weight != 0))
        put(scratch.links, label, 0)
    put(into.graph.starts, row + 1, end)
    return True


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
    """Build the graph of communities, renumbered by first member. Returns how many there are, or NO_ROOM.

    A node without neighbours is left out of it, and retires with a number from `count` downward.
    """
    community, totals = partition
    members, number = scratch.links, totals  # a community's number takes the place of its total
    communities = retired = wide(0)
    for turn in turns(0, count):
        node, live = take(turn, 0, count)
        label, stays = community[node], live & takes_part(level.graph, overlay, node, objective)
        retiring, retired = advance(retired, live & (not stays))
        if anyone(stays):
            new = stays & (add(members, label, stays) == 0)
            row, communities = advance(communities, new)
            if new:
                into.volumes[row] = totals[uint32(label)]
                number[uint32(label)] = row
            sync()
        renamed = number[uint32(label)] if stays else count - 1 - retiring
        put_if(community, node, renamed, live, renamed)
    # Chain the members of each community through two arrays that are free by now.
    first, following = totals, scratch.queue
    for node in share(0, count):
        members[node] = first[node] = 0
    put(into.graph.starts, 0, 0)
    for turn in turns(0, count):
        position, live = take(turn, 0, count)
        member = count - 1 - wide(position)
        after = swap(first, community[uint32(member)], member + 1, live)
        put_if(following, member, after, live, after)
    for row in range(communities):
        linked, member = wide(0), first[row] - 1
        while member >= 0:
            linked = gather(level.graph, overlay, community, member, scratch, linked)
            member = following[uint32(member)] - 1
        if not write_row(into, row, wide(into.graph.starts[row]), scratch, linked):
            return NO_ROOM
    return communities


@step
def unmerge(final: Words, labels: int) -> None:
    for label in share(0, labels):
        final[label] = label
    sync()


@step
def follow(final: Words, labels: int, community: Words, count: int) -> None:
    """Carry `final` through the contraction of a level of `count` nodes. Retired numbers lie beyond those."""
    for label in share(0, labels):
        if final[label] < count:
            final[label] = community[uint32(final[label])]
    sync()


@step
def climb(space: Workspace, count: int, objective: Objective) -> bool:
    """Run the upper levels on `space.level` until nothing merges. Returns whether there was room.

    `space.final` must come in unmerged.
    """
    level, next_level, labels = space.level, space.next_level, count
    while count > 1:
        form_communities(level, count, space.overlay, space.coarse, objective, space.scratch, wide(0))
        communities = contract(
            level, count, space.overlay, space.coarse, objective, space.scratch, next_level
        )
        if communities == NO_ROOM:
            return False
        if communities == count:
            break
        follow(space.final, labels, space.coarse.community, count)
        level, next_level, count = next_level, level, wide(communities)
    return True
