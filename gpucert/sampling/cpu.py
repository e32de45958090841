"""The sampler on the CPU. Random words are made in loops of their own, which the compiler vectorises."""

import math

import numpy as np

from gpucert.core.arrays import Bools, Int64
from gpucert.core.draws import Noisy, Subgraphs
from gpucert.core.job import Job
from gpucert.jit import kernel, step, wide
from gpucert.sampling.philox import philox
from gpucert.sampling.stream import Stream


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
            return self._clean[self._draw.kept(sample)[self._draw.of_edge]]
        stream, clean = self._stream, self._clean
        kept = np.empty(len(clean), bool)
        _mark_kept(stream, sample, clean, kept)
        if stream.by_pair:
            edges = np.empty(stream.pair_count + stream.pair_count % 2, bool)
            _mark_added(stream, sample, edges)
            edges[clean] = kept
            return np.flatnonzero(edges[: stream.pair_count])
        survivors = clean[np.flatnonzero(kept)]
        if not stream.block_size:
            return survivors
        added = np.empty(self._room, np.int64)
        while (count := _list_added(stream, sample, clean, added)) > len(added):
            added = np.empty(count, np.int64)  # the same noise again, with room for all of it
        return np.sort(np.concatenate([survivors, added[:count]]), kind="stable")  # merges two sorted runs


@kernel
def _mark_kept(stream: Stream, sample: int, clean: Int64, kept: Bools) -> None:
    for edge in range(len(clean)):
        even, odd = philox(stream.seed, clean[edge] >> 1, sample, wide(0))
        kept[edge] = (odd if clean[edge] & 1 else even) >= stream.delete_below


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
