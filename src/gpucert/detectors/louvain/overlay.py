"""Lays a sample's attackable edges over the shared fixed graph, at a cost of those edges alone."""

from gpucert.arrays import Int64
from gpucert.detectors.louvain.workspace import Overlay
from gpucert.jit import step
from gpucert.threat import PairIndex


@step
def attach(overlay: Overlay, pairs: PairIndex, noisy: Int64) -> int:
    """Build adjacency lists from sorted pair indices. Returns how many nodes `overlay.nodes` lists."""
    degrees, begins, targets, nodes = overlay
    count = row = 0
    for pair in noisy:
        while pair >= pairs.starts[row + 1]:
            row += 1
        for node in (pairs.heads[row], pairs.partners[pair + pairs.shifts[row]]):
            if degrees[node] == 0:
                nodes[count] = node
                count += 1
            degrees[node] += 1
    end = 0
    for node in nodes[:count]:
        end += degrees[node]
        begins[node] = end
    row = 0
    for pair in noisy:
        while pair >= pairs.starts[row + 1]:
            row += 1
        head, partner = pairs.heads[row], pairs.partners[pair + pairs.shifts[row]]
        begins[head] -= 1
        targets[begins[head]] = partner
        begins[partner] -= 1
        targets[begins[partner]] = head
    return count


@step
def detach(overlay: Overlay, count: int) -> None:
    for node in overlay.nodes[:count]:
        overlay.degrees[node] = 0
