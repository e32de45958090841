"""The first phase of every detector: move single nodes for as long as that raises modularity.

Hot loops index with unsigned numbers, which spares Numba's test for a negative index, and select
with conditional expressions, because the branches would be mispredicted half of the time.
"""

from numpy import uint32

from gpucert.core.arrays import Int32
from gpucert.detectors.louvain import ahead
from gpucert.detectors.louvain.gains import Podium, contest, gain_of, lead_of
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
from gpucert.detectors.louvain.workspace import Level, Overlay, Partition, Scratch, as_lists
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
    after = entry + (loss & (entry - 1) >> 63)  # a queued node's entry stays; a test would be a branch
    queue[uint32(node)] = after
    if (entry - 1) & -after < 0:
        queue[uint32(tail)], queue[uint32(node)], tail = node + 2, LAST, node
    return tail


@one_lane
def link(scratch: Scratch, count: int, label: int, weight: int, live: bool) -> int:
    """Add to one of `links`, and list it in `touched` if it was zero. Returns how many that now lists."""
    new = live & (add(scratch.links, label, weight if live else 0) == 0)
    position, count = advance(count, new)
    put_if(scratch.touched, position, label, new, label)
    return count


@inlined
def _gather_list(
    lists: Csr,
    span: tuple[int, int],
    weighted: bool,
    partition: Partition,
    scratch: Scratch,
    count: int,
    tells: bool,
) -> int:
    begin, end = span
    if ahead.is_worthwhile(len(partition.community), end, len(lists.targets)):
        ahead.for_later_lists(lists, end)
        for turn in turns(begin, end):
            entry, live = take(turn, begin, end)
            ahead.for_links(lists, entry, partition, scratch, tells)
            label = partition.community[uint32(lists.targets[entry])]
            count = link(scratch, count, label, lists.weights[entry] if weighted else 1, live)
        return count
    for turn in turns(begin, end):
        entry, live = take(turn, begin, end)
        label = partition.community[uint32(lists.targets[entry])]
        count = link(scratch, count, label, lists.weights[entry] if weighted else 1, live)
    return count


@inlined
def gather(
    graph: Csr, overlay: Overlay, partition: Partition, node: int, scratch: Scratch, tells: bool
) -> int:
    """Add a node's edge weights to `links`, by community. Returns how many `touched` now lists."""
    at, weighted = uint32(node), has_weights(graph.weights)
    span = wide(graph.starts[at]), wide(graph.starts[at + 1])
    if weighted or len(graph.weights) > 0:  # so that each loop is compiled without this test
        count = _gather_list(graph, span, bool(1), partition, scratch, wide(0), tells)
    else:
        count = _gather_list(graph, span, bool(0), partition, scratch, wide(0), tells)
    if overlay.degrees[at] > 0:
        span = wide(overlay.begins[at]), overlay.begins[at] + wide(overlay.degrees[at])
        count = _gather_list(as_lists(overlay), span, weighted, partition, scratch, count, tells)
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


@one_lane
def visit(
    level: Level,
    overlay: Overlay,
    partition: Partition,
    objective: Objective,
    scratch: Scratch,
    node: int,
    tells: bool,
) -> Podium:
    """Move a node to its best community. `tells` is whether the caller may wake its neighbours next."""
    community, totals = partition
    own = community[uint32(node)]
    volume = level.volumes[uint32(node)] + overlay.volumes[uint32(node)]
    count = gather(level.graph, overlay, partition, node, scratch, tells)
    put(totals, own, totals[uint32(own)] - volume)
    podium = choose(own, volume, totals, objective, scratch, count)
    best = podium[0]
    put(totals, best, totals[uint32(best)] + volume)
    put(community, node, best)
    return podium


@inlined
def tell_neighbours(
    graph: Csr, overlay: Overlay, community: Int32, node: int, left: int, queue: Words, tail: int
) -> int:
    """A move costs the neighbours in the community that it left twice what it costs a bystander."""
    at, weighted = uint32(node), has_weights(queue) or len(graph.weights) > 0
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


@inlined
def _shift_inner(
    lists: Csr, begin: int, end: int, community: Int32, left: int, joined: int, inner: Words
) -> None:
    for entry in share(begin, end):
        other, weight = uint32(lists.targets[entry]), lists.weights[entry] if len(lists.weights) > 0 else 1
        inner[other] += (wide(community[other] == joined) - wide(community[other] == left)) * weight


@inlined
def _keep_inner(
    graph: Csr, overlay: Overlay, community: Int32, node: int, left: int, links: int, inner: Words
) -> None:
    """Record the `links` of a visited node to its community, and what a move changes for its neighbours."""
    at = uint32(node)
    put(inner, node, links)
    if community[at] != left:
        _shift_inner(graph, graph.starts[at], graph.starts[at + 1], community, left, community[at], inner)
        begin = wide(overlay.begins[at])
        _shift_inner(
            as_lists(overlay), begin, begin + overlay.degrees[at], community, left, community[at], inner
        )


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
        if ahead.is_worthwhile(len(community), 0, len(community)):
            ahead.for_queue(level, overlay, community, queue, node)
        own = community[uint32(node)]
        best, best_links, best_gain, second_gain = visit(
            level, overlay, partition, objective, scratch, node, bool(1)
        )
        sixteenths = slack * (level.volumes[uint32(node)] + overlay.volumes[uint32(node)])
        lead = lead_of(best_gain, second_gain, link_scale, sixteenths, has_weights(queue))
        if len(scratch.inner) > 0:
            _keep_inner(graph, overlay, community, node, own, best_links, scratch.inner)
        if best != own:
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
def sweep(
    level: Level, count: int, overlay: Overlay, partition: Partition, objective: Objective, scratch: Scratch
) -> bool:
    """Visit single nodes once, and tell no one, as nearly all would wake. Returns whether any moved."""
    moved = False
    for node in range(count):
        if takes_part(level.graph, overlay, node, objective):
            moved |= visit(level, overlay, partition, objective, scratch, node, bool(0))[0] != node
    return moved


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
        following = queue[tail] - 2
        put(queue, tail, LAST)
        move_nodes(level, overlay, partition, objective, scratch, (head, tail), wide(-1), slack)
        head = following
