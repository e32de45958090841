"""Files are replaced whole or not at all."""

import glob
import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from gpucert.errors import GpucertError, InputError


def _scratch_beside(path: Path) -> Path:
    return path.with_name(f".{path.name[:100]}.{secrets.token_hex(4)}.part")


def remove_leftovers(path: Path) -> None:
    """Delete the scratch files of writers that were killed. Only for the holder of a lock on `path`."""
    target = path.resolve()
    for scratch in target.parent.glob(f".{glob.escape(target.name[:100])}.{'?' * 8}.part"):
        scratch.unlink(missing_ok=True)


def check_writable(path: Path) -> None:
    """Fail now, before a long run, if `path` could not be written at its end."""
    try:
        if path.is_dir():
            raise InputError(f"cannot write {path}: it is a folder.")
        if path.exists() and not (path.is_file() and os.access(path, os.W_OK)):
            raise InputError(f"cannot write {path}: it is read-only or not a regular file.")
        probe = _scratch_beside(path.resolve())
        probe.touch(exist_ok=False)
        probe.unlink()
    except FileNotFoundError:
        raise InputError(f"cannot write {path}: the folder {path.parent} does not exist.") from None
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}.") from error


def write_all(files: Iterable[tuple[Path, str | bytes]]) -> None:
    """Write each file, or none: all are complete and on disk before the first takes its place."""
    with ExitStack() as tidying:
        staged = []
        for path, content in files:
            target = path.resolve()  # write through a symbolic link instead of replacing it
            scratch = _scratch_beside(target)
            tidying.callback(_remove, scratch)
            with _explained(path), scratch.open("xb") as file:
                file.write(
                    content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
                )
                file.flush()
                os.fsync(file.fileno())
                if replaces := target.exists():
                    shutil.copymode(target, scratch)
            staged.append((replaces, path, scratch, target))
        # Only a new name can need more room. So those go first, while everything can be taken back.
        with ExitStack() as undoing:
            for replaces, path, scratch, target in sorted(staged):
                with _explained(path):
                    scratch.replace(target)
                if not replaces:
                    undoing.callback(_remove, target)
            undoing.pop_all()


def write_text(path: Path, text: str) -> None:
    write_all([(path, text)])


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise GpucertError(f"cannot write {path}: {error.strerror or error}.") from error
