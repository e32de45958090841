"""Downloads one file, with progress on a terminal."""

from pathlib import Path

import pooch
import requests
from rich.console import Console
from rich.progress import BarColumn, DownloadColumn, Progress, TimeRemainingColumn, TransferSpeedColumn

from gpucert.errors import GpucertError

_PATIENCE_SECONDS = 30


class _Bar:
    """A Rich bar behind the part of tqdm's interface that Pooch drives."""

    total = 0

    def __init__(self, display: Progress, name: str) -> None:
        self._display, self._task = display, display.add_task(name, total=None)

    def update(self, size: int) -> None:
        self._display.update(self._task, total=self.total or None, advance=size)

    def reset(self) -> None:
        self._display.reset(self._task)

    def close(self) -> None:
        self._display.stop_task(self._task)


def download(url: str, path: Path) -> None:
    """The error's message is the cause alone. A failure can leave part of the file at `path`."""
    console = Console(stderr=True)
    columns = (
        "{task.description}",
        BarColumn(),
        DownloadColumn(),
        TransferSpeedColumn(),
        TimeRemainingColumn(),
    )
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as display:
        fetch = pooch.HTTPDownloader(_Bar(display, path.name), chunk_size=1 << 16, timeout=_PATIENCE_SECONDS)
        try:
            fetch(url, str(path), None)
        except requests.RequestException as error:
            raise GpucertError(_cause(error)) from error


def _cause(error: requests.RequestException) -> str:
    if error.response is not None:
        return f"the server answered {error.response.status_code} {error.response.reason}."
    causes = {
        requests.exceptions.SSLError: "no secure connection could be made.",
        requests.exceptions.ChunkedEncodingError: "the connection broke part-way.",
        requests.Timeout: f"there was no answer in {_PATIENCE_SECONDS} seconds.",
        requests.ConnectionError: "the server cannot be reached.",
    }
    return next((cause for kind, cause in causes.items() if isinstance(error, kind)), f"{error}.")
