"""Names settings in messages as their reader would type them: flags in the shell, and keywords in Python."""

import shlex
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from typing import Any, TypeVar

T = TypeVar("T")

_in_shell = False  # not a context variable, which a run's threads would not inherit
_task_is_for_shell = ContextVar[bool]("task_is_for_shell")  # a Dask worker serves many users at once


class Blank(str):
    """A value that the reader fills in, such as FILE."""


FILE = Blank("FILE")


@contextmanager
def speaking_to_shell(shell: bool = True) -> Iterator[None]:
    """The command line runs inside this."""
    global _in_shell
    before, _in_shell = _in_shell, shell
    try:
        yield
    finally:
        _in_shell = before


def for_this_reader(task: Callable[..., T]) -> Callable[..., T]:
    """A task for another process, whose messages will name settings as this process does."""
    return partial(_perform_for, _is_for_shell(), task)


def _perform_for(shell: bool, task: Callable[..., T], *arguments: Any) -> T:
    token = _task_is_for_shell.set(shell)
    try:
        return task(*arguments)
    finally:
        _task_is_for_shell.reset(token)


def _is_for_shell() -> bool:
    return _task_is_for_shell.get(_in_shell)


def setting(name: str) -> str:
    """A setting's name, as a word in a sentence: ``--p-del`` or ``p_del``."""
    return flags(**{name: ...}) if _is_for_shell() else name


def command(name: str, /, **settings: Any) -> str:
    """A call of another command or function than the one that the user ran."""
    return f"`gpucert {name} {flags(**settings)}`" if _is_for_shell() else advice(name, **settings)


def advice(function: str = "", /, **settings: Any) -> str:
    """Some settings, for a message. The value ``...`` names a setting without giving it a value.

    Name the `function` if the keywords may not be those of the function that the user called.

    >>> advice(method="vote", parts=7), advice(attackers=...), advice("read_graph", header=False)
    ('method="vote", parts=7', 'attackers=', 'read_graph(..., header=False)')
    >>> with speaking_to_shell():
    ...     advice(method="vote", parts=7), advice(attackers=...), advice("read_graph", header=False)
    ('--method vote --parts 7', '--attackers', '--no-header')
    """
    if _is_for_shell():
        return flags(**settings)
    valueless = "..." if function else ""
    keywords = ", ".join(f"{k}={valueless if v is ... else _literal(v)}" for k, v in settings.items())
    return f"{function}(..., {keywords})" if function else keywords


def flags(**settings: Any) -> str:
    """The settings as the shell takes them. A list or a tuple repeats its flag."""
    words = []
    for name, given in settings.items():
        flag = name.replace("_", "-")
        for value in given if isinstance(given, list | tuple) else [given]:
            words.append(f"--no-{flag}" if value is False else f"--{flag}")
            if value is not ... and not isinstance(value, bool):
                words.append(_shell_word(str(value)))
    return " ".join(words)


def _shell_word(text: str) -> str:
    reads_better = "'" in text and set(text.replace("!=", "")).isdisjoint('"$`\\!')
    return f'"{text}"' if reads_better else shlex.quote(text)


def _literal(value: Any) -> str:
    if isinstance(value, Blank):
        return "..."
    if isinstance(value, str) and '"' not in value:
        return f'"{repr(value)[1:-1]}"'
    return repr(value)
