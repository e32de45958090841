"""Progress: a bar in a terminal or under a notebook's cell, and elsewhere a line about once a minute."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

from rich.console import Console
from rich.progress import (
    BarColumn,
    Progress,
    ProgressColumn,
    SpinnerColumn,
    Task,
    TextColumn,
    TimeRemainingColumn,
)
from rich.text import Text

from gpucert.core.figures import duration
from gpucert.runs.notebook import in_a_notebook, notebook_bar

log = logging.getLogger(__name__)

_SECONDS_PER_LINE = 60


class _Step:
    """What a thread is doing, for the lines in a log."""

    def __init__(self, what: str, total: int | None = None, done: int = 0) -> None:
        self._what, self._total, self._first, self._done = what, total, done, done
        self._began = self._advanced = time.monotonic()

    def advance(self, steps: int) -> None:
        self._done, self._advanced = self._done + steps, time.monotonic()

    def __str__(self) -> str:
        count = "" if self._total is None else f"{self._done:,} of {self._total:,}, "
        if self._total is None or self._done == self._first:
            return f"{self._what}: {count}{duration(time.monotonic() - self._began)} so far."
        each = (self._advanced - self._began) / (self._done - self._first)
        return f"{self._what}: {count}about {duration(each * (self._total - self._done))} left."


class _Steps(threading.local):
    def __init__(self) -> None:
        self.under_way: list[_Step] = []  # the innermost is last


_steps = _Steps()


@contextmanager
def _under_way(step: _Step) -> Iterator[_Step]:
    _steps.under_way.append(step)
    try:
        yield step
    finally:
        _steps.under_way.pop()


@contextmanager
def heartbeat() -> Iterator[None]:
    """Where no bar shows, log what this thread is doing once a minute, however long one clustering takes."""
    under_way, ended = _steps.under_way, threading.Event()

    def beat() -> None:
        while not ended.wait(_SECONDS_PER_LINE):
            log.info(str(next(iter(under_way[-1:]), "Still working.")))

    if not in_a_notebook() and not Console(stderr=True).is_terminal:
        threading.Thread(target=beat, name="gpucert-heartbeat", daemon=True).start()
    try:
        yield
    finally:
        ended.set()


class _Rate(ProgressColumn):
    def render(self, task: Task) -> Text:
        return Text("" if task.speed is None else f"{task.speed:,.{int(task.speed < 100)}f}/s")


def _display(*columns: ProgressColumn | str) -> AbstractContextManager[Progress]:
    """Off a terminal it is never started: even when disabled, older Rich prints a blank line on stopping."""
    console = Console(stderr=True)
    display = Progress(*columns, console=console, transient=True, redirect_stdout=False)
    return display if console.is_terminal else nullcontext(display)


@contextmanager
def waiting(what: str) -> Iterator[None]:
    if in_a_notebook():
        with notebook_bar(what):
            yield
        return
    with _display(SpinnerColumn(), TextColumn("{task.description}")) as display, _under_way(_Step(what)):
        display.add_task(what)
        yield


@contextmanager
def progress_bar(what: str, total: int, done: int = 0) -> Iterator[Callable[[int], None]]:
    """Yields the function that advances the bar."""
    if in_a_notebook():
        with notebook_bar(what, total, done) as advance:
            yield advance
        return
    count = TextColumn("{task.completed:,}/{task.total:,}")
    columns = "{task.description}", BarColumn(), count, _Rate(), TimeRemainingColumn(), "left"
    with _display(*columns) as display, _under_way(_Step(what, total, done)) as step:
        task = display.add_task(what, total=total, completed=done)

        def advance_both(steps: int) -> None:
            display.advance(task, steps)
            step.advance(steps)

        yield advance_both
