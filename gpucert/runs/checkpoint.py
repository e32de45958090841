"""Saves finished sample ranges and their answers, so that a killed run resumes where it was."""

import hashlib
import logging
import time
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import msgspec

from gpucert.errors import GpucertError, InputError, warn
from gpucert.runs.guards import Terminated, locked, sigterm_unwinds
from gpucert.runs.questions import A
from gpucert.runs.tally import Tally
from gpucert.store.atomic import check_writable, remove_leftovers, write_all
from gpucert.store.versioned import decode

log = logging.getLogger(__name__)

FORMAT = 1
SAVE_EVERY_SECONDS = 2.0
_WORK_PER_SAVE = 100  # a slow disk makes saves rarer, so that they stay near 1% of the run


class _Stage(msgspec.Struct):
    done: list[tuple[int, int]]
    counts: list[int]  # or any other answer, as its `Question` saves it


class _Saved(msgspec.Struct):
    """The file. A run has one stage for each job and range of samples that it counts."""

    format: int
    identity: dict[str, Any]
    seed: int
    stages: dict[str, _Stage]
    sha256: str = ""

    def checksum(self) -> str:
        content = [self.identity, self.seed, self.stages]
        return hashlib.sha256(msgspec.json.encode(content, order="sorted")).hexdigest()


class Checkpoint:
    def __init__(self, path: Path, saved: _Saved) -> None:
        self.seed = saved.seed
        self._path, self._saved = path, saved
        self._unsaved: dict[str, Tally[Any]] = {}
        self._due = time.monotonic() + SAVE_EVERY_SECONDS

    @property
    def is_empty(self) -> bool:
        return not self._saved.stages

    def has(self, prefix: str) -> bool:
        """Whether the name of some saved stage begins like this."""
        return any(stage.startswith(prefix) for stage in self._saved.stages)

    def resume(self, stage: str, empty: Tally[A]) -> Tally[A]:
        """What the file holds for a stage, or `empty`."""
        if stage not in self._saved.stages:
            return empty
        saved = self._saved.stages[stage]
        done = tuple(range(*ends) for ends in saved.done)
        return Tally(empty.question, done, empty.question.restored(saved.counts, done))

    def record(self, stages: Mapping[str, Tally[Any]]) -> None:
        self._unsaved |= stages
        if time.monotonic() >= self._due:
            self.save()

    def save(self) -> None:
        started = time.monotonic()
        for stage, tally in self._unsaved.items():
            done = [(part.start, part.stop) for part in tally.done]
            self._saved.stages[stage] = _Stage(done, tally.question.saved(tally.answer))
        self._saved.sha256 = self._saved.checksum()
        write_all([(self._path, msgspec.json.encode(self._saved) + b"\n")])
        self._unsaved.clear()
        self._due = started + max(SAVE_EVERY_SECONDS, _WORK_PER_SAVE * (time.monotonic() - started))

    def flush(self) -> None:
        if self._unsaved:
            self.save()


@contextmanager
def open_checkpoint(path: Path, identity: Mapping[str, Any], seed: int, insist: bool) -> Iterator[Checkpoint]:
    """Resume the file, or start it with `seed`. With `insist`, a file with another seed is refused."""
    check_writable(path)
    with ExitStack() as stack:
        stack.enter_context(locked(path))
        remove_leftovers(path)
        fresh = _Saved(FORMAT, msgspec.json.decode(msgspec.json.encode(identity)), seed, {})
        if path.exists():
            checkpoint = Checkpoint(path, _read_matching(path, fresh, insist))
        else:
            checkpoint = Checkpoint(path, fresh)
            checkpoint.save()
        stack.enter_context(sigterm_unwinds())
        try:
            yield checkpoint
        except (KeyboardInterrupt, Terminated):
            checkpoint.flush()
            log.info(f"Progress is saved in {path}. The same command resumes it.")
            raise
        except Exception:
            checkpoint.flush()
            if checkpoint.is_empty:  # it would only stand in the way of the corrected command
                path.unlink()
            raise
        try:
            checkpoint.flush()
        except GpucertError as error:  # the result is complete, and must not go down with the checkpoint
            warn(str(error))


def saved_implementation(path: Path) -> str | None:
    """The implementation that a checkpoint's run began with. Resuming says what is wrong with a file."""
    try:
        return str(decode(path, _Saved, "checkpoint", FORMAT).identity["detector"]["implementation"])
    except (InputError, KeyError, TypeError):
        return None


def _read_matching(path: Path, wanted: _Saved, same_seed: bool) -> _Saved:
    way_out = "It is left as it is; name another file to start afresh."
    try:
        saved = decode(path, _Saved, "checkpoint", FORMAT)
    except InputError as error:
        raise InputError(f"{error} {way_out}") from None
    if saved.sha256 != saved.checksum():
        raise InputError(f"{path} is damaged: its content does not match its checksum. {way_out}")
    differences = [
        _difference(key, saved.identity.get(key), wanted.identity.get(key))
        for key in wanted.identity | saved.identity
        if saved.identity.get(key) != wanted.identity.get(key)
    ]
    if same_seed and saved.seed != wanted.seed:
        differences.append(_difference("seed", saved.seed, wanted.seed))
    if differences:
        raise InputError(
            f"{path} is the checkpoint of another run, differing in {'; '.join(differences)}. {way_out}"
        )
    return saved


def _difference(key: str, there: Any, here: Any) -> str:
    if isinstance(there, dict) and isinstance(here, dict):
        parts = [
            _difference(part, there.get(part), value)
            for part, value in here.items()
            if there.get(part) != value
        ]
        return f"{key}: {', '.join(parts)}"
    is_hash = any(isinstance(value, str) and len(value) == 64 for value in (there, here))
    return key if is_hash or None in (there, here) else f"{key} ({there} there, {here} here)"
