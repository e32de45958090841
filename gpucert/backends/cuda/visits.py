"""The steps of a visit to a node, for the 32 lanes of a warp. Nearly all of a sample's time goes here."""

from typing import Any

from gpucert.backends.cuda.strides import WIDTH
from gpucert.backends.cuda.warp import (
    before_me,
    cuda,
    fetch,
    first_of,
    greatest,
    group_sum,
    int32,
    peers_of,
    uint32,
    voters,
)
from gpucert.detectors.louvain import gains, lanes, moves
from gpucert.detectors.louvain.gains import Gain, Podium, beats, gain_of, larger, smaller
from gpucert.detectors.louvain.model import Csr, Objective, Words
from gpucert.detectors.louvain.moves import LAST
from gpucert.detectors.louvain.weights import has_weights
from gpucert.detectors.louvain.workspace import Level, Overlay, Partition, Scratch
from gpucert.jit import inlined, warp_form, wide

_NO_OFFER = -(2**31)


@inlined
def _contest_at_once(podium: Podium, label: int, links: int, gain: int, live: bool) -> Podium:
    """For gains that fit into 32 bits. Most nodes stay where they are, and need one maximum."""
    best, best_links, (best_gain, _), (second_gain, _) = podium
    offer = int32(gain if live else _NO_OFFER)
    top = greatest(offer)
    if (top > best_gain) & (top != _NO_OFFER):
        winner = first_of(voters(offer == top))
        best, best_links = fetch(label, winner), fetch(links, winner)
        second_gain, best_gain = max(second_gain, best_gain), wide(top)
        top = greatest(int32(_NO_OFFER if cuda.laneid == winner else offer))
    return best, best_links, (best_gain, wide(0)), (max(second_gain, top), wide(0))


@inlined
def _shortened(gain: Gain, weighted: bool) -> Gain:
    """NVIDIA's compiler does not see that a low word which goes round a loop stays zero."""
    return gain[0], gain[1] if weighted else wide(0)


@inlined
def _contest_in_order(
    podium: Podium, label: int, links: int, gain: Gain, live: bool, weighted: bool
) -> Podium:
    """Few candidates beat the runner-up of those before them, so only those are ranked, one by one."""
    best, best_links, best_gain, second_gain = podium
    waiting, winner = voters(live), int32(-1)
    while True:
        best_gain, second_gain = _shortened(best_gain, weighted), _shortened(second_gain, weighted)
        waiting = int32(waiting & voters(beats(gain, smaller(best_gain, second_gain))))
        if waiting == 0:
            break
        lane = first_of(waiting)
        offer = fetch(gain[0], lane), fetch(gain[1], lane) if weighted else wide(0)
        winner = lane if beats(offer, best_gain) else winner
        best_gain, second_gain = larger(offer, best_gain), larger(second_gain, smaller(offer, best_gain))
        waiting = int32(waiting & waiting - 1)
    if winner >= 0:
        best, best_links = fetch(label, winner), fetch(links, winner)
    return best, best_links, best_gain, second_gain


@warp_form(gains.contest)
def contest(podium: Podium, label: int, links: int, gain: Gain, live: bool, weighted: bool) -> Podium:
    if weighted or lanes.anyone(abs(gain[0]) >= -_NO_OFFER):
        return _contest_in_order(podium, label, links, gain, live, weighted)
    return _contest_at_once(podium, label, links, gain[0], live)


@warp_form(moves.link)
def link(scratch: Scratch, count: int, label: int, weight: int, live: bool) -> int:
    """The lanes with the same label all write the same sum, and the first of them lists it."""
    word: Any = scratch.links.dtype.type
    found, peers = scratch.links[uint32(label)], int32(peers_of(label) & voters(live))
    amount, new = group_sum(word(weight), peers, word), live & (before_me(peers) == 0) & (found == 0)
    position, count = lanes.advance(count, new)
    lanes.sync()
    scratch.links[uint32(label)] = found + amount
    if new:
        scratch.touched[position] = label
    lanes.sync()
    return count


@inlined
def _my_neighbour(graph: Csr, overlay: Overlay, node: int, fixed: int, degree: int) -> tuple[int, int]:
    """This lane's neighbour and the edge's weight. Lanes beyond the `degree` get the node itself."""
    word: Any = graph.weights.dtype.type
    lane, weighted = int32(cuda.laneid), has_weights(graph.weights)
    other, weight = int32(node), word(1)
    if lane < fixed:
        entry = uint32(graph.starts[uint32(node)] + lane)
        other = graph.targets[entry]
        if weighted or len(graph.weights) > 0:
            weight = graph.weights[entry]
    if degree > fixed and uint32(lane - fixed) < uint32(degree - fixed):
        entry = uint32(overlay.begins[uint32(node)] + lane - fixed)
        other, weight = overlay.targets[entry], overlay.weights[entry] if weighted else word(1)
    return other, weight


_visit_in_turns = inlined(moves.visit)


@warp_form(moves.visit)
def visit(
    level: Level,
    overlay: Overlay,
    partition: Partition,
    objective: Objective,
    scratch: Scratch,
    node: int,
    tells: bool,
) -> Podium:
    """Most nodes have no more neighbours than a warp has lanes, and are then visited without `scratch`."""
    graph, (community, totals), at = level.graph, partition, uint32(node)
    word: Any = totals.dtype.type
    weighted = has_weights(totals)
    own, volume = community[at], word(level.volumes[at] + overlay.volumes[at])
    fixed = int32(graph.starts[at + 1] - graph.starts[at])
    degree = int32(fixed + overlay.degrees[at])
    if degree > WIDTH:
        return _visit_in_turns(level, overlay, partition, objective, scratch, node, tells)
    other, weight = _my_neighbour(graph, overlay, node, fixed, degree)
    label, remaining = community[uint32(other)], word(totals[uint32(own)] - volume)
    total, peers = totals[uint32(label)], peers_of(label)
    links = group_sum(weight, int32(peers & voters(cuda.laneid < degree)), word)
    owners = voters(label == own)
    own_links = word(fetch(links, first_of(owners)) if owners != 0 else 0)
    link_scale, total_scale = objective.volume * objective.denominator, volume * objective.numerator
    staying = gain_of(own_links, link_scale, remaining, total_scale, weighted)
    gain = gain_of(links, link_scale, total, total_scale, weighted)
    competes = (label != own) & (before_me(peers) == 0)
    podium = gains.contest(
        (own, own_links, staying, (wide(0), wide(0))), label, links, gain, competes, weighted
    )
    best = podium[0]
    if best != own:
        joined = totals[uint32(best)] + volume
        lanes.sync()
        totals[uint32(own)], totals[uint32(best)], community[at] = remaining, joined, best
    return podium


@warp_form(moves.disturb)
def disturb(queue: Words, tail: int, node: int, loss: int, live: bool) -> int:
    """A node lists no neighbour twice, so the live lanes' entries are all different."""
    word: Any = queue.dtype.type
    entry = queue[uint32(node)]
    idle, after = live & (entry <= 0), word(entry + loss)
    lanes.put_if(queue, node, min(after, word(LAST)), idle, 0)
    wakes = idle & (after > 0)
    if lanes.anyone(wakes):
        ahead, tail = lanes.relay(tail, node, wakes)
        lanes.put_if(queue, ahead, node + 2, wakes, 0)
    return tail
