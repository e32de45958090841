"""Feeds sample ranges to workers, each sized to take a moment."""

from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait

from gpucert.runs.workers import Counted, Workers

_SECONDS_PER_RANGE = 0.4  # long enough to hide the hand-over, short enough for Ctrl-C and progress
_MOST_GROWTH = 8


def count_ranges(
    workers: Workers, missing: Iterable[range], largest: int | None
) -> Iterator[tuple[range, Counted]]:
    """Yield each range with its counts as it finishes. Together they cover `missing` exactly once."""
    waiting = deque(missing)
    flying: dict[Future[Counted], range] = {}
    timed_size = least_size = 1
    try:
        while waiting or flying:
            slots = workers.slots()
            while waiting and len(flying) < slots:
                fair_share = -(-sum(map(len, waiting)) // slots)
                size = max(min(timed_size, fair_share), least_size)
                whole = waiting.popleft()
                samples = whole[: min(size, largest or size)]
                if rest := whole[len(samples) :]:
                    waiting.appendleft(rest)
                flying[workers.submit(samples)] = samples
            # The time-out lets Ctrl-C through on Windows, and lets `slots` notice a changed cluster.
            for future in wait(flying, timeout=0.5, return_when=FIRST_COMPLETED).done:
                samples, counted = flying.pop(future), future.result()
                growth = min(_SECONDS_PER_RANGE / max(counted.seconds, 1e-9), _MOST_GROWTH)
                timed_size, least_size = int(len(samples) * growth), counted.preferred_batch
                yield samples, counted
    finally:
        for future in flying:
            future.cancel()
