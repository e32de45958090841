"""The functions of `detectors.louvain.lanes` for the 32 lanes of a warp. That module says what each does.

Every vote and shuffle takes all 32 lanes. None of them orders memory: only `sync` does.
"""

from collections.abc import Callable
from typing import Any, cast

import numba.cuda
import numpy as np

from gpucert.backends.cuda import instructions
from gpucert.backends.cuda.strides import WIDTH, strides
from gpucert.detectors.louvain import ahead, lanes
from gpucert.detectors.louvain.model import Words
from gpucert.jit import inlined, warp_form, wide

cuda: Any = numba.cuda  # numba-cuda replaces this package, so Numba's own type hints do not describe it

# Numba widens every sum to 64 bits, which a GPU works on in halves. These narrow one again.
int32, uint32 = cast(Callable[[Any], int], np.int32), cast(Callable[[Any], int], np.uint32)

_ALL = -1  # a mask with every lane's bit


@inlined
def voters(wanted: bool) -> int:
    return int32(cuda.ballot_sync(_ALL, wanted))


@inlined
def before_me(mask: int) -> int:
    return int32(mask & (1 << cuda.laneid) - 1)


@inlined
def _last(mask: int) -> int:
    """The highest lane of a mask, or -1."""
    return int32(WIDTH - 1 - cuda.clz(int32(mask)))


@inlined
def first_of(mask: int) -> int:
    """The lowest lane of a mask that has one."""
    return int32(cuda.ffs(int32(mask)) - 1)


@inlined
def peers_of(value: int) -> int:
    """The lanes that hold the same int32 as this one."""
    return int32(cuda.match_any_sync(int32(_ALL), int32(value)))


@inlined
def fetch(value: int, lane: int) -> int:
    """Another lane's value. One of 64 bits takes two shuffles, so callers narrow what they can."""
    return cuda.shfl_sync(_ALL, value, lane)


@inlined
def greatest(value: int) -> int:
    """The largest of the lanes' int32 values."""
    if instructions.architecture() >= 800:
        return instructions.redux_max(value)
    for distance in (16, 8, 4, 2, 1):
        value = max(value, fetch(value, cuda.laneid ^ distance))
    return value


@warp_form(lanes.pinned)
def pinned(arrays: Any) -> Any:
    return instructions.pinned(arrays)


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
    return strides(int32(begin + cuda.laneid), int32(end))


@warp_form(lanes.turns)
def turns(begin: int, end: int) -> range:
    return strides(int32(begin), int32(end))


@warp_form(lanes.take)
def take(turn: int, begin: int, end: int) -> tuple[int, bool]:
    index = uint32(turn + cuda.laneid)
    return min(index, uint32(end - 1)), index < uint32(end)


@inlined
def _end(head: int, partner: int, weight: int, live: bool, position: int) -> tuple[int, int, int, bool]:
    """The ends of the lanes' edges are numbered 0 to 63, each head before its partner."""
    lane, is_head = position >> 1, position & 1 == 0
    one, other = fetch(head, lane), fetch(partner, lane)
    is_live = voters(live) >> lane & 1 != 0
    return one if is_head else other, other if is_head else one, fetch(weight, lane), is_live


@warp_form(lanes.both_ends)
def both_ends(head: int, partner: int, weight: int, live: bool) -> tuple[tuple[int, int, int, bool], ...]:
    lane = wide(cuda.laneid)
    return _end(head, partner, weight, live, lane), _end(head, partner, weight, live, lane + WIDTH)


@warp_form(lanes.anyone)
def anyone(wanted: bool) -> bool:
    return voters(wanted) != 0


@warp_form(lanes.total)
def total(value: int) -> int:
    for distance in (16, 8, 4, 2, 1):
        value += fetch(wide(value), cuda.laneid ^ distance)
    return value


@warp_form(lanes.largest)
def largest(value: int) -> int:
    for distance in (16, 8, 4, 2, 1):
        value = max(value, fetch(wide(value), cuda.laneid ^ distance))
    return value


@inlined
def _running_sum(amount: int, group: int, narrow: Callable[[int], int]) -> int:
    """The sum over the lanes of `group` up to this one. Each pass doubles the number that it covers."""
    earlier = before_me(group)
    if voters(amount & ~1 != 0) == 0:  # all zeros and ones, as on a graph without weights
        return narrow(amount + cuda.popc(int32(earlier & voters(amount != 0))))
    so_far, source = narrow(amount), _last(earlier)
    while voters(source >= 0) != 0:
        more, further = fetch(so_far, source), fetch(source, source)
        so_far = narrow(so_far + more) if source >= 0 else so_far
        source = further if source >= 0 else source
    return so_far


@inlined
def group_sum(amount: int, group: int, narrow: Callable[[int], int]) -> int:
    """The sum over the lanes of `group`, whose members must all pass the same mask."""
    if voters(amount != 1) == 0:
        return narrow(cuda.popc(group))
    whole = fetch(_running_sum(amount, group, narrow), _last(group))
    return whole if group != 0 else narrow(0)


@warp_form(lanes.advance)
def advance(count: int, amount: Any) -> tuple[int, int]:
    if isinstance(amount, bool):
        mask = voters(amount)
        return uint32(count + cuda.popc(before_me(mask))), uint32(count + cuda.popc(mask))
    so_far = _running_sum(amount, int32(_ALL), wide)
    return count + so_far - amount, count + fetch(so_far, WIDTH - 1)


@warp_form(lanes.relay)
def relay(held: int, value: int, wanted: bool) -> tuple[int, int]:
    mask = voters(wanted)
    earlier = before_me(mask)
    found, last = fetch(int32(value), _last(earlier)), fetch(int32(value), _last(mask))
    return found if earlier != 0 else held, last if mask != 0 else held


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
    found, peers = array[uint32(index)], peers_of(index)
    after = word(found + _running_sum(word(amount), peers, word))
    lanes.put_if(array, index, after, uint32(peers) >> cuda.laneid == 1, 0)
    return word(after - amount)


@warp_form(lanes.swap)
def swap(array: Words, index: int, value: int, live: bool) -> int:
    found = array[uint32(index)]
    peers = int32(peers_of(index) & voters(live))
    earlier = before_me(peers)
    replaced = fetch(int32(value), _last(earlier))
    lanes.put_if(array, index, value, _last(peers) == cuda.laneid, 0)
    return replaced if earlier != 0 else found
