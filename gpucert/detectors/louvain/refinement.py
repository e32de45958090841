"""Leiden's refinement: within each community, single nodes merge into well-connected clusters.

A set is well connected when it would gain nothing by leaving its community. The paper draws a node's
cluster at random, favouring the larger gains; this is its greedy limit, which needs no random numbers.
"""

from numpy import uint32

from gpucert.detectors.louvain.gains import gain_of
from gpucert.detectors.louvain.lanes import add, anyone, put, share, swap, sync, take, turns
from gpucert.detectors.louvain.model import Csr, Objective, Words
from gpucert.detectors.louvain.moves import choose, gather
from gpucert.detectors.louvain.weights import has_weights
from gpucert.detectors.louvain.workspace import Level, Overlay, Partition, Refinement, Scratch
from gpucert.jit import inlined, step, wide


@inlined
def inner_weight(graph: Csr, overlay: Overlay, community: Words, node: int) -> int:
    """The weight of a node's edges into its own community."""
    at, weighted = uint32(node), len(graph.weights) > 0
    own, weight = community[at], wide(0)
    for entry in range(uint32(graph.starts[at]), uint32(graph.starts[at + 1])):
        weight += (community[uint32(graph.targets[entry])] == own) * (graph.weights[entry] if weighted else 1)
    if overlay.degrees[at] > 0:
        for entry in range(uint32(overlay.begins[at]), uint32(overlay.begins[at] + overlay.degrees[at])):
            inside = community[uint32(overlay.targets[entry])] == own
            weight += inside * (overlay.weights[entry] if has_weights(community) else 1)
    return weight


@inlined
def sift(home: Words, own: int, scratch: Scratch, count: int) -> None:
    """Forget the links to clusters that are not well connected to `own`, so that none is chosen."""
    for position in share(0, count):
        label = uint32(scratch.touched[position])
        scratch.links[label] *= home[label] == own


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
    """Merge `clusters`, which come in as single nodes.

    The nodes of a cluster that is not well connected are left with the community -1.
    """
    (community, totals), outward, home = refinement
    cluster, volumes = clusters
    for node in share(0, count):
        outward[node] = inner_weight(level.graph, overlay, community, node)
        home[node] = _home(wide(community[node]), outward[node], volumes[node], totals, objective)
    sync()
    for node in range(count):
        own, volume = wide(home[node]), level.volumes[node] + overlay.volumes[node]
        if own >= 0 and volumes[node] == volume and outward[node] > 0:  # and so no one has joined it
            linked = gather(level.graph, overlay, cluster, node, scratch, wide(0))
            sift(home, own, scratch, linked)
            put(volumes, node, 0)
            best, between, _, _ = choose(cluster[node], volume, volumes, objective, scratch, linked)
            put(cluster, node, best)
            put(volumes, best, volumes[uint32(best)] + volume)
            if best != node:
                leaving = outward[uint32(best)] + outward[node] - 2 * between
                put(outward, best, leaving)
                put(home, best, _home(own, leaving, volumes[uint32(best)], totals, objective))
    for node in share(0, count):
        community[node] = home[uint32(cluster[node])]


@step
def carry(count: int, cluster: Words, volumes: Words, partition: Partition, number: Words) -> None:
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
