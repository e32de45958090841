"""How well a small graph holds together: its connected components, and its edge connectivity.

`margin` asks this of every victim set. NetworkX would build a graph for each of many pairs, and its edge
connectivity starts every flow afresh, which takes quadratic time on a long ring.
"""

from collections.abc import Iterator, Mapping
from itertools import pairwise

Links = Mapping[int, set[int]]  # each node's neighbours, without loops and with both directions of each edge


def components(links: Links) -> list[set[int]]:
    found: list[set[int]] = []
    seen: set[int] = set()
    for node in links:
        if node not in seen:
            found.append(set(_depth_first(links, node)))
            seen |= found[-1]
    return found


def edge_connectivity(links: Links) -> int:
    """The fewest edges whose removal disconnects a connected graph of two or more nodes.

    This is Matula's method. A cut below the least degree leaves on each side a node whose neighbours are all
    on that side, so it splits every dominating set. It then separates some node of that set from all the
    earlier ones, and so bounds the flow from that node to them.

    The flow of one node is kept for the next: it begins and ends among the earlier nodes, so it adds nothing
    to the next flow's value. Paths that went a long way round are then mended nearby, and not found again.
    """
    least = min(map(len, links.values()))
    if least == 1:
        return 1
    first, *others = _dominating(links)
    earlier = {first}
    unsaturated = {node: set(neighbours) for node, neighbours in links.items()}
    for node in others:
        paths = 0
        while paths < least and (path := _shortest_path(unsaturated, node, earlier)):
            _send_along(path, unsaturated)
            paths += 1
        least = paths
        earlier.add(node)
    return least


def _depth_first(links: Links, start: int) -> Iterator[int]:
    """The nodes that `start` can reach."""
    seen, stack = set(), [start]
    while stack:
        if (node := stack.pop()) not in seen:
            seen.add(node)
            stack += links[node] - seen
            yield node


def _dominating(links: Links) -> Iterator[int]:
    """Nodes such that every other has one of them as a neighbour. Most lie near the one before."""
    covered: set[int] = set()
    for node in _depth_first(links, next(iter(links))):
        if node not in covered:
            covered |= links[node]
            yield node


def _shortest_path(links: Links, start: int, goals: set[int]) -> list[int]:
    """Its nodes, from `start` to one of `goals`. It is empty if there is no such path."""
    previous, queue = {start: start}, [start]
    for node in queue:
        for other in links[node].difference(previous):
            previous[other] = node
            if other in goals:
                path = [other]
                while path[-1] != start:
                    path.append(previous[path[-1]])
                return path[::-1]
            queue.append(other)
    return []


def _send_along(path: list[int], unsaturated: Mapping[int, set[int]]) -> None:
    """An edge carries one unit in either direction, and a unit against its flow cancels that flow."""
    for node, following in pairwise(path):
        if node in unsaturated[following]:
            unsaturated[node].remove(following)
        else:
            unsaturated[following].add(node)
