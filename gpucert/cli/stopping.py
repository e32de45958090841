"""Ctrl-C and SIGTERM. The first winds the command down, and a later one ends it at once."""

import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from typing import Any

from gpucert.cli.console import tell

STOPPED = 130  # the exit code

# `timeout` and job schedulers signal a process and then its group, and people press Ctrl-C twice.
_SAME_REQUEST_SECONDS = 2
_RETRY_SECONDS = 0.05


def say_stopped() -> None:
    tell("stopped", "interrupted before the end, so there is no result.", "yellow")


class Stopper:
    """Raises KeyboardInterrupt only once, so that none lands in the clean-up after it."""

    def __init__(self) -> None:
        self._asked_at: float | None = None
        self._may_raise = True

    def guard(self, command: Callable[[], int]) -> int:
        """Run the process's one command, and return its exit code."""
        signal.signal(signal.SIGTERM, self._on_signal)
        if signal.getsignal(signal.SIGINT) != signal.SIG_IGN:  # as it is in a background job
            signal.signal(signal.SIGINT, self._on_signal)
        sys.unraisablehook = self._on_lost_error
        try:
            code = command()
            self._may_raise = False
        except BaseException:
            if self._asked_at is None:
                raise
            # A library that is interrupted while it loads or compiles raises an error of its own.
            self._may_raise, code = False, STOPPED
            say_stopped()
        return code

    def _on_signal(self, number: int, frame: object) -> None:
        now = time.monotonic()
        self._asked_at = self._asked_at or now
        if self._may_raise:
            self._may_raise = False
            raise KeyboardInterrupt
        if now - self._asked_at > _SAME_REQUEST_SECONDS:
            os._exit(STOPPED)  # every file is replaced atomically, so none is left half written

    def _on_lost_error(self, lost: Any) -> None:
        """Python drops what a finaliser or a callback from C raises, and Numba's compiler has many."""
        if not isinstance(lost.exc_value, KeyboardInterrupt):
            sys.__unraisablehook__(lost)
            return
        again = threading.Timer(_RETRY_SECONDS, self._interrupt_again)
        again.daemon = True
        again.start()

    def _interrupt_again(self) -> None:
        self._may_raise = True
        signal.raise_signal(signal.SIGTERM)
