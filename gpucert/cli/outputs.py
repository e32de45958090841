"""The files that a command writes: checked before the work, and all attempted after it."""

import os
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import is_dataclass
from pathlib import Path
from typing import Any

import typer

from gpucert.cli.console import tell
from gpucert.errors import GpucertError, InputError

Paths = list[Path] | None


def out_option(what: str, suffixes: Sequence[str], more: str = "") -> Any:
    """The option of a parameter whose type is `Paths`."""
    endings = " or ".join(filter(None, [", ".join(suffixes[:-1]), suffixes[-1]]))
    return typer.Option(metavar="FILE", help=f"Save {what} as {endings}; may be repeated.{more}")


def distinct(paths: Paths) -> list[Path]:
    return list({os.path.realpath(path): path for path in paths or ()}.values())


def files_named(*given: Any) -> Iterator[Path]:
    """The paths among a command's arguments, lists of them, and the fields of its settings."""
    for each in given:
        if isinstance(each, str | Path):
            yield Path(each)
        elif isinstance(each, list):
            yield from files_named(*each)
        elif is_dataclass(each):
            yield from (value for value in vars(each).values() if isinstance(value, Path))


def check_out(paths: Paths, suffixes: Collection[str], *others: Any) -> None:
    """Refuse, before any work, a file that cannot be written, or that is one of those in `others`."""
    from gpucert.report.saving import check_destination

    taken = set(map(os.path.realpath, files_named(*others)))
    for path in paths or ():
        check_destination(path, suffixes)
        if os.path.realpath(path) in taken:
            raise InputError(f"writing {path} would overwrite another file of this run. Name another.")


@contextmanager
def saved_first(*outputs: tuple[Paths, Callable[[Path], None]]) -> Iterator[None]:
    """Save the files, then print the result. A full disk is reported last, so the result is not lost."""
    failures = []
    for paths, save in outputs:
        for path in distinct(paths):
            try:
                save(path)
                tell("saved", path, "green")
            except GpucertError as error:
                failures.append(str(error))
    yield
    if failures:
        raise GpucertError("\n".join(failures))
