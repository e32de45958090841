"""Reads a file or standard input whole, and unpacks it."""

import bz2
import difflib
import gzip
import io
import lzma
import os
import re
import sys
import zipfile
import zlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any, TypeAlias

from gpucert.core.names import listed
from gpucert.errors import InputError
from gpucert.read import limits

FilePath: TypeAlias = str | os.PathLike[str]

_COMPRESSIONS: dict[str, tuple[bytes, Callable[[io.BytesIO], Any]]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "bzip2": (rb"BZh[1-9](1AY&SY|\x17rE8P)", bz2.open),
    "xz": (rb"\xfd7zXZ\x00", lzma.open),
}
_PACKED_SUFFIXES = {".gz", ".gzip", ".bz2", ".xz", ".zip"}
# RuntimeError is how zipfile reports a password, or a method that it lacks.
_DAMAGE = (OSError, EOFError, ValueError, RuntimeError, zlib.error, lzma.LZMAError, zipfile.BadZipFile)
_UNREADABLE = {
    rb"(?s).{257}ustar[ \x00]": "a tar archive. Unpack it, and name the file inside",
    rb"\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a": "packed with zstd, 7-Zip or RAR. Unpack it first",
    rb"\x80[\x02-\x05]": "a pickle, which could run code when loaded. Save the graph as GraphML or CSV",
    rb"\xd0\xcf\x11\xe0": "an old or password-protected Excel file. Save it as plain .xlsx or as CSV",
    rb"\x93NUMPY": "a NumPy array. Load it in Python and pass the array, or save it as CSV",
    rb"version https://git-lfs": "a Git LFS pointer, not the data. Run `git lfs pull`",
}


@dataclass(frozen=True)
class File:
    """Unpacked content. `container` is "xlsx", "npz" or "parquet" where the content is not text."""

    name: str
    data: bytes
    suffix: str = ""
    compression: tuple[str, ...] = ()
    container: str | None = None


def read_file(path: FilePath) -> File:
    """The content of `path`, where "-" is standard input. Content, not the name, tells the compression."""
    name, data = _read(os.fsdecode(path))
    packed, inner_name = len(data), name
    layers: list[str] = []
    container = None
    while container is None and (kind := _compression(data)):
        if len(layers) == limits.ARCHIVE_DEPTH:
            raise InputError(f"{name} holds archives more than {len(layers)} deep. Unpack it first.")
        try:
            if kind != "zip":
                stream = _COMPRESSIONS[kind][1](io.BytesIO(data))
            else:
                archive = zipfile.ZipFile(io.BytesIO(data))
                limits.check_unpacked(name, sum(entry.file_size for entry in archive.infolist()), packed)
                if container := _container(archive):
                    break
                inner_name = _only_member(archive, name)
                stream = archive.open(inner_name)
            with stream:
                data = _unpack(stream, name, packed)
        except InputError:
            raise
        except _DAMAGE as error:
            raise InputError(
                f"{name} is a {kind} archive that is cut short, damaged or locked ({error}). Fetch it again."
            ) from error
        layers.append(kind)
    for signature, what in _UNREADABLE.items():
        if re.match(signature, data):
            raise InputError(f"{name} is {what}.")
    if re.match(rb"PAR1[\x00-\x08\x15-\x1f]", data):
        container = "parquet"
    suffixes = [suffix for suffix in Path(inner_name.lower()).suffixes if suffix not in _PACKED_SUFFIXES]
    return File(name, data, suffixes[-1] if suffixes else "", tuple(layers), container)


def _read(name: str) -> tuple[str, bytes]:
    try:
        if name == "-":
            name = "standard input"
            if sys.stdin is None or sys.stdin.isatty():
                raise InputError("nothing is piped to standard input. Pipe a file in, or name it.")
            data: bytes | None = _drain(sys.stdin.buffer, limits.FILE_BYTES)
        else:
            path = Path(os.path.expanduser(name))
            if path.is_dir():
                raise InputError(f"cannot read {name or '.'}: it is a folder. Name a file in it.")
            with path.open("rb") as file:
                too_large = os.fstat(file.fileno()).st_size > limits.FILE_BYTES
                data = None if too_large else _drain(file, limits.FILE_BYTES)
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError(f"cannot read {name}: there is no such file{_missing_hint(name)}.") from None
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {name}: {getattr(error, 'strerror', None) or error}.") from error
    if data is None or len(data) > limits.FILE_BYTES:
        raise InputError(f"{name} is larger than {limits.FILE_BYTES >> 30} GiB, the limit for one file.")
    return name, data


def _missing_hint(name: str) -> str:
    if "://" in name:
        return " (download it first)"
    with suppress(OSError):
        if closest := difflib.get_close_matches(Path(name).name, os.listdir(Path(name).parent), 1, 0.8):
            return f" (closest: {closest[0]})"
    return ""


def _drain(stream: Any, most: int) -> bytes:
    """All of `stream`, or just over `most` bytes of it."""
    content = io.BytesIO()
    while content.tell() <= most and (block := stream.read(1 << 20)):
        content.write(block)
    return content.getvalue()


def _unpack(stream: Any, name: str, packed: int) -> bytes:
    """Large content is measured before it is kept, so that refusing it takes little memory."""
    data = _drain(stream, limits.EXPANSION_FLOOR_BYTES)
    if len(data) <= limits.EXPANSION_FLOOR_BYTES:
        return data
    size = len(data)
    while True:
        limits.check_unpacked(name, size, packed)
        if not (block := stream.read(1 << 20)):
            break
        size += len(block)
    stream.seek(0)
    return _drain(stream, size)


def _compression(data: bytes) -> str | None:
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return "zip"
    return next((kind for kind, (signature, _) in _COMPRESSIONS.items() if re.match(signature, data)), None)


def _container(archive: zipfile.ZipFile) -> str | None:
    members = archive.namelist()
    if "xl/workbook.xml" in members:
        return "xlsx"
    return "npz" if members and all(member.endswith(".npy") for member in members) else None


def _only_member(archive: zipfile.ZipFile, name: str) -> str:
    members = [
        entry.filename
        for entry in archive.infolist()
        # macOS adds hidden files to every archive that it makes.
        if not entry.is_dir() and not PurePosixPath(entry.filename).name.startswith(("._", ".DS_Store"))
    ]
    if not members:
        raise InputError(f"{name} is an empty zip archive.")
    if len(members) > 1:
        raise InputError(f"{name} holds several files: {listed(members)}. Unpack it, and name one of them.")
    return members[0]
