"""The `warm-louvain` detector: repair the fixed graph's partition around a sample's edges, then undo."""

from numpy import uint32

from gpucert.core.arrays import Floats, Int32, Int64
from gpucert.detectors.louvain.levels import climb, unmerge, write_row
from gpucert.detectors.louvain.model import Model, Words
from gpucert.detectors.louvain.moves import LAST, move_nodes, tell_neighbours
from gpucert.detectors.louvain.overlay import attach, detach
from gpucert.detectors.louvain.tally import Victims, tally
from gpucert.detectors.louvain.weights import has_weights
from gpucert.detectors.louvain.workspace import Level, Workspace, carve
from gpucert.jit import inlined, kernel, step, wide


@kernel
def run_sample(
    model: Model, slab: Words, offsets: Int64, noisy: Int64, weights: Floats, victims: Victims, out: Int32
) -> None:
    """Cluster the fixed graph plus the `noisy` pairs, and `tally` the victim sets into `out`.

    The slab must hold the starting partition, and holds it again afterwards (soundness rule 3).
    """
    space = carve(slab, offsets)
    ends, objective = attach(space.overlay, model, noisy, weights)
    queued = _free_ends(model, space, ends)
    level = Level(model.graph, model.volumes)
    moved = move_nodes(level, space.overlay, space.fine, objective, space.scratch, queued, ends, wide(0))
    communities = len(model.start.graph.starts) - 1 + ends
    _update_community_graph(model, space, moved, communities)
    detach(space.overlay, ends)
    unmerge(space.final, communities)
    climb(space, communities, objective)
    tally(space, victims, out)
    _undo(model, space, moved, communities)


@step
def _free_ends(model: Model, space: Workspace, ends: int) -> tuple[int, int]:
    """Put each end of a noisy edge in a spare community. Queue the ends, then whom that disturbs."""
    if ends == 0:
        return -1, -1
    (community, totals), scratch, overlay = space.fine, space.scratch, space.overlay
    first_spare = len(model.start.graph.starts) - 1
    for slot in range(ends):
        node = overlay.nodes[slot]
        totals[community[node]] -= model.volumes[node]
        community[node] = first_spare + slot
        totals[first_spare + slot] = model.volumes[node] + overlay.volumes[node]
        scratch.logged[node] = 1
        scratch.log[slot] = node
        scratch.queue[node] = overlay.nodes[slot + 1] + 2 if slot + 1 < ends else LAST
    tail = wide(overlay.nodes[ends - 1])
    for node in overlay.nodes[:ends]:
        left = model.start.community[node]
        tail = tell_neighbours(model.graph, overlay, community, wide(node), left, scratch.queue, tail)
    return wide(overlay.nodes[0]), tail


@step
def _undo(model: Model, space: Workspace, moved: int, communities: int) -> None:
    """Only logged nodes, their neighbours and the upper levels have written to the queue."""
    start, graph, queue = model.start, model.graph, space.scratch.queue
    for node in space.scratch.log[:moved]:
        space.fine.community[node] = start.community[node]
        space.scratch.logged[node] = 0
        queue[node] = start.queue[node]
        for other in graph.targets[graph.starts[node] : graph.starts[node + 1]]:
            queue[uint32(other)] = start.queue[uint32(other)]
    for label in range(communities):
        space.fine.totals[label] = start.totals[label]
    for node in range(min(communities, len(start.queue))):
        queue[node] = start.queue[node]


@inlined
def _file(cursors: Words, changes: Words, row: int, change: int, weight: int, writing: bool) -> None:
    """A change takes one word, and a second for its weight if the graph has weights."""
    if writing:
        changes[cursors[row]] = change
        if has_weights(changes):
            changes[cursors[row] + 1] = weight
    cursors[row] += 1 + has_weights(changes)


@step
def _list_changes(model: Model, space: Workspace, moved: int, cursors: Words, writing: bool) -> None:
    """File by row the links that the community graph gains (c) and loses (~c), or just count them."""
    before, after, changes = model.start.community, space.fine.community, space.changes
    graph, overlay, weighted = model.graph, space.overlay, has_weights(changes)
    for node in space.scratch.log[:moved]:
        old, new = before[node], after[node]
        for entry in range(overlay.begins[node], overlay.begins[node] + overlay.degrees[node]):
            other, weight = overlay.targets[entry], overlay.weights[entry] if weighted else 1
            if after[other] != new:
                _file(cursors, changes, new, after[other], weight, writing)
        if old == new:
            continue
        for entry in range(graph.starts[node], graph.starts[node + 1]):
            other, weight = graph.targets[entry], graph.weights[entry] if weighted else 1
            stayed = before[other] == after[other]  # if it moved too, it files its own side of the edge
            if before[other] != old:
                _file(cursors, changes, old, ~before[other], weight, writing)
                if stayed:
                    _file(cursors, changes, before[other], ~old, weight, writing)
            if after[other] != new:
                _file(cursors, changes, new, after[other], weight, writing)
                if stayed:
                    _file(cursors, changes, after[other], new, weight, writing)


@step
def _update_community_graph(model: Model, space: Workspace, moved: int, communities: int) -> None:
    """Write the starting community graph, plus this sample's differences, to `space.level`."""
    start, links, touched = model.start.graph, space.scratch.links, space.scratch.touched
    changes, weighted = space.changes, has_weights(links)
    cursors = space.next_level.volumes  # free until the upper levels run
    for row in range(communities):
        cursors[row] = 0
    for writing in (False, True):
        _list_changes(model, space, moved, cursors, writing)
        if not writing:
            filed = 0
            for row in range(communities):
                cursors[row], filed = filed, filed + cursors[row]
    space.level.graph.starts[0] = begin = 0
    for row in range(communities):
        count = 0
        if row < len(start.starts) - 1:
            for entry in range(start.starts[row], start.starts[row + 1]):
                touched[count] = start.targets[entry]
                links[start.targets[entry]] = start.weights[entry]
                count += 1
        # Gains go first: a link that dropped to zero and rose again would be listed twice.
        for at in range(begin, cursors[row], 1 + weighted):
            if changes[at] >= 0:
                touched[count] = changes[at]
                count += links[changes[at]] == 0
                links[changes[at]] += changes[at + 1] if weighted else 1
        for at in range(begin, cursors[row], 1 + weighted):
            if changes[at] < 0:
                links[~changes[at]] -= changes[at + 1] if weighted else 1
        begin = cursors[row]
        write_row(space.level, row, space.scratch, count)
        space.level.volumes[row] = space.fine.totals[row]
