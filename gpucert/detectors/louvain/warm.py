"""The `warm-louvain` detector: repair the fixed graph's partition around a sample's edges, then undo."""

from gpucert.core.arrays import Int32, Int64
from gpucert.detectors.louvain.levels import climb, write_row
from gpucert.detectors.louvain.model import Model, Objective
from gpucert.detectors.louvain.moves import LAST, disturb, move_nodes
from gpucert.detectors.louvain.overlay import attach, detach
from gpucert.detectors.louvain.tally import tally
from gpucert.detectors.louvain.workspace import Level, Workspace, carve
from gpucert.jit import inlined, kernel, step, wide


@kernel
def run_sample(
    model: Model, slab: Int32, offsets: Int64, noisy: Int64, victims: tuple[Int64, Int32], out: Int32
) -> None:
    """Cluster the fixed graph plus the `noisy` pairs, and `tally` the victim sets into `out`.

    The slab must hold the starting partition, and holds it again afterwards (soundness rule 3).
    """
    space = carve(slab, offsets)
    volume, numerator, denominator = model.objective
    objective = Objective(volume + 2 * len(noisy), numerator, denominator)
    ends = attach(space.overlay, model.pairs, noisy)
    queued = _free_ends(model, space, ends)
    level = Level(model.graph, model.volumes)
    moved = move_nodes(level, space.overlay, space.fine, objective, space.scratch, queued, ends)
    communities = len(model.start.graph.starts) - 1 + ends
    _update_community_graph(model, space, moved, communities)
    detach(space.overlay, ends)
    climb(space, communities, objective)
    tally(space, victims, out)
    for node in space.scratch.log[:moved]:
        space.fine.community[node] = model.start.community[node]
        space.scratch.logged[node] = 0
    for label in range(communities):
        space.fine.totals[label] = model.start.totals[label]


@step
def _free_ends(model: Model, space: Workspace, ends: int) -> tuple[int, int]:
    """Put each end of a noisy edge in a spare community. Queue the ends, then their neighbours."""
    if ends == 0:
        return -1, -1
    (community, totals), scratch, graph = space.fine, space.scratch, model.graph
    first_spare = len(model.start.graph.starts) - 1
    head = tail = wide(space.overlay.nodes[0])
    scratch.queue[head] = LAST
    for slot in range(ends):
        node = space.overlay.nodes[slot]
        totals[community[node]] -= model.volumes[node]
        community[node] = first_spare + slot
        totals[first_spare + slot] = model.volumes[node] + space.overlay.degrees[node]
        scratch.logged[node] = 1
        scratch.log[slot] = node
        tail = disturb(scratch.queue, tail, wide(node), wide(1))
    for node in space.overlay.nodes[:ends]:
        for neighbour in graph.targets[graph.starts[node] : graph.starts[node + 1]]:
            tail = disturb(scratch.queue, tail, wide(neighbour), wide(1))
    return head, tail


@inlined
def _file(cursors: Int32, changes: Int32, row: int, change: int, writing: bool) -> None:
    if writing:
        changes[cursors[row]] = change
    cursors[row] += 1


@step
def _list_changes(model: Model, space: Workspace, moved: int, cursors: Int32, writing: bool) -> None:
    """File by row the links that the community graph gains (c) and loses (~c), or just count them."""
    before, after, changes = model.start.community, space.fine.community, space.changes
    graph, overlay = model.graph, space.overlay
    for node in space.scratch.log[:moved]:
        old, new = before[node], after[node]
        for other in overlay.targets[overlay.begins[node] : overlay.begins[node] + overlay.degrees[node]]:
            if after[other] != new:
                _file(cursors, changes, new, after[other], writing)
        if old == new:
            continue
        for other in graph.targets[graph.starts[node] : graph.starts[node + 1]]:
            stayed = before[other] == after[other]  # if it moved too, it files its own side of the edge
            if before[other] != old:
                _file(cursors, changes, old, ~before[other], writing)
                if stayed:
                    _file(cursors, changes, before[other], ~old, writing)
            if after[other] != new:
                _file(cursors, changes, new, after[other], writing)
                if stayed:
                    _file(cursors, changes, after[other], new, writing)


@step
def _update_community_graph(model: Model, space: Workspace, moved: int, communities: int) -> None:
    """Write the starting community graph, plus this sample's differences, to `space.level`."""
    start, links, touched = model.start.graph, space.scratch.links, space.scratch.touched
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
        for change in space.changes[begin : cursors[row]]:
            if change >= 0:
                touched[count] = change
                count += links[change] == 0
                links[change] += 1
        for change in space.changes[begin : cursors[row]]:
            if change < 0:
                links[~change] -= 1
        begin = cursors[row]
        write_row(space.level, row, space.scratch, count)
        space.level.volumes[row] = space.fine.totals[row]
