"""The `gpucert` command.

Exit codes: 0 a finished run, 1 a failed run or check, 2 bad input, 3 a run that misses a requirement.
"""

import io
import logging
import sys
import warnings

from gpucert.cli.console import tell
from gpucert.cli.stopping import STOPPED, Stopper, say_stopped
from gpucert.core.advice import speaking_to_shell
from gpucert.errors import GpucertError


class _Notes(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        tell("note", record.getMessage(), "dim")


def run(arguments: list[str] | None = None) -> int:
    """Run one command and return its exit code."""
    from gpucert.cli.app import app

    logger, notes = logging.getLogger("gpucert"), _Notes()
    level, logger.propagate = logger.level, False
    logger.setLevel(logging.INFO)
    logger.addHandler(notes)
    try:
        with warnings.catch_warnings(), speaking_to_shell():
            warnings.showwarning = lambda message, *_, **__: tell("warning", message, "yellow")
            app(arguments, prog_name="gpucert")
    except SystemExit as stop:
        if stop.code == STOPPED:  # how Typer reports KeyboardInterrupt
            say_stopped()
        return stop.code if isinstance(stop.code, int) else int(stop.code is not None)
    except GpucertError as error:
        tell(error._label, error, "bold red")
        return error._exit_code
    except OSError as error:
        tell("error", error, "bold red")
        return 1
    except MemoryError:
        tell("error", "out of memory. Use fewer --jobs, a narrower threat or a larger machine.", "bold red")
        return 1
    finally:
        logger.removeHandler(notes)
        logger.setLevel(level)
        logger.propagate = True
    return 0


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a name outside the terminal's code page
    sys.exit(Stopper().guard(run))
