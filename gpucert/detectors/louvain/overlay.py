"""Lays a sample's attackable edges over the shared fixed graph, at a cost of those edges alone.

A node's list is in the order of its neighbours' names, which no other node can alter (soundness rule 2).
"""

from numpy import uint32

from gpucert.core.arrays import Floats, Int64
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
    count = row = 0
    for pair in noisy:
        while pair >= pairs.starts[row + 1]:
            row += 1
        for node in (pairs.heads[row], pairs.partners[pair + pairs.shifts[row]]):
            nodes[count] = node  # overwritten by the next unless it is new
            count += degrees[uint32(node)] == 0
            degrees[uint32(node)] += 1
    # When most nodes have lists, storing them in visiting order saves a cache miss per visit.
    dense = 8 * count > len(degrees)
    end = 0
    for position in range(len(degrees) if dense else count):
        node = position if dense else nodes[position]
        end += degrees[node]
        begins[node] = end
    weighted = has_weights(degrees)
    unit = max(model.scale.unit, unit_for(weights, model.scale.bits)) if weighted else 0
    volume, numerator, denominator, revision = model.objective
    row = 0
    for edge in range(len(noisy)):
        pair = noisy[edge]
        while pair >= pairs.starts[row + 1]:
            row += 1
        head, partner = pairs.heads[row], pairs.partners[pair + pairs.shifts[row]]
        weight = in_units(weights[edge], unit) if weighted else wide(1)
        volume += 2 * weight
        for node, other in ((uint32(head), partner), (uint32(partner), head)):
            begins[node] -= 1
            overlay.targets[uint32(begins[node])] = other
            if weighted:
                overlay.weights[uint32(begins[node])] = weight
                overlay.volumes[node] += weight
    return count, Objective(volume, numerator, denominator, revision)


@step
def detach(overlay: Overlay, count: int) -> None:
    for node in overlay.nodes[:count]:
        overlay.degrees[node] = overlay.volumes[node] = 0
