"""What the lanes that work on one sample do together. The CPU has one lane, and a GPU warp has 32.

Each function here is the case of one lane, and defines the others': a warp gets what lane 0, lane 1,
and so on would get by calling it one after another. So ties and queue order are the same everywhere.
`backends.cuda.warp` has the forms for 32 lanes.

All lanes run a kernel's every line, and hold the same values except inside a loop over `share` or
`turns`. They must all reach each call to this module. Between one lane's write and another's access
to the same word, in either order, there must be a `sync`; lanes that write the same value need none.
"""

from typing import Any, TypeVar

from numpy import uint32, uint64

from gpucert.detectors.louvain.model import Words
from gpucert.jit import one_lane, wide

T = TypeVar("T")


@one_lane
def sync() -> None:
    """Wait for all lanes, and see what they wrote."""


@one_lane
def pinned(arrays: T) -> T:
    """The same tuples of arrays. A GPU works out their addresses here, and not at every access."""
    return arrays


@one_lane
def share(begin: int, end: int) -> range:
    """This lane's part of a loop whose passes are independent, and call nothing in this module."""
    return range(uint32(begin), uint32(end))


@one_lane
def turns(begin: int, end: int) -> range:
    """The passes of a loop in which the lanes work together. Each begins with `take`."""
    return range(uint32(end - begin))  # from zero, so that the compiler keeps one counter and not two


@one_lane
def take(turn: int, begin: int, end: int) -> tuple[int, bool]:
    """This lane's index, and whether it is live. Lanes beyond the end get the last index, safe to read."""
    return wide(uint32(begin)) + wide(turn), True


@one_lane
def both_ends(head: int, partner: int, weight: int, live: bool) -> tuple[tuple[int, int, int, bool], ...]:
    """Two turns of (node, its neighbour, weight, live), that take each lane's edge from both ends."""
    return (head, partner, weight, live), (partner, head, weight, live)


@one_lane
def anyone(wanted: bool) -> bool:
    return wanted


@one_lane
def total(value: int) -> int:
    return value


@one_lane
def largest(value: int) -> int:
    return value


@one_lane
def advance(count: int, amount: Any) -> tuple[int, int]:
    """Add to a count that all lanes hold. Returns what this lane found there, and the count in the end."""
    return count, count + amount


@one_lane
def relay(held: int, value: int, wanted: bool) -> tuple[int, int]:
    """Replace a value that all lanes hold. Returns what this lane found there, and the value in the end."""
    return held, value if wanted else held


@one_lane
def put(array: Words, index: int, value: int) -> None:
    """Sync, and write. Until the next sync, the word is for the lanes that wrote it."""
    array[uint32(index)] = value


@one_lane
def put_if(array: Words, index: int, value: int, wanted: bool, harmless: int) -> None:
    """Write between two syncs, if `wanted`. If not, a CPU writes `harmless`, which spares it a branch."""
    array[uint64(index)] = value if wanted else harmless


@one_lane
def add(array: Words, index: int, amount: Any) -> int:
    """Add to a word that other lanes may add to, and sync. Returns what this lane found there."""
    found = array[uint32(index)]
    array[uint32(index)] = found + amount
    return int(found)


@one_lane
def swap(array: Words, index: int, value: int, live: bool) -> int:
    """Put a node's number where other lanes may too, and sync. Returns what this lane found there."""
    found = array[uint32(index)]
    array[uint32(index)] = value
    return int(found)
