"""Opens a file, a folder of parts or standard input, and unpacks it as it is read."""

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
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath
from typing import IO, Any, TypeAlias

from gpucert.core.names import listed
from gpucert.errors import InputError
from gpucert.read import limits

FilePath: TypeAlias = str | os.PathLike[str]

# The first chunk is all that guesses look at, and a later one is large enough to load in bulk.
HEAD_BYTES, CHUNK_BYTES = 1 << 16, 1 << 22
_SIGNATURES = {
    "gzip": rb"\x1f\x8b",
    "bzip2": rb"BZh[1-9](1AY&SY|\x17rE8P)",
    "xz": rb"\xfd7zXZ\x00",
    "zip": rb"PK(\x03\x04|\x05\x06)",
    "parquet": rb"PAR1[\x00-\x08\x15-\x1f]",
    "mat": rb"MATLAB [0-9.]+ MAT-file",
}
_UNPACKERS: dict[str, Callable[[IO[bytes]], Any]] = {"gzip": gzip.open, "bzip2": bz2.open, "xz": lzma.open}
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
_SERIAL = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}|[0-9]+")


@dataclass(frozen=True)
class File:
    """`container` is "xlsx", "npz", "mat" or "parquet" where the unpacked content is not text."""

    name: str
    source: Path | bytes
    size: int
    suffix: str = ""
    compression: tuple[str, ...] = ()
    container: str | None = None

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        source = self.source
        try:
            with ExitStack() as stack:
                stream: IO[bytes] = io.BytesIO(source) if isinstance(source, bytes) else source.open("rb")
                stack.enter_context(stream)
                for kind in self.compression:
                    stream = stack.enter_context(_UNPACKERS.get(kind, self._only_member)(stream))
                yield stream
        except InputError:
            raise
        except _DAMAGE as error:
            if cause := getattr(error, "strerror", None):
                raise InputError(f"cannot read {self.name}: {cause}.") from error
            cause = f"is an archive that is cut short, damaged or locked ({error})"
            raise InputError(f"{self.name} {cause}. Fetch it again.") from error

    def chunks(self) -> Iterator[bytes]:
        with self.open() as stream:
            total = 0
            while chunk := stream.read(min(CHUNK_BYTES, HEAD_BYTES + 3 * total)):
                limits.check_unpacked(self.name, total := total + len(chunk), self.size)
                yield chunk

    def data(self) -> bytes:
        return _whole(self.name, self.chunks())

    def _only_member(self, stream: IO[bytes]) -> IO[bytes]:
        archive = zipfile.ZipFile(stream)
        # macOS adds hidden files to every archive that it makes.
        members = [name for name in archive.namelist() if not re.search(r"/$|(^|/)(\._|\.DS_Store)", name)]
        if len(members) != 1:
            held = f"several files: {listed(members)}. Unpack it, and name one" if members else "no file"
            raise InputError(f"{self.name} holds {held}.")
        return archive.open(members[0])


class Files(list[File]):
    """A file, or the parts in a folder. Unlike a pipe, they can be read again."""

    def __init__(self, files: list[File], folder: str = "") -> None:
        super().__init__(map(_identified, files))
        self.name = folder if len(files) > 1 else files[0].name
        self.base_name = Path(os.path.abspath(self.name)).name if isinstance(files[0].source, Path) else None


def open_files(path: FilePath) -> Files:
    """The file at `path`, where "-" is standard input, or the parts in that folder."""
    name = os.fsdecode(path)
    if name == "-":
        if sys.stdin is None or sys.stdin.isatty():
            raise InputError("nothing is piped to standard input. Pipe a file in, or name it.")
        return Files([_piped("standard input", sys.stdin.buffer)])
    found = Path(os.path.expanduser(name))
    try:
        if found.is_dir():
            files = [File(str(part), part, part.stat().st_size) for part in _parts(found)]
        elif found.is_file():
            files = [File(name, found, found.stat().st_size)]
        else:
            with found.open("rb") as pipe:
                files = [_piped(name, pipe)]
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError(f"cannot read {name}: there is no such file{_missing_hint(name)}.") from None
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {name}: {getattr(error, 'strerror', None) or error}.") from error
    return Files([file for file in files if file.size] or files[:1], name)


def lone_part_note(files: list[File]) -> list[str]:
    path = files[0].source
    if len(files) == 1 and isinstance(path, Path) and re.match(r"part[-.][0-9]", path.name):
        with suppress(InputError, OSError):
            if (count := len(_parts(path.parent))) > 1:
                return [f"This is only one of {count:,} parts. To read them all, name their folder."]
    return []


def _parts(folder: Path) -> list[Path]:
    """Spark's and Dask's files differ only in their numbers, and may lie in folders such as year=2020."""
    entries = sorted(entry for entry in folder.iterdir() if not entry.name.startswith((".", "_")))
    parts = [part for e in entries for part in (_parts(e) if "=" in e.name and e.is_dir() else [e])]
    shapes = {_SERIAL.sub("0", part.name) for part in parts}
    if len(shapes) != 1 or "0" not in shapes.pop() or not all(part.is_file() for part in parts):
        raise InputError(f"cannot read {folder}: it is a folder, and not of numbered parts. Name one file.")
    return parts


def _piped(name: str, stream: IO[bytes]) -> File:
    data = _whole(name, iter(lambda: stream.read(CHUNK_BYTES), b""))  # a pipe can be read only once
    return File(name, data, len(data))


def _whole(name: str, chunks: Iterator[bytes]) -> bytes:
    content = io.BytesIO()
    for chunk in chunks:
        content.write(chunk)
        limits.check_memory(name, 4 * content.tell())
    return content.getvalue()


def _missing_hint(name: str) -> str:
    if "://" in name:
        return " (download it first)"
    with suppress(OSError):
        if closest := difflib.get_close_matches(Path(name).name, os.listdir(Path(name).parent), 1, 0.8):
            return f" (closest: {closest[0]})"
    return ""


def _identified(file: File) -> File:
    """Content, not the name, tells the compression and the container."""
    inner_name = file.name
    while True:
        with file.open() as stream:
            start = stream.read(512)
            kind = next((kind for kind, signature in _SIGNATURES.items() if re.match(signature, start)), None)
            if file.compression[-1:] == ("zip",):
                inner_name = stream.name
            if kind == "zip":
                archive = zipfile.ZipFile(stream)
                limits.check_unpacked(file.name, sum(e.file_size for e in archive.filelist), file.size)
                if "xl/workbook.xml" in archive.namelist():
                    kind = "xlsx"
                elif {PurePosixPath(member).suffix for member in archive.namelist()} == {".npy"}:
                    kind = "npz"
        if kind is None or kind not in (*_UNPACKERS, "zip"):
            break
        if len(file.compression) == limits.ARCHIVE_DEPTH:
            raise InputError(f"{file.name} holds archives more than {limits.ARCHIVE_DEPTH} deep. Unpack it.")
        file = replace(file, compression=(*file.compression, kind))
    for signature, what in _UNREADABLE.items():
        if re.match(signature, start):
            raise InputError(f"{file.name} is {what}.")
    suffixes = [suffix for suffix in Path(inner_name.lower()).suffixes if suffix not in _PACKED_SUFFIXES]
    return replace(file, suffix="".join(suffixes[-1:]), container=kind)


@contextmanager
def read_by_library(file: File, what: str) -> Iterator[IO[bytes]]:
    """Other libraries' readers let through whatever a damaged part raises."""
    try:
        yield io.BytesIO(file.data())
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(f"{file.name} is not {what}, or is cut short ({error}).") from error
