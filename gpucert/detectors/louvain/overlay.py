"""Lays a sample's attackable edges over the shared fixed graph, at a cost of those edges alone.

A node's list is in the order of its neighbours' names, which no other node can alter (soundness rule 2).
"""

from numpy import uint32

from gpucert.core.arrays import Floats, Int64
from gpucert.detectors.louvain import ahead
from gpucert.detectors.louvain.lanes import add, advance, both_ends, put_if, share, sync, take, total, turns
from gpucert.detectors.louvain.model import Model, Objective
from gpucert.detectors.louvain.weights import has_weights, in_units, unit_for
from gpucert.detectors.louvain.workspace import Overlay, Workspace
from gpucert.jit import step, wide


@step
def attach(space: Workspace, model: Model, noisy: Int64, weights: Floats) -> tuple[int, Objective]:
    """Build adjacency lists from sorted pair indices.

    Returns how many nodes `overlay.nodes` lists, and the objective of the whole noisy graph.
    """
    overlay, pairs, edges = space.overlay, model.pairs, len(noisy)
    degrees, begins, nodes = overlay.degrees, overlay.begins, overlay.nodes
    _, partners, heads = space.level.graph  # free until the first contraction
    count = row = wide(0)
    for edge in share(0, edges):
        pair = noisy[edge]
        while pair >= pairs.starts[uint32(row + 1)]:
            row += 1
        heads[edge] = pairs.heads[uint32(row)]
        partners[edge] = pairs.partners[uint32(pair + pairs.shifts[uint32(row)])]
    sync()
    for turn in turns(0, edges):
        edge, live = take(turn, 0, edges)
        if ahead.is_worthwhile(len(degrees), edge, edges):
            ahead.for_lookup(heads, edge, degrees)
            ahead.for_lookup(partners, edge, degrees)
        head, partner = wide(heads[edge]), wide(partners[edge])
        for node, _, _, is_end in both_ends(head, partner, wide(1), live):
            new = is_end & (add(degrees, node, is_end) == 0)
            position, count = advance(count, new)
            put_if(nodes, position, node, new, node)
    # When most nodes have lists, storing them in visiting order saves a cache miss per visit.
    dense = 8 * count > len(degrees)
    end, listed = wide(0), len(degrees) if dense else count
    for turn in turns(0, listed):
        position, live = take(turn, 0, listed)
        node = wide(position) if dense else wide(nodes[position])
        begin, end = advance(end, degrees[node] if live else 0)
        if live:
            begins[node] = begin + degrees[node]
    sync()
    weighted = has_weights(heads)
    unit = max(model.scale.unit, unit_for(weights, model.scale.bits)) if weighted else 0
    volume, numerator, denominator, revision = model.objective
    added = wide(0)
    for turn in turns(0, edges):
        edge, live = take(turn, 0, edges)
        if ahead.is_worthwhile(len(degrees), edge, edges):
            ahead.for_two_lookups(heads, edge, begins, overlay.targets, overlay.weights)
            ahead.for_two_lookups(partners, edge, begins, overlay.targets, overlay.weights)
        head, partner = wide(heads[edge]), wide(partners[edge])
        weight = in_units(weights[edge], unit) if weighted else wide(1)
        added += weight * live
        for node, other, amount, is_end in both_ends(head, partner, weight, live):
            entry = uint32(add(begins, node, -wide(is_end)) - 1)
            if is_end:
                overlay.targets[entry] = other
                if weighted:
                    overlay.weights[entry] = amount
            if weighted:
                add(overlay.volumes, node, amount * is_end)
    return count, Objective(volume + 2 * total(added), numerator, denominator, revision)


@step
def detach(overlay: Overlay, count: int) -> None:
    for position in share(0, count):
        node = overlay.nodes[position]
        overlay.degrees[node] = overlay.volumes[node] = 0
