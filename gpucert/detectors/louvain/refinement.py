"""Leiden's refinement: within each community, single nodes merge into well-connected clusters.

A set is well connected when it would gain nothing by leaving its community. The paper draws a node's
cluster at random, favouring the larger gains; this is its greedy limit, which needs no random numbers.
"""

from numpy import uint32

from gpucert.core.arrays import Int32
from gpucert.detectors.louvain.gains import contest, gain_of
from gpucert.detectors.louvain.lanes import add, anyone, put, share, swap, sync, take, turns
from gpucert.detectors.louvain.model import Objective, Words
from gpucert.detectors.louvain.moves import gather
from gpucert.detectors.louvain.weights import has_weights
from gpucert.detectors.louvain.workspace import Level, Overlay, Partition, Refinement, Scratch
from gpucert.jit import inlined, step, wide


@inlined
def _choose_at_home(
    node: int, volume: int, volumes: Words, home: Int32, objective: Objective, scratch: Scratch, count: int
) -> tuple[int, int]:
    """The best gathered cluster of those that are well connected to a node's community, and its links.

    That is the node itself unless one gains. Clears `links`.
    """
    links, weighted, own = scratch.links, has_weights(volumes), home[node]
    link_scale, total_scale = objective.volume * objective.denominator, volume * objective.numerator
    podium = node, wide(0), (wide(0), wide(0)), (wide(0), wide(0))
    for turn in turns(0, count):
        position, live = take(turn, 0, count)
        label = scratch.touched[position]
        weight = links[uint32(label)]
        put(links, label, 0)
        weight *= home[uint32(label)] == own
        gain = gain_of(weight, link_scale, volumes[uint32(label)], total_scale, weighted)
        podium = contest(podium, label, weight, gain, live, weighted)
    return podium[0], podium[1]


@inlined
def _home(own: int, outward: int, volume: int, totals: Words, objective: Objective) -> int:
    """`own` if a cluster of this volume and these links to the rest of it is well connected, or -1."""
    link_scale, total_scale = objective.volume * objective.denominator, volume * objective.numerator
    staying = gain_of(outward, link_scale, totals[uint32(own)] - volume, total_scale, has_weights(totals))
    return own if staying[0] >= 0 else -1


@step
def refine(
    level: Level,
    count: int,
    overlay: Overlay,
    clusters: Partition,
    refinement: Refinement,
    objective: Objective,
    scratch: Scratch,
) -> None:
    """Merge `clusters`, which come in as single nodes, with `outward` filled in.

    The nodes of a cluster that is not well connected are left with the community -1.
    """
    (community, totals), outward, home = refinement
    cluster, volumes = clusters
    for node in share(0, count):
        home[node] = _home(wide(community[node]), outward[node], volumes[node], totals, objective)
    sync()
    for node in range(count):
        own, volume = wide(home[node]), level.volumes[node] + overlay.volumes[node]
        if own >= 0 and volumes[node] == volume and outward[node] > 0:  # and so no one has joined it
            linked = gather(level.graph, overlay, clusters, node, scratch, bool(0))
            best, between = _choose_at_home(node, volume, volumes, home, objective, scratch, linked)
            if best != node:
                put(volumes, node, 0)
                put(cluster, node, best)
                put(volumes, best, volumes[uint32(best)] + volume)
                leaving = outward[uint32(best)] + outward[node] - 2 * between
                put(outward, best, leaving)
                put(home, best, _home(own, leaving, volumes[uint32(best)], totals, objective))
    for node in share(0, count):
        community[node] = home[uint32(cluster[node])]


@step
def carry(count: int, cluster: Int32, volumes: Words, partition: Partition, number: Words) -> None:
    """Turn a partition of nodes into that of their contracted clusters, which have these `volumes`.

    A cluster that is not well connected gains by leaving, and so starts the next level alone.
    `number` is borrowed, and is zero before and after.
    """
    (community, totals), found = partition, len(volumes)
    home = totals  # until they are added up anew
    for node in share(0, count):
        home[uint32(cluster[node])] = community[node]
    sync()
    for turn in turns(0, found):  # last to first, so that a community takes its first cluster's number
        position, live = take(turn, 0, found)
        row = found - 1 - wide(position)
        if anyone(home[row] >= 0):
            swap(number, max(home[row], 0), row, live & (home[row] >= 0))
    for row in share(0, found):
        community[row] = number[uint32(home[row])] if home[row] >= 0 else wide(row)
        totals[row] = 0
    sync()
    for turn in turns(0, found):
        row, live = take(turn, 0, found)
        add(totals, community[row], volumes[row] * live)
    for node in share(0, count):
        number[node] = 0
