"""The first phase of every detector: move single nodes for as long as that raises modularity.

Hot loops index with unsigned numbers, which spares Numba's test for a negative index, and select
with conditional expressions, because the branches would be mispredicted half of the time.
"""

from numpy import uint32

from gpucert.detectors.louvain.gains import Gain, Podium, contest, gain_of, lead_of
from gpucert.detectors.louvain.lanes import (
    add,
    advance,
    largest,
    put,
    put_if,
    relay,
    share,
    sync,
    take,
    turns,
)
from gpucert.detectors.louvain.model import Csr, Objective, Words
from gpucert.detectors.louvain.weights import has_weights
from gpucert.detectors.louvain.workspace import Level, Overlay, Partition, Scratch
from gpucert.jit import inlined, one_lane, step, wide

# The queue is a linked list in one array. A queued node's entry is its successor + 2, which makes it
# LAST at the tail. An idle node's entry is minus its lead: the edge weight that its community can
# lose to the runner-up before the node is worth another visit.
LAST = 1

_HUGE, _BLOCK = 500_000, 64  # in nodes with neighbours; on smaller real graphs, blocks gained nothing


@inlined
def takes_part(graph: Csr, overlay: Overlay, node: int, objective: Objective) -> bool:
    """A node without neighbours must count toward no size or block (soundness rule 2), but in revision 1."""
    at = uint32(node)
    return (graph.starts[at + 1] - graph.starts[at] + overlay.degrees[at] > 0) | (objective.revision == 1)


@one_lane
def disturb(queue: Words, tail: int, node: int, loss: int, live: bool) -> int:
    """Take `loss` off an idle node's lead, and queue it when none is left, in the manner of `lanes`.

    Returns the new tail, whose entry the caller must set to LAST in the end.
    """
    entry = queue[uint32(node)]
    after = min(entry + loss, max(entry, LAST))
    queue[uint32(node)] = after
    queue[uint32(tail)] = node + 2  # overwritten by the next unless it wakes
    wakes = ((entry - 1) & -after) >> 63  # all ones or none; the compiler would make a test a branch
    return tail + ((node - tail) & wakes)


@inlined
def link(scratch: Scratch, count: int, label: int, weight: int, live: bool) -> int:
    """Add to one of `links`, and list it in `touched` if it was zero. Returns how many that now lists."""
    new = live & (add(scratch.links, label, weight if live else 0) == 0)
    position, count = advance(count, new)
    put_if(scratch.touched, position, label, new, label)
    return count


@inlined
def gather(graph: Csr, overlay: Overlay, community: Words, node: int, scratch: Scratch, count: int) -> int:
    """Add a node's edge weights to `links`, by community. Returns how many `touched` now lists."""
    at, weighted = uint32(node), len(graph.weights) > 0
    begin, end = graph.starts[at], graph.starts[at + 1]
    for turn in turns(begin, end):
        entry, live = take(turn, begin, end)
        label = community[uint32(graph.targets[entry])]
        count = link(scratch, count, label, graph.weights[entry] if weighted else 1, live)
    if overlay.degrees[at] > 0:
        first, last = overlay.begins[at], overlay.begins[at] + overlay.degrees[at]
        for turn in turns(first, last):
            entry, live = take(turn, first, last)
            label = community[uint32(overlay.targets[entry])]
            count = link(scratch, count, label, overlay.weights[entry] if has_weights(community) else 1, live)
    return count


@inlined
def choose(
    own: int, volume: int, totals: Words, objective: Objective, scratch: Scratch, count: int
) -> Podium:
    """The best of the gathered communities for a node taken out of `own`, its links, and the two best gains.

    Clears `links`. Of equal gains, `own` wins, and then the community that was gathered first.
    """
    links, weighted = scratch.links, has_weights(totals)
    link_scale, total_scale = objective.volume * objective.denominator, volume * objective.numerator
    staying = gain_of(links[uint32(own)], link_scale, totals[uint32(own)], total_scale, weighted)
    podium = own, links[uint32(own)], staying, (wide(0), wide(0))
    put(links, own, 0)
    for turn in turns(0, count):
        position, live = take(turn, 0, count)
        label = scratch.touched[position]
        weight = links[uint32(label)]
        gain = gain_of(weight, link_scale, totals[uint32(label)], total_scale, weighted)
        put(links, label, 0)
        podium = contest(podium, label, weight, gain, live, weighted)
    return podium


@inlined
def _visit(
    level: Level, overlay: Overlay, partition: Partition, objective: Objective, scratch: Scratch, node: int
) -> tuple[Gain, Gain]:
    """Move a node to its best community. Returns the two best gains."""
    community, totals = partition
    own = community[uint32(node)]
    volume = level.volumes[uint32(node)] + overlay.volumes[uint32(node)]
    count = gather(level.graph, overlay, community, node, scratch, wide(0))
    put(totals, own, totals[uint32(own)] - volume)
    best, _, best_gain, second_gain = choose(own, volume, totals, objective, scratch, count)
    put(totals, best, totals[uint32(best)] + volume)
    put(community, node, best)
    return best_gain, second_gain


@inlined
def tell_neighbours(
    graph: Csr, overlay: Overlay, community: Words, node: int, left: int, queue: Words, tail: int
) -> int:
    """A move costs the neighbours in the community that it left twice what it costs a bystander."""
    at, weighted = uint32(node), len(graph.weights) > 0
    joined, begin, end = community[at], graph.starts[at], graph.starts[at + 1]
    for turn in turns(begin, end):
        entry, live = take(turn, begin, end)
        other = wide(graph.targets[entry])
        label = community[uint32(other)]
        loss = ((label != joined) + (label == left)) * (graph.weights[entry] if weighted else 1)
        tail = disturb(queue, tail, other, loss, live)
    if overlay.degrees[at] > 0:
        first, last = overlay.begins[at], overlay.begins[at] + overlay.degrees[at]
        for turn in turns(first, last):
            entry, live = take(turn, first, last)
            other = wide(overlay.targets[entry])
            label = community[uint32(other)]
            weight = overlay.weights[entry] if has_weights(queue) else 1
            tail = disturb(queue, tail, other, ((label != joined) + (label == left)) * weight, live)
    put(queue, tail, LAST)
    return tail


@step
def move_nodes(
    level: Level,
    overlay: Overlay,
    partition: Partition,
    objective: Objective,
    scratch: Scratch,
    queued: tuple[int, int],
    logged: int,
    slack: int,
) -> int:
    """Empty the queue, whose head and tail are `queued`, moving each node to its best community.

    Gains are exact integers and only a strict gain moves a node, so this ends.

    A caller that will undo the moves passes the length of `scratch.log` as `logged`, and others -1.
    Each node is then logged on its first move, and the new length is returned.

    `slack` sixteenths of a node's volume are added to its lead.
    """
    graph, community, queue = level.graph, partition.community, scratch.queue
    link_scale = objective.volume * objective.denominator
    keeps_leads = logged < 0 or objective.revision > 1
    node, tail = queued
    while node >= 0:
        own = community[uint32(node)]
        best_gain, second_gain = _visit(level, overlay, partition, objective, scratch, node)
        sixteenths = slack * (level.volumes[uint32(node)] + overlay.volumes[uint32(node)])
        lead = lead_of(best_gain, second_gain, link_scale, sixteenths, has_weights(queue))
        if community[uint32(node)] != own:
            tail = tell_neighbours(graph, overlay, community, node, own, queue, tail)
            if logged >= 0 and not scratch.logged[node]:
                put(scratch.logged, node, 1)
                scratch.log[logged] = node
                logged += 1
        following = queue[uint32(node)] - 2
        put(queue, node, -lead if keeps_leads else 0)
        node = following
    return logged


@step
def _preload(
    graph: Csr, overlay: Overlay, head: int, tail: int, partition: Partition, scratch: Scratch
) -> None:
    """Read all that a block's visits will, in a loop without branches, so that the cache misses overlap."""
    seen = 0
    for entry in share(graph.starts[head], graph.starts[tail + 1]):
        other = uint32(graph.targets[entry])
        label = uint32(partition.community[other])
        seen ^= scratch.queue[other] ^ scratch.links[label] ^ partition.totals[label]
    for node in share(head, tail + 1):
        for entry in range(
            uint32(overlay.begins[node]), uint32(overlay.begins[node] + overlay.degrees[node])
        ):
            other = uint32(overlay.targets[entry])
            label = uint32(partition.community[other])
            seen ^= scratch.queue[other] ^ scratch.links[label] ^ partition.totals[label]
    put(scratch.touched, 0, largest(seen))  # never used, but the compiler would drop the reads without it


@step
def sweep(
    level: Level, count: int, overlay: Overlay, partition: Partition, objective: Objective, scratch: Scratch
) -> None:
    """Visit the first `count` nodes once, and tell no one. From single nodes, nearly all would wake."""
    for head in range(0, count, _BLOCK):
        end = min(head + _BLOCK, count)
        if count > _HUGE:  # reading ahead changes no label, so any size may decide it
            _preload(level.graph, overlay, head, end - 1, partition, scratch)
        for node in range(head, end):
            if takes_part(level.graph, overlay, node, objective):
                _visit(level, overlay, partition, objective, scratch, node)


@step
def move_all(
    level: Level,
    count: int,
    overlay: Overlay,
    partition: Partition,
    objective: Objective,
    scratch: Scratch,
    slack: int,
) -> None:
    """Visit the first `count` nodes in order, then whichever their moves disturb."""
    queue = scratch.queue
    head = last = wide(-1)
    queued = wide(0)
    for turn in turns(0, count):
        position, live = take(turn, 0, count)
        node = count - 1 - wide(position)
        joins = live & takes_part(level.graph, overlay, node, objective)
        following, head = relay(head, node, joins)
        if joins:
            queue[uint32(node)], last = following + 2, max(last, node)
        queued = advance(queued, joins)[1]
    last = largest(last)
    sync()
    # A sweep over a huge graph evicts a node's far neighbours from the cache before its next visit.
    # So there, each block settles before the next begins.
    while head >= 0:
        tail = last
        if queued > _HUGE:
            tail = head
            for _ in range(_BLOCK - 1):
                tail = tail if tail == last else queue[tail] - 2
            _preload(level.graph, overlay, head, tail, partition, scratch)
        following = queue[tail] - 2
        put(queue, tail, LAST)
        move_nodes(level, overlay, partition, objective, scratch, (head, tail), wide(-1), slack)
        head = following
