"""A progress bar in a notebook. It is plain HTML, since Rich's own would need ipywidgets."""

import html
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from gpucert.core.figures import duration

_SECONDS_PER_UPDATE = 0.2


def in_a_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


@lru_cache(maxsize=1)
def _output_of(cell: int) -> Any:
    """All of a cell's bars take turns in one output, as each would leave an empty line behind."""
    return sys.modules["IPython"].display.display({"text/plain": ""}, raw=True, display_id=True)


@contextmanager
def notebook_bar(what: str, total: int | None = None, done: int = 0) -> Iterator[Callable[[int], None]]:
    """Yields the function that advances the bar. Without a `total`, it only shows that work goes on."""
    output = _output_of(sys.modules["IPython"].get_ipython().execution_count)
    first, started, shown = done, time.monotonic(), -float("inf")

    def advance(steps: int) -> None:
        nonlocal done, shown
        done, now = done + steps, time.monotonic()
        if now - shown < _SECONDS_PER_UPDATE:
            return
        text, extent = what, ""
        if total is not None:
            text, extent = f"{what}: {done:,}/{total:,}", f' value="{done}" max="{total}"'
            if done > first:
                text += f", {duration((now - started) / (done - first) * (total - done))} left"
        bar = f"<progress{extent}></progress> {html.escape(text)}"
        output.update({"text/plain": text, "text/html": bar}, raw=True)
        shown = now

    advance(0)
    try:
        yield advance
    finally:
        output.update({"text/plain": ""}, raw=True)
