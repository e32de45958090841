"""The `leiden` detector (Traag, Waltman and van Eck, 2019): Louvain's partition, then an iteration from it.

Each level contracts the clusters of a refinement, not whole communities, so the next level can move a
part of a community. A cluster only ever takes in a neighbour, and the answer is the last level's
clusters. So every community is connected.
"""

from numpy import uint32

from gpucert.core.arrays import Floats, Int32, Int64
from gpucert.detectors.louvain.contraction import NO_ROOM, contract
from gpucert.detectors.louvain.lanes import add, share, sync, take, turns
from gpucert.detectors.louvain.levels import follow, separate, trimmed, unmerge
from gpucert.detectors.louvain.model import Model, Objective, Words
from gpucert.detectors.louvain.moves import move_all
from gpucert.detectors.louvain.overlay import attach, detach
from gpucert.detectors.louvain.refinement import carry, refine
from gpucert.detectors.louvain.scratch import louvain
from gpucert.detectors.louvain.tally import Victims, tally
from gpucert.detectors.louvain.workspace import Level, Partition, Scratch, Workspace, carve
from gpucert.jit import kernel, step, wide


@kernel
def run_sample(
    model: Model, slab: Words, offsets: Int64, noisy: Int64, weights: Floats, victims: Victims, out: Int32
) -> bool:
    """Cluster the fixed graph plus the `noisy` pairs, and `tally` the victim sets into `out`.

    Returns whether there was room: see `scratch.run_sample`.
    """
    space = carve(slab, offsets)
    level, count = Level(model.graph, model.volumes), len(model.volumes)
    if not louvain(model, space, noisy, weights):
        return False
    ends, objective = attach(space, model, noisy, weights)
    _start_from_labels(level, space)
    clusters = _one_level(level, count, space, space.fine, objective, space.level)
    detach(space.overlay, model, ends)
    unmerge(space.final, count)
    if clusters == NO_ROOM or not _climb(space, clusters, objective):
        return False
    tally(space, victims, out)
    return True


@step
def _start_from_labels(level: Level, space: Workspace) -> None:
    (community, totals), count = space.refinement.partition, len(level.volumes)
    for node in share(0, count):
        community[node] = space.final[uint32(space.fine.community[node])]
        totals[node] = 0
    sync()
    for turn in turns(0, count):
        node, live = take(turn, 0, count)
        add(totals, community[node], (level.volumes[node] + space.overlay.volumes[node]) * live)


@step
def _one_level(
    level: Level, count: int, space: Workspace, clusters: Partition, objective: Objective, into: Level
) -> int:
    """Move nodes, refine, and contract the clusters. Returns how many there are, or NO_ROOM."""
    overlay, scratch, refinement = space.overlay, space.scratch, space.refinement
    for node in share(0, count):
        refinement.outward[node] = 0  # for those without neighbours, which are not visited
    keeping = Scratch(
        scratch.queue, scratch.links, scratch.touched, scratch.logged, scratch.log, refinement.outward
    )
    move_all(level, count, overlay, refinement.partition, objective, keeping, wide(0))
    separate(level, count, overlay, clusters)
    refine(level, count, overlay, clusters, refinement, objective, scratch)
    found = contract(level, count, overlay, clusters, objective, scratch, into)
    if found != NO_ROOM:
        carry(count, clusters.community, into.volumes[:found], refinement.partition, scratch.links)
    return found


@step
def _climb(space: Workspace, count: int, objective: Objective) -> bool:
    """As `levels.climb`, with a refinement on each level."""
    level, next_level, labels = space.level, space.next_level, count
    barren = 0
    while barren < 2:  # a level that merges nothing may still set nodes free, for the next to merge
        clusters = _one_level(trimmed(level, count), count, space, space.coarse, objective, next_level)
        if clusters == NO_ROOM:
            return False
        barren = barren + 1 if clusters == count else 0
        follow(space.final, labels, space.coarse.community, count)
        level, next_level, count = next_level, level, wide(clusters)
    return True
