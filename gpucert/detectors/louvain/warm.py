"""The `warm-louvain` detector: repair the fixed graph's partition around a sample's edges, then undo."""

from numpy import uint32

from gpucert.core.arrays import Floats, Int32, Int64
from gpucert.detectors.louvain.contraction import NO_ROOM, append_link, write_row
from gpucert.detectors.louvain.lanes import add, advance, anyone, put, share, sync, take, turns
from gpucert.detectors.louvain.levels import climb, unmerge
from gpucert.detectors.louvain.model import Csr, Model, Words
from gpucert.detectors.louvain.moves import LAST, link, move_nodes, tell_neighbours
from gpucert.detectors.louvain.overlay import attach, detach
from gpucert.detectors.louvain.tally import Victims, tally
from gpucert.detectors.louvain.weights import has_weights
from gpucert.detectors.louvain.workspace import Level, Workspace, carve
from gpucert.jit import inlined, kernel, step, wide


@kernel
def run_sample(
    model: Model, slab: Words, offsets: Int64, noisy: Int64, weights: Floats, victims: Victims, out: Int32
) -> bool:
    """Cluster the fixed graph plus the `noisy` pairs, and `tally` the victim sets into `out`.

    The slab must hold the starting partition, and holds it again afterwards (soundness rule 3), unless
    the sample ran out of room: see `scratch.run_sample`.
    """
    space = carve(slab, offsets)
    ends, objective = attach(space, model, noisy, weights)
    queued = _free_ends(model, space, ends)
    level = Level(model.graph, model.volumes)
    moved = move_nodes(level, space.overlay, space.fine, objective, space.scratch, queued, ends, wide(0))
    communities = len(model.start.graph.starts) - 1 + ends
    if not _update_community_graph(model, space, moved, communities):
        return False
    detach(space.overlay, model, ends)
    unmerge(space.final, communities)
    if not climb(space, communities, objective):
        return False
    tally(space, victims, out)
    _undo(model, space, moved, communities)
    return True


@step
def _free_ends(model: Model, space: Workspace, ends: int) -> tuple[int, int]:
    """Put each end of a noisy edge in a spare community. Queue the ends, then whom that disturbs."""
    if ends == 0:
        return -1, -1
    (community, totals), scratch, overlay = space.fine, space.scratch, space.overlay
    first_spare = len(model.start.graph.starts) - 1
    for turn in turns(0, ends):
        slot, live = take(turn, 0, ends)
        node = overlay.nodes[slot]
        add(totals, model.start.community[node], -model.volumes[node] * live)
        community[node] = first_spare + slot
        totals[first_spare + slot] = model.volumes[node] + overlay.volumes[node]
        scratch.logged[node] = 1
        scratch.log[slot] = node
        scratch.queue[node] = overlay.nodes[slot + 1] + 2 if slot + 1 < ends else LAST
    sync()
    tail = wide(overlay.nodes[ends - 1])
    for node in overlay.nodes[:ends]:
        left = model.start.community[node]
        tail = tell_neighbours(model.graph, overlay, community, wide(node), left, scratch.queue, tail)
    return wide(overlay.nodes[0]), tail


@step
def _undo(model: Model, space: Workspace, moved: int, communities: int) -> None:
    """Only logged nodes, their neighbours and the upper levels have written to the queue."""
    start, graph, queue = model.start, model.graph, space.scratch.queue
    sync()
    for node in space.scratch.log[:moved]:
        space.fine.community[node] = start.community[node]
        space.scratch.logged[node] = 0
        queue[node] = start.queue[node]
        for entry in share(graph.starts[node], graph.starts[node + 1]):
            other = uint32(graph.targets[entry])
            queue[other] = start.queue[other]
    for label in share(0, communities):
        space.fine.totals[label] = start.totals[label]
    for node in share(0, min(communities, len(start.queue))):
        queue[node] = start.queue[node]


@inlined
def _file(
    cursors: Words, changes: Words, row: int, change: int, weight: int, wanted: bool, writing: bool
) -> None:
    """A change takes one word, and a second for its weight if the graph has weights."""
    if anyone(wanted):
        at = add(cursors, row if wanted else 0, wanted) << has_weights(changes)
        if writing and wanted:
            changes[at] = change
            if has_weights(changes):
                changes[at + 1] = weight


@step
def _list_changes(model: Model, space: Workspace, moved: int, cursors: Words, writing: bool) -> None:
    """File by row the links that the community graph gains (c) and loses (~c), or just count them."""
    before, after, changes = model.start.community, space.fine.community, space.changes
    graph, overlay, weighted = model.graph, space.overlay, has_weights(changes)
    for node in space.scratch.log[:moved]:
        old, new = before[node], after[node]
        end = overlay.begins[node] + overlay.degrees[node]
        for turn in turns(overlay.begins[node], end):
            entry, live = take(turn, overlay.begins[node], end)
            other, weight = overlay.targets[entry], overlay.weights[entry] if weighted else 1
            _file(cursors, changes, new, after[other], weight, live & (after[other] != new), writing)
        if old == new:
            continue
        end = graph.starts[node + 1]
        for turn in turns(graph.starts[node], end):
            entry, live = take(turn, graph.starts[node], end)
            other, weight = graph.targets[entry], graph.weights[entry] if weighted else 1
            was, now = before[other], after[other]
            lost, gained = live & (was != old), live & (now != new)
            stayed = was == now  # if it moved too, it files its own side of the edge
            _file(cursors, changes, old, ~was, weight, lost, writing)
            _file(cursors, changes, was, ~old, weight, lost & stayed, writing)
            _file(cursors, changes, new, now, weight, gained, writing)
            _file(cursors, changes, now, new, weight, gained & stayed, writing)


@inlined
def _carry_row(start: Csr, row: int, links: Words, into: Csr, end: int) -> int:
    """Append a starting row, with its differences taken out of `links`. Returns the new end, or NO_ROOM."""
    first, last = start.starts[row], start.starts[row + 1]
    if end + last - first > len(into.weights):
        return NO_ROOM
    for turn in turns(first, last):
        entry, live = take(turn, first, last)
        label = start.targets[entry]
        weight = start.weights[entry] + links[uint32(label)]
        end = append_link(into, end, label, weight, live & (weight != 0))
        put(links, label, 0)
    sync()
    return end


@step
def _update_community_graph(model: Model, space: Workspace, moved: int, communities: int) -> bool:
    """Write the starting community graph, plus this sample's differences, to `space.level`, if they fit."""
    start, links = model.start.graph, space.scratch.links
    changes, weighted = space.changes, has_weights(links)
    cursors = space.next_level.volumes  # free until the upper levels run
    for row in share(0, communities):
        cursors[row] = 0
    sync()
    for writing in (False, True):
        _list_changes(model, space, moved, cursors, writing)
        if not writing:
            filed = wide(0)
            for turn in turns(0, communities):
                row, live = take(turn, 0, communities)
                begin, filed = advance(filed, cursors[row] if live else 0)
                if live:
                    cursors[row] = begin
            sync()
            if filed << weighted > len(changes):
                return False
    put(space.level.graph.starts, 0, 0)
    begin = wide(0)
    for row in range(communities):
        count, end = wide(0), wide(cursors[row])
        # Gains go first: a link that dropped to zero and rose again would be listed twice.
        for turn in turns(begin, end):
            position, live = take(turn, begin, end)
            at = wide(position) << weighted
            gained = live & (changes[at] >= 0)
            if anyone(gained):
                count = link(
                    space.scratch, count, max(changes[at], 0), changes[at + 1] if weighted else 1, gained
                )
        for turn in turns(begin, end):
            position, live = take(turn, begin, end)
            at = wide(position) << weighted
            lost = live & (changes[at] < 0)
            if anyone(lost):
                add(links, max(~changes[at], 0), -(changes[at + 1] if weighted else 1) * lost)
        begin, filled = end, wide(space.level.graph.starts[row])
        if row < len(start.starts) - 1:
            filled = _carry_row(start, row, links, space.level.graph, filled)
        if filled == NO_ROOM or not write_row(space.level, row, filled, space.scratch, count):
            return False
        space.level.volumes[row] = space.fine.totals[row]
    return True
