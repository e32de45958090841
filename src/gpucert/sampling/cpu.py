"""The sampler on the CPU."""

import math

import numpy as np

from gpucert.arrays import Int64
from gpucert.jit import kernel, step
from gpucert.job import Job
from gpucert.sampling.philox import philox
from gpucert.sampling.stream import Stream


class Sampler:
    """Draws a job's samples. It keeps no state, so threads can share it."""

    def __init__(self, job: Job) -> None:
        self._clean = job.clean
        self._stream = Stream.of(job.noise, job.seed, job.fixed.pairs.size)
        self._room = int(job.expected_noisy_edges + 6 * math.sqrt(job.expected_noisy_edges)) + 1

    def draw(self, sample: int) -> Int64:
        """The sorted indices of the attackable pairs that are edges in this sample."""
        draw = _draw_by_pair if self._stream.by_pair else _draw_by_gap
        noisy = np.empty(self._room, np.int64)
        while (count := draw(self._stream, sample, self._clean, noisy)) >= len(noisy):
            noisy = np.empty(count + 1, np.int64)  # the same noise again, with room for all of it
        return noisy[:count]


@step
def _append(noisy: Int64, count: int, pair: int, wanted: bool) -> int:
    """Append without a branch, which random bits would mispredict. Past the end it only counts."""
    noisy[min(count, len(noisy) - 1)] = pair
    return count + wanted


@kernel
def _draw_by_pair(stream: Stream, sample: int, clean: Int64, noisy: Int64) -> int:
    count = passed = np.int64(0)
    for position in range((stream.pair_count + 1) // 2):
        words = philox(stream.seed, position, sample, np.int64(0))
        for half in range(2):
            pair = 2 * position + half
            if passed < len(clean) and clean[passed] == pair:
                passed += 1
                edge = words[half] >= stream.delete_below
            else:
                edge = (words[half] < stream.add_below) & (pair < stream.pair_count)
            count = _append(noisy, count, pair, edge)
    return count


@step
def _survives(stream: Stream, sample: int, pair: int) -> bool:
    return philox(stream.seed, pair >> 1, sample, np.int64(0))[pair & 1] >= stream.delete_below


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
def _draw_by_gap(stream: Stream, sample: int, clean: Int64, noisy: Int64) -> int:
    """Merge the surviving edges with the additions, in time proportional to their sum."""
    count = passed = np.int64(0)
    blocks = -(-stream.pair_count // stream.block_size) if stream.block_size else 0
    for block in range(blocks):
        end = min((block + 1) * stream.block_size, stream.pair_count)
        draw = np.int64(0)
        pair = block * stream.block_size + _gap(stream, sample, block, draw)
        while pair < end:
            while passed < len(clean) and clean[passed] < pair:
                count = _append(noisy, count, clean[passed], _survives(stream, sample, clean[passed]))
                passed += 1
            # An addition that lands on an edge is void: that pair's own word decides its fate.
            count = _append(noisy, count, pair, passed == len(clean) or clean[passed] != pair)
            draw += 1
            pair += 1 + _gap(stream, sample, block, draw)
    for pair in clean[passed:]:
        count = _append(noisy, count, pair, _survives(stream, sample, pair))
    return count
