"""Lays a sample's attackable edges over the shared fixed graph, at a cost of those edges alone."""

from numpy import uint32

from gpucert.core.arrays import Int64
from gpucert.core.threat import PairIndex
from gpucert.detectors.louvain.workspace import Overlay
from gpucert.jit import step


@step
def attach(overlay: Overlay, pairs: PairIndex, noisy: Int64) -> int:
    """Build adjacency lists from sorted pair indices. Returns how many nodes `overlay.nodes` lists."""
    degrees, begins, targets, nodes = overlay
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
    row = 0
    for pair in noisy:
        while pair >= pairs.starts[row + 1]:
            row += 1
        head, partner = pairs.heads[row], pairs.partners[pair + pairs.shifts[row]]
        for node, other in ((uint32(head), partner), (uint32(partner), head)):
            begins[node] -= 1
            targets[uint32(begins[node])] = other
    return count


@step
def detach(overlay: Overlay, count: int) -> None:
    for node in overlay.nodes[:count]:
        overlay.degrees[node] = 0
