"""Files are replaced whole or not at all."""

import glob
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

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


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Open a scratch file that takes the place of `path` once it is complete and on disk."""
    target = path.resolve()  # write through a symbolic link instead of replacing it
    scratch = _scratch_beside(target)
    try:
        with scratch.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, scratch)
        scratch.replace(target)
    except OSError as error:
        raise GpucertError(f"cannot write {path}: {error.strerror or error}.") from error
    finally:
        with suppress(OSError):
            scratch.unlink()


def write_text(path: Path, text: str) -> None:
    with replacing(path) as file:
        file.write(text.encode("utf-8", "backslashreplace"))
