"""Progress: on stderr if that is a terminal, and under the cell in a notebook."""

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

from gpucert.runs.notebook import in_a_notebook, notebook_bar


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
    with _display(SpinnerColumn(), TextColumn("{task.description}")) as display:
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
    with _display(
        "{task.description}", BarColumn(), count, _Rate(), TimeRemainingColumn(), "left"
    ) as display:
        task = display.add_task(what, total=total, completed=done)
        yield lambda steps: display.advance(task, steps)
