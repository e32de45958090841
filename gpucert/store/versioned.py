"""Opens the JSON files that gpucert itself saves, each of which states its format version."""

import json
from pathlib import Path
from typing import TypeVar

import msgspec

from gpucert.errors import InputError

T = TypeVar("T")


class _Versioned(msgspec.Struct):
    format: int


def text_of(path: Path) -> str:
    raw = path.read_bytes()
    return raw.decode(json.detect_encoding(raw))  # PowerShell's > saves UTF-16


def decode(path: Path, shape: type[T], what: str, newest: int) -> T:
    """Read a file into `shape`. Keys that this release does not know are ignored."""
    try:
        text = text_of(path)
        version = msgspec.json.decode(text, type=_Versioned).format
        if version > newest:
            raise InputError(
                f"{path} has {what} format {version}, and this gpucert reads up to {newest}. Upgrade gpucert."
            )
        if version < 1:
            raise msgspec.DecodeError(f"there is no format {version}")
        return msgspec.json.decode(text, type=shape)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}.") from error
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        raise InputError(f"{path} is damaged, or is not a gpucert {what} in JSON: {error}.") from None
