"""The sampler on the CPU. Random words are made in loops of their own, which the compiler vectorises."""

import math

import numpy as np
from numpy.typing import NDArray

from gpucert.core.arrays import Bools, Int64
from gpucert.core.draws import Noisy, Subgraphs
from gpucert.core.job import Job
from gpucert.jit import kernel, step, wide
from gpucert.sampling.philox import philox
from gpucert.sampling.stream import Stream

_EDGES_AT_ONCE = 512  # these and their marks stay in the cache


class Sampler:
    """Draws a job's samples. It keeps no state, so threads can share it."""

    def __init__(self, job: Job) -> None:
        self._clean, self._draw = job.clean, job.draw
        if isinstance(job.draw, Noisy):
            self._stream = Stream.of(job.draw.noise, job.draw.seed, job.fixed.pairs.size)
            landings = job.draw.noise.p_add * job.fixed.pairs.size
            self._room = int(landings + 6 * math.sqrt(landings)) + 1

    def draw(self, sample: int) -> Int64:
        """The sorted indices of the attackable pairs that are edges in this sample."""
        if isinstance(self._draw, Subgraphs):
            survivors = np.empty(self._draw.sizes[min(sample, self._draw.count)] + 1, np.int64)
            return survivors[
                : _list_kept(self._clean, self._draw.of_edge, self._draw.kept(sample), survivors)
            ]
        stream, clean = self._stream, self._clean
        survivors, marks = np.empty(len(clean) + 1, np.int64), np.empty(_EDGES_AT_ONCE, np.int64)
        survivors = survivors[: _list_survivors(stream, sample, clean, marks, survivors)]
        if stream.by_pair:
            edges = np.empty(stream.pair_count + stream.pair_count % 2, bool)
            _mark_added(stream, sample, edges)
            edges[clean], edges[survivors] = False, True
            return np.flatnonzero(edges[: stream.pair_count])
        if not stream.block_size:
            return survivors
        added = np.empty(self._room, np.int64)
        while (count := _list_added(stream, sample, clean, added)) > len(added):
            added = np.empty(count, np.int64)  # the same noise again, with room for all of it
        return np.sort(np.concatenate([survivors, added[:count]]), kind="stable")  # merges two sorted runs


@kernel
def _list_kept(clean: Int64, classes: NDArray[np.int16], kept: Bools, survivors: Int64) -> int:
    """Copy the edges whose class is kept, and return their number. It writes one more, to spare a branch."""
    count = np.uint64(0)
    for edge in range(len(clean)):
        survivors[count] = clean[edge]
        count += np.uint64(kept[classes[edge]])
    return wide(count)


@kernel
def _list_survivors(stream: Stream, sample: int, clean: Int64, marks: Int64, survivors: Int64) -> int:
    """As `_list_kept`, for the edges that the noise does not delete."""
    count = np.uint64(0)
    for first in range(0, len(clean), len(marks)):
        some = clean[first : first + len(marks)]
        for edge in range(len(some)):
            even, odd = philox(stream.seed, some[edge] >> 1, sample, wide(0))
            marks[edge] = (odd if some[edge] & 1 else even) >= stream.delete_below
        for edge in range(len(some)):
            survivors[count] = some[edge]
            count += np.uint64(marks[edge])
    return wide(count)


@kernel
def _mark_added(stream: Stream, sample: int, added: Bools) -> None:
    for position in range(len(added) // 2):
        even, odd = philox(stream.seed, position, sample, wide(0))
        added[2 * position], added[2 * position + 1] = even < stream.add_below, odd < stream.add_below


@step
def _gap(stream: Stream, sample: int, block: int, draw: int) -> int:
    """How many pairs are passed over before the next addition."""
    table = stream.gap_table
    gap = 0
    for digit in range(len(table)):
        high, low = philox(stream.seed, block, sample, 1 + draw * len(table) + digit)
        value = 0
        for bit in range(7, -1, -1):
            limit_high, limit_low = table[digit, value + (1 << bit), 0], table[digit, value + (1 << bit), 1]
            value += ((high < limit_high) | ((high == limit_high) & (low < limit_low))) << bit
        gap += value << 8 * digit
    return gap


@kernel
def _list_added(stream: Stream, sample: int, clean: Int64, added: Int64) -> int:
    """Cross every block in gaps. Returns the number of additions, even if `added` cannot hold them."""
    count = passed = 0
    for block in range(-(-stream.pair_count // stream.block_size)):
        end = min((block + 1) * stream.block_size, stream.pair_count)
        draw = wide(0)
        pair = block * stream.block_size + _gap(stream, sample, block, draw)
        while pair < end:
            while passed < len(clean) and clean[passed] < pair:
                passed += 1
            if passed == len(clean) or clean[passed] != pair:  # an edge's fate is in its own word
                if count < len(added):
                    added[count] = pair
                count += 1
            draw += 1
            pair += 1 + _gap(stream, sample, block, draw)
    return count
