"""The functions of `detectors.louvain.lanes` for the 32 lanes of a warp. That module says what each does.

Every vote and shuffle takes all 32 lanes. None of them orders memory: only `sync` does.
"""

from collections.abc import Callable
from typing import Any, cast

import numba.cuda
import numpy as np

from gpucert.detectors.louvain import ahead, gains, lanes, moves
from gpucert.detectors.louvain.gains import Gain, Podium, beats, larger, smaller
from gpucert.detectors.louvain.model import Words
from gpucert.detectors.louvain.moves import LAST
from gpucert.jit import inlined, warp_form, wide

cuda: Any = numba.cuda  # numba-cuda replaces this package, so Numba's own type hints do not describe it

# Numba widens every sum to 64 bits, which a GPU works on in halves. These narrow one again.
int32, uint32 = cast(Callable[[Any], int], np.int32), cast(Callable[[Any], int], np.uint32)

WIDTH = 32
_ALL = -1  # a mask with every lane's bit


@inlined
def _voters(wanted: bool) -> int:
    return int32(cuda.ballot_sync(_ALL, wanted))


@inlined
def _before_me(mask: int) -> int:
    return int32(mask & (1 << cuda.laneid) - 1)


@inlined
def _last(mask: int) -> int:
    """The highest lane of a mask, or -1."""
    return int32(WIDTH - 1 - cuda.clz(int32(mask)))


@inlined
def _fetch(value: int, lane: int) -> int:
    """Another lane's value. One of 64 bits takes two shuffles, so callers narrow what they can."""
    return cuda.shfl_sync(_ALL, value, lane)


@warp_form(lanes.sync)
def sync() -> None:
    cuda.syncwarp()


@warp_form(ahead.is_worthwhile)
def is_worthwhile(nodes: int, index: int, length: int) -> bool:
    return False


@warp_form(ahead.prefetch)
def prefetch(array: Words, index: int) -> None:
    pass


@warp_form(lanes.share)
def share(begin: int, end: int) -> range:
    return range(int32(begin + cuda.laneid), int32(end), int32(WIDTH))


@warp_form(lanes.turns)
def turns(begin: int, end: int) -> range:
    return range(int32(end - begin + WIDTH - 1) >> 5)  # a range with a step costs ten more instructions


@warp_form(lanes.take)
def take(turn: int, begin: int, end: int) -> tuple[int, bool]:
    index = uint32(begin + turn * WIDTH + cuda.laneid)
    return min(index, uint32(end - 1)), index < uint32(end)


@inlined
def _end(head: int, partner: int, weight: int, live: bool, position: int) -> tuple[int, int, int, bool]:
    """The ends of the lanes' edges are numbered 0 to 63, each head before its partner."""
    lane, is_head = position >> 1, position & 1 == 0
    one, other = _fetch(head, lane), _fetch(partner, lane)
    is_live = _voters(live) >> lane & 1 != 0
    return one if is_head else other, other if is_head else one, _fetch(weight, lane), is_live


@warp_form(lanes.both_ends)
def both_ends(head: int, partner: int, weight: int, live: bool) -> tuple[tuple[int, int, int, bool], ...]:
    lane = wide(cuda.laneid)
    return _end(head, partner, weight, live, lane), _end(head, partner, weight, live, lane + WIDTH)


@warp_form(lanes.anyone)
def anyone(wanted: bool) -> bool:
    return _voters(wanted) != 0


@warp_form(lanes.total)
def total(value: int) -> int:
    for distance in (16, 8, 4, 2, 1):
        value += _fetch(wide(value), cuda.laneid ^ distance)
    return value


@warp_form(lanes.largest)
def largest(value: int) -> int:
    for distance in (16, 8, 4, 2, 1):
        value = max(value, _fetch(wide(value), cuda.laneid ^ distance))
    return value


@inlined
def _running_sum(amount: int, group: int, narrow: Callable[[int], int]) -> int:
    """The sum over the lanes of `group` up to this one. Each pass doubles the number that it covers."""
    earlier = _before_me(group)
    if _voters(amount & ~1 != 0) == 0:  # all zeros and ones, as on a graph without weights
        return narrow(amount + cuda.popc(int32(earlier & _voters(amount != 0))))
    so_far, source = narrow(amount), _last(earlier)
    while _voters(source >= 0) != 0:
        more, further = _fetch(so_far, source), _fetch(source, source)
        so_far = narrow(so_far + more) if source >= 0 else so_far
        source = further if source >= 0 else source
    return so_far


@warp_form(lanes.advance)
def advance(count: int, amount: Any) -> tuple[int, int]:
    if isinstance(amount, bool):
        voters = _voters(amount)
        return count + cuda.popc(_before_me(voters)), count + cuda.popc(voters)
    so_far = _running_sum(amount, int32(_ALL), wide)
    return count + so_far - amount, count + _fetch(so_far, WIDTH - 1)


@warp_form(lanes.relay)
def relay(held: int, value: int, wanted: bool) -> tuple[int, int]:
    voters = _voters(wanted)
    earlier = _before_me(voters)
    found, last = _fetch(int32(value), _last(earlier)), _fetch(int32(value), _last(voters))
    return found if earlier != 0 else held, last if voters != 0 else held


@warp_form(lanes.put)
def put(array: Words, index: int, value: int) -> None:
    lanes.sync()
    array[uint32(index)] = value


@warp_form(lanes.put_if)
def put_if(array: Words, index: int, value: int, wanted: bool, harmless: int) -> None:
    lanes.sync()
    if wanted:
        array[uint32(index)] = value
    lanes.sync()


@warp_form(lanes.add)
def add(array: Words, index: int, amount: Any) -> int:
    word: Any = array.dtype.type
    found, peers = array[uint32(index)], cuda.match_any_sync(int32(_ALL), int32(index))
    after = word(found + _running_sum(word(amount), peers, word))
    lanes.put_if(array, index, after, uint32(peers) >> cuda.laneid == 1, 0)
    return word(after - amount)


@warp_form(lanes.swap)
def swap(array: Words, index: int, value: int, live: bool) -> int:
    found = array[uint32(index)]
    peers = int32(cuda.match_any_sync(int32(_ALL), int32(index)) & _voters(live))
    earlier = _before_me(peers)
    replaced = _fetch(int32(value), _last(earlier))
    lanes.put_if(array, index, value, _last(peers) == cuda.laneid, 0)
    return replaced if earlier != 0 else found


@inlined
def _shortened(gain: Gain, weighted: bool) -> Gain:
    """NVIDIA's compiler does not see that a low word which goes round a loop stays zero."""
    return gain[0], gain[1] if weighted else wide(0)


@warp_form(gains.contest)
def contest(podium: Podium, label: int, links: int, gain: Gain, live: bool, weighted: bool) -> Podium:
    """Few candidates beat the runner-up of those before them, so only those are ranked, one by one."""
    best, best_links, best_gain, second_gain = podium
    waiting, winner = _voters(live), int32(-1)
    while True:
        best_gain, second_gain = _shortened(best_gain, weighted), _shortened(second_gain, weighted)
        waiting = int32(waiting & _voters(beats(gain, smaller(best_gain, second_gain))))
        if waiting == 0:
            break
        lane = _last(int32(waiting & -waiting))
        offer = _fetch(gain[0], lane), _fetch(gain[1], lane) if weighted else wide(0)
        winner = lane if beats(offer, best_gain) else winner
        best_gain, second_gain = larger(offer, best_gain), larger(second_gain, smaller(offer, best_gain))
        waiting = int32(waiting & waiting - 1)
    if winner >= 0:
        best, best_links = _fetch(label, winner), _fetch(links, winner)
    return best, best_links, best_gain, second_gain


@warp_form(moves.disturb)
def disturb(queue: Words, tail: int, node: int, loss: int, live: bool) -> int:
    """A node lists no neighbour twice, so the live lanes' entries are all different."""
    entry = queue[uint32(node)]
    idle = live & (entry <= 0)
    lanes.put_if(queue, node, min(entry + loss, LAST), idle, 0)
    wakes = idle & (entry + loss > 0)
    if lanes.anyone(wakes):
        ahead, tail = lanes.relay(tail, node, wakes)
        lanes.put_if(queue, ahead, node + 2, wakes, 0)
    return tail
