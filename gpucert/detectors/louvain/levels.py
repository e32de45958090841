"""Louvain's second phase: contract each community to a node, and start again on that graph."""

from numpy import uint32

from gpucert.core.arrays import Int32
from gpucert.detectors.louvain import ahead
from gpucert.detectors.louvain.lanes import add, advance, put, put_if, share, sync, take, turns
from gpucert.detectors.louvain.model import Csr, Objective
from gpucert.detectors.louvain.moves import link, move_all, sweep, takes_part
from gpucert.detectors.louvain.weights import has_weights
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
    if end + count > len(into.graph.weights):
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
def _renumber(
    level: Level,
    count: int,
    overlay: Overlay,
    partition: Partition,
    objective: Objective,
    scratch: Scratch,
    into: Level,
) -> int:
    """Number the communities by first member, and sort the nodes by them into `scratch.queue`.

    Returns how many there are. `into` gets their volumes, and in `starts` where each one's members end.
    """
    (community, totals), sizes, cursors = partition, scratch.links, into.graph.starts
    communities = staying = wide(0)
    for turn in turns(0, count):
        node, live = take(turn, 0, count)
        if ahead.is_worthwhile(count, node, count):
            ahead.for_lookup(community, node, sizes)
        stays = live & takes_part(level.graph, overlay, node, objective)
        communities = link(scratch, communities, community[node], 1, stays)
    number = totals  # a community's number takes the place of its total
    for turn in turns(0, communities):
        row, live = take(turn, 0, communities)
        label = uint32(scratch.touched[row])
        begin, staying = advance(staying, sizes[label] if live else 0)
        volume = totals[label]
        sync()
        if live:
            into.volumes[row], cursors[row + 1] = volume, begin
            number[label], sizes[label] = row, 0
    put(cursors, 0, staying)  # those that retire come last
    for turn in turns(0, count):
        node, live = take(turn, 0, count)
        if ahead.is_worthwhile(count, node, count):
            ahead.for_lookup(community, node, number)
        stays, row = takes_part(level.graph, overlay, node, objective), number[uint32(community[node])]
        position = add(cursors, (row + 1) * stays, live)
        if live:
            scratch.queue[uint32(position)] = node
            community[node] = row if stays else count - 1 - (position - staying)
    put(cursors, 0, 0)
    return communities


@inlined
def _append_outer(
    lists: Csr, first: int, last: int, weighted: bool, community: Int32, row: int, into: Csr, end: int
) -> int:
    """Copy the edges of a list that leave the community `row`. Returns the new end."""
    for turn in turns(first, last):
        entry, live = take(turn, first, last)
        label, weight = community[uint32(lists.targets[entry])], lists.weights[entry] if weighted else 1
        leaves = live & (label != row)
        position, end = advance(end, leaves)
        put_if(into.targets, position, label, leaves, label)
        put_if(into.weights, position, weight, leaves, weight)
    return end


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
    communities = _renumber(level, count, overlay, partition, objective, scratch, into)
    graph, community, members, weighted = (
        level.graph,
        partition.community,
        scratch.queue,
        has_weights(into.volumes),
    )
    laid_over = Csr(overlay.begins, overlay.targets, overlay.weights)
    position = wide(0)
    for row in range(communities):
        begin = end = wide(into.graph.starts[row])
        last_member = into.graph.starts[row + 1]
        while position < last_member:
            if ahead.is_worthwhile(count, position, count):
                ahead.for_lists(members, position, graph, overlay)
            at, position = uint32(members[uint32(position)]), position + 1
            first, last, degree = wide(graph.starts[at]), wide(graph.starts[at + 1]), overlay.degrees[at]
            if end + last - first + degree > len(into.graph.weights):
                sync()  # the caller goes on to detach the overlay
                return NO_ROOM
            if not weighted and len(graph.weights) == 0:
                end = _append_outer(graph, first, last, bool(0), community, row, into.graph, end)
            else:
                end = _append_outer(graph, first, last, bool(1), community, row, into.graph, end)
            if degree > 0:
                first = wide(overlay.begins[at])
                end = _append_outer(
                    laid_over, first, first + degree, weighted, community, row, into.graph, end
                )
        linked = wide(0)
        for turn in turns(begin, end):
            entry, live = take(turn, begin, end)
            linked = link(scratch, linked, into.graph.targets[entry], into.graph.weights[entry], live)
        write_row(into, row, begin, scratch, linked)
    return communities


@step
def unmerge(final: Int32, labels: int) -> None:
    for label in share(0, labels):
        final[label] = label
    sync()


@step
def follow(final: Int32, labels: int, community: Int32, count: int) -> None:
    """Carry `final` through the contraction of a level of `count` nodes. Retired numbers lie beyond those."""
    for label in share(0, labels):
        if final[label] < count:
            final[label] = community[uint32(final[label])]
    sync()


@inlined
def trimmed(level: Level, count: int) -> Level:
    """A level of `count` nodes, without what earlier ones left in its arrays."""
    starts, targets, weights = level.graph
    return Level(Csr(starts, targets[: starts[count]], weights), level.volumes[:count])


@step
def climb(space: Workspace, count: int, objective: Objective) -> bool:
    """Run the upper levels on `space.level` until nothing merges. Returns whether there was room.

    `space.final` must come in unmerged.
    """
    level, next_level, labels = space.level, space.next_level, count
    while count > 1:
        exact, partition = (
            trimmed(level, count),
            Partition(space.coarse.community[:count], space.coarse.totals),
        )
        form_communities(exact, count, space.overlay, partition, objective, space.scratch, wide(0))
        communities = contract(exact, count, space.overlay, partition, objective, space.scratch, next_level)
        if communities == NO_ROOM:
            return False
        if communities == count:
            break
        follow(space.final, labels, space.coarse.community, count)
        level, next_level, count = next_level, level, wide(communities)
    return True
