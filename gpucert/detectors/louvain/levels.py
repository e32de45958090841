"""Louvain's second phase: contract each community to a node, and start again on that graph."""

from numpy import uint32

from gpucert.core.arrays import Int32
from gpucert.detectors.louvain.contraction import connect, renumber
from gpucert.detectors.louvain.lanes import share, sync
from gpucert.detectors.louvain.model import Csr, Objective
from gpucert.detectors.louvain.moves import move_all, sweep
from gpucert.detectors.louvain.workspace import Level, Overlay, Partition, Scratch, Workspace
from gpucert.jit import inlined, step, wide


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
    if objective.revision == 1 or sweep(level, count, overlay, partition, objective, scratch):
        move_all(level, count, overlay, partition, objective, scratch, slack * (objective.revision > 1))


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
        communities = renumber(exact, count, space.overlay, partition, objective, space.scratch, next_level)
        if communities == count:
            break
        if not connect(exact, space.overlay, partition.community, communities, space.scratch, next_level):
            return False
        follow(space.final, labels, space.coarse.community, count)
        level, next_level, count = next_level, level, wide(communities)
    return True
