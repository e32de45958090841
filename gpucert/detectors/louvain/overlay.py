"""Lays a sample's attackable edges over the shared fixed graph, at a cost of those edges alone.

A node's list is in the order of its neighbours' names, which no other node can alter (soundness rule 2).
"""

from numpy import uint32

from gpucert.core.arrays import Floats, Int64
from gpucert.detectors.louvain.lanes import add, advance, both_ends, put_if, share, sync, take, total, turns
from gpucert.detectors.louvain.model import Model, Objective
from gpucert.detectors.louvain.weights import has_weights, in_units, unit_for
from gpucert.detectors.louvain.workspace import Overlay
from gpucert.jit import step, wide


@step
def attach(overlay: Overlay, model: Model, noisy: Int64, weights: Floats) -> tuple[int, Objective]:
    """Build adjacency lists from sorted pair indices.

    Returns how many nodes `overlay.nodes` lists, and the objective of the whole noisy graph.
    """
    degrees, begins, nodes, pairs = overlay.degrees, overlay.begins, overlay.nodes, model.pairs
    count = row = wide(0)
    for turn in turns(0, len(noisy)):
        edge, live = take(turn, 0, len(noisy))
        pair = noisy[edge]
        while pair >= pairs.starts[row + 1]:
            row += 1
        head, partner = pairs.heads[row], pairs.partners[pair + pairs.shifts[row]]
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
    weighted = has_weights(degrees)
    unit = max(model.scale.unit, unit_for(weights, model.scale.bits)) if weighted else 0
    volume, numerator, denominator, revision = model.objective
    row = added = wide(0)
    for turn in turns(0, len(noisy)):
        edge, live = take(turn, 0, len(noisy))
        pair = noisy[edge]
        while pair >= pairs.starts[row + 1]:
            row += 1
        head, partner = pairs.heads[row], pairs.partners[pair + pairs.shifts[row]]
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
