"""Builds the graph that has a node for each community."""

from numpy import uint32

from gpucert.core.arrays import Int32
from gpucert.detectors.louvain import ahead
from gpucert.detectors.louvain.lanes import add, advance, put, put_if, sync, take, turns
from gpucert.detectors.louvain.model import Csr, Objective, Words
from gpucert.detectors.louvain.moves import link, takes_part
from gpucert.detectors.louvain.weights import has_weights
from gpucert.detectors.louvain.workspace import Level, Overlay, Partition, Scratch, as_lists
from gpucert.jit import inlined, step, wide

NO_ROOM = -1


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
def renumber(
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
    A node without neighbours is left out, and retires with a number from `count` downward.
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
            ahead.for_member(community, node, number, cursors)
        stays, row = takes_part(level.graph, overlay, node, objective), number[uint32(community[node])]
        position = add(cursors, (row + 1) * stays, live)
        if live:
            scratch.queue[uint32(position)] = node
            community[node] = row if stays else count - 1 - (position - staying)
    put(cursors, 0, 0)
    return communities


@inlined
def _append_outer(
    lists: Csr,
    span: tuple[int, int],
    weighted: bool,
    community: Int32,
    links: Words,
    row: int,
    into: Csr,
    end: int,
) -> int:
    """Copy the edges of a list that leave the community `row`. Returns the new end."""
    first, last = span
    for turn in turns(first, last):
        entry, live = take(turn, first, last)
        label = community[uint32(lists.targets[entry])]
        leaves = live & (label != row)
        ahead.prefetch(links, label)
        position, end = advance(end, leaves)
        put_if(into.targets, position, label, leaves, label)
        if weighted:
            put_if(into.weights, position, lists.weights[entry], leaves, lists.weights[entry])
    return end


@step
def connect(
    level: Level, overlay: Overlay, community: Int32, communities: int, scratch: Scratch, into: Level
) -> bool:
    """Write the links between the communities that `renumber` has sorted. Returns whether there was room.

    Most edges are inner ones. Dropping those first is quicker than adding them up, each after the last.
    """
    graph, laid_over, members, count = level.graph, as_lists(overlay), scratch.queue, len(level.volumes)
    weighted = has_weights(graph.weights) or len(graph.weights) > 0
    position = wide(0)
    for row in range(communities):
        begin = end = wide(into.graph.starts[row])
        last_member = into.graph.starts[row + 1]
        while position < last_member:
            if ahead.is_worthwhile(count, position, count):
                ahead.for_lookup(members, position, overlay.degrees)
                ahead.for_lists(members, position, graph if len(graph.targets) > 0 else laid_over, community)
            at, position = uint32(members[uint32(position)]), position + 1
            span, degree = (wide(graph.starts[at]), wide(graph.starts[at + 1])), overlay.degrees[at]
            if end + span[1] - span[0] + degree > len(into.graph.weights):
                sync()  # the caller goes on to detach the overlay
                return False
            if weighted:  # so that each loop is compiled without this test
                end = _append_outer(graph, span, bool(1), community, scratch.links, row, into.graph, end)
            else:
                end = _append_outer(graph, span, bool(0), community, scratch.links, row, into.graph, end)
            if degree > 0:
                span = wide(overlay.begins[at]), wide(overlay.begins[at]) + degree
                end = _append_outer(
                    laid_over,
                    span,
                    has_weights(graph.weights),
                    community,
                    scratch.links,
                    row,
                    into.graph,
                    end,
                )
        linked = wide(0)
        for turn in turns(begin, end):
            entry, live = take(turn, begin, end)
            weight = into.graph.weights[entry] if weighted else 1
            linked = link(scratch, linked, into.graph.targets[entry], weight, live)
        write_row(into, row, begin, scratch, linked)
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
    """Build the graph of communities. Returns how many there are, or NO_ROOM."""
    communities = renumber(level, count, overlay, partition, objective, scratch, into)
    return (
        communities if connect(level, overlay, partition.community, communities, scratch, into) else NO_ROOM
    )
