"""Feeds sample ranges to workers, each sized to take a moment."""

from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait

from gpucert.runs.loaded import Answered, Loaded
from gpucert.runs.questions import A, Question
from gpucert.runs.workers import T, Workers

_SECONDS_PER_RANGE = 0.4  # long enough to hide the hand-over, short enough for Ctrl-C and progress
_MOST_GROWTH = 8
_POLL_SECONDS = 0.5  # lets Ctrl-C through on Windows, and lets the workers notice a changed cluster


def answer_ranges(
    workers: Workers, question: Question[A], missing: Iterable[range], largest: int | None
) -> Iterator[tuple[range, Answered[A]]]:
    """Yield each range with its answer as it finishes. Together they cover `missing` exactly once."""
    waiting = deque(missing)
    flying: dict[Future[Answered[A]], range] = {}
    timed_size, batch = 1, workers.preferred_batch
    try:
        while waiting or flying:
            slots = workers.slots()
            while waiting and len(flying) < slots:
                fair_share = -(-sum(map(len, waiting)) // slots)
                size = max(min(timed_size, fair_share) // batch, 1) * batch  # part of a batch takes as long
                whole = waiting.popleft()
                samples = whole[: min(size, largest or size)]
                if rest := whole[len(samples) :]:
                    waiting.appendleft(rest)
                flying[workers.submit(Loaded.answer, question, samples)] = samples
            for future in wait(flying, timeout=_POLL_SECONDS, return_when=FIRST_COMPLETED).done:
                samples, answered = flying.pop(future), future.result()
                growth = min(_SECONDS_PER_RANGE / max(answered.seconds, 1e-9), _MOST_GROWTH)
                timed_size, batch = int(len(samples) * growth), answered.preferred_batch
                yield samples, answered
    finally:
        for future in flying:
            future.cancel()


def results(workers: Workers, futures: list[Future[T]]) -> list[T]:
    """Wait for all of them. It raises if a task fails, or if the workers have gone for good."""
    while wait(futures, timeout=_POLL_SECONDS).not_done:
        workers.threads()
    return [future.result() for future in futures]
