"""Guards a checkpoint against other runs, and against a sudden end of this one."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from gpucert.errors import InputError


class Terminated(BaseException):
    """SIGTERM arrived."""


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """The system drops this lock with its process, so a killed run leaves no stale one."""
    import filelock

    lock = filelock.FileLock(f"{path.resolve()}.lock")
    try:
        lock.acquire(blocking=False)
    except filelock.Timeout:
        raise InputError(f"{path} is in use by another run. Wait for it, or name another file.") from None
    except OSError as error:
        raise InputError(f"cannot lock {path}: {error.strerror}.") from error
    try:
        yield
    finally:
        lock.release()


@contextmanager
def sigterm_unwinds() -> Iterator[None]:
    """By default SIGTERM ends Python without running `finally` blocks. A caller's own handler stays."""
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGTERM) != signal.SIG_DFL:
        yield
        return

    def unwind(number: int, frame: object) -> None:
        signal.signal(signal.SIGTERM, signal.SIG_IGN)  # `timeout` sends two, and the save must finish
        raise Terminated

    signal.signal(signal.SIGTERM, unwind)
    try:
        yield
    except Terminated:
        sys.exit(128 + signal.SIGTERM)
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
