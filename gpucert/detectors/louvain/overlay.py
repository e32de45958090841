"""Lays a sample's attackable edges over the shared fixed graph, at a cost of those edges alone.

A node's list is in the order of its neighbours' names, which no other node can alter (soundness rule 2).
"""

from numpy import uint32

from gpucert.core.arrays import Floats, Int32, Int64
from gpucert.core.threat import PairIndex
from gpucert.detectors.louvain import ahead
from gpucert.detectors.louvain.lanes import add, advance, both_ends, put_if, share, sync, take, total, turns
from gpucert.detectors.louvain.model import Model, Objective, Words
from gpucert.detectors.louvain.weights import has_weights, in_units, unit_for
from gpucert.detectors.louvain.workspace import Overlay, Workspace
from gpucert.jit import inlined, step, wide


@inlined
def _decode(pairs: PairIndex, noisy: Int64, heads: Words, partners: Int32) -> None:
    row = wide(0)
    for edge in share(0, len(noisy)):
        pair = noisy[edge]
        while pair >= pairs.starts[uint32(row + 1)]:
            row += 1
        heads[edge] = pairs.heads[uint32(row)]
        partners[edge] = pairs.partners[uint32(pair + pairs.shifts[uint32(row)])]
    sync()


@step
def attach(space: Workspace, model: Model, noisy: Int64, weights: Floats) -> tuple[int, Objective]:
    """Build adjacency lists from sorted pair indices.

    Returns how many nodes `overlay.nodes` lists, and the objective of the whole noisy graph. Only a warm
    start needs that list, as the other detectors pass over all nodes anyway.
    """
    overlay, edges, is_warm = space.overlay, len(noisy), len(model.start.community) > 0
    degrees, begins, nodes = overlay.degrees, overlay.begins, overlay.nodes
    _, partners, heads = space.level.graph  # free until the first contraction
    _decode(model.pairs, noisy, heads, partners)
    count = wide(0)
    for turn in turns(0, edges):
        edge, live = take(turn, 0, edges)
        if ahead.is_worthwhile(len(degrees), edge, edges):
            ahead.for_lookup(partners, edge, degrees)
        for node, _, _, is_end in both_ends(wide(heads[edge]), wide(partners[edge]), wide(1), live):
            new = is_end & (add(degrees, node, is_end) == 0)
            if is_warm:
                position, count = advance(count, new)
                put_if(nodes, position, node, new, node)
    # The lists lie in the order in which their nodes are visited, and are filled from their ends.
    end, listed = wide(0), count if is_warm else len(model.volumes)
    for turn in turns(0, listed):
        position, live = take(turn, 0, listed)
        node = wide(nodes[position]) if is_warm else wide(position)
        begin, end = advance(end, degrees[uint32(node)] if live else 0)
        if live:
            begins[uint32(node)] = begin + degrees[uint32(node)]
    sync()
    weighted = has_weights(heads)
    unit = max(model.scale.unit, unit_for(weights, model.scale.bits)) if weighted else 0
    volume, numerator, denominator, revision = model.objective
    added = wide(0)
    for turn in turns(0, edges):
        edge, live = take(turn, 0, edges)
        if ahead.is_worthwhile(len(degrees), edge, edges):
            ahead.for_entry(heads, edge, overlay)
            ahead.for_entry(partners, edge, overlay)
        weight = in_units(weights[edge], unit) if weighted else wide(1)
        added += weight * live
        for node, other, amount, is_end in both_ends(wide(heads[edge]), wide(partners[edge]), weight, live):
            entry = uint32(add(begins, node, -wide(is_end)) - 1)
            if is_end:
                overlay.targets[entry] = other
                if weighted:
                    overlay.weights[entry] = amount
            if weighted:
                add(overlay.volumes, node, amount * is_end)
    return count, Objective(volume + 2 * total(added), numerator, denominator, revision)


@step
def detach(overlay: Overlay, model: Model, listed: int) -> None:
    is_warm = len(model.start.community) > 0
    for position in share(0, listed if is_warm else len(model.volumes)):
        node = uint32(overlay.nodes[position] if is_warm else position)
        overlay.degrees[node] = overlay.volumes[node] = 0
