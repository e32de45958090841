"""Tells how long a long run will take, from its first seconds of work."""

import logging
from collections.abc import Sequence
from typing import NamedTuple

from gpucert.core.figures import duration

log = logging.getLogger(__name__)

_LONG_RUN_SECONDS = 60
_TIMED_SECONDS = 1.5  # of work, from which a rate is taken
_JUMP = 3  # a rate that changes by this factor is not mere noise


class Stage(NamedTuple):
    """A part of a run. Its `purpose` follows a time, as in "5 min to certify"."""

    purpose: str
    clusterings: float
    may_end_early: bool = False
    # For a stage that clusters one graph at a time: what else it does for each.
    serial_seconds: float | None = None


class Forecast:
    """`stages` are those of the whole run, in order. `advice` names the quicker ways."""

    def __init__(self, stages: Sequence[Stage], advice: str | None) -> None:
        self._stages, self._advice = stages, advice
        self._done, self._threads, self._is_told = 0, 1, False
        self._ranges, self._samples, self._seconds = 0, 0, 0.0  # since the rate last jumped

    def skip(self, samples: int) -> None:
        """A checkpoint holds these already."""
        self._done += samples

    def add(self, samples: int, seconds: float, threads: int) -> None:
        """One of `threads` threads took these seconds for these samples."""
        self._done, self._threads = self._done + samples, threads
        took, expected = seconds * self._samples, samples * self._seconds
        if took > _JUMP * expected or expected > _JUMP * took:
            self._ranges, self._samples, self._seconds = 0, 0, 0.0
        self._ranges += 1
        self._samples, self._seconds = self._samples + samples, self._seconds + seconds
        # Any stage may begin by compiling, which stalls one range on each thread.
        if self._ranges > threads and self._seconds >= _TIMED_SECONDS * threads:
            self._tell()

    def conclude(self) -> None:
        """What follows is not timed, so now is the last chance to speak."""
        self._tell()
        self._is_told = True

    def _tell(self) -> None:
        if self._is_told or not self._samples:
            return
        per_sample, threads = self._seconds / self._samples, self._threads
        ahead, done = [], float(self._done)
        for stage in self._stages:
            left, done = stage.clusterings - done, max(done - stage.clusterings, 0)
            each = per_sample / threads if stage.serial_seconds is None else per_sample + stage.serial_seconds
            if left > 0:
                ahead.append((stage, left * each))
        total = sum(seconds for _, seconds in ahead)
        if total <= _LONG_RUN_SECONDS:
            return
        self._is_told = True
        sentence = f"This will take {_roughly(total, any(stage.may_end_early for stage, _ in ahead))}"
        if len(ahead) > 1:
            parts = (f"{_roughly(seconds, stage.may_end_early)} {stage.purpose}" for stage, seconds in ahead)
            sentence += f": {', then '.join(parts)}"
        log.info(f"{sentence}. {self._advice or ''}".strip())


def _roughly(seconds: float, is_bound: bool) -> str:
    return f"{'up to' if is_bound else 'about'} {duration(seconds)}"
