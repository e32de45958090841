"""Turns a file's bytes into text whose lines end in a line feed."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass

from gpucert.core.names import quoted
from gpucert.errors import InputError
from gpucert.read import limits
from gpucert.read.files import File

_BYTE_ORDER_MARKS = {  # UTF-32's little-endian mark starts with UTF-16's, so it goes first
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_XML_DECLARATION = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding\s*=\s*["']([\w.-]+)""")
_WESTERN = re.compile(r"[À-ÖØ-öø-ÿŠšŽžŒœ\u2018\u2019“”\u2013—…€£°ºª«»©®µ·\xa0\xb4]+")
_WORD = re.compile(r'[^\t\n\r,;|"<>]+')
_CODE_FENCE = re.compile(r"\A\s*+```[\w-]*+ *+\n")


@dataclass(frozen=True)
class Text:
    name: str
    content: str
    encoding: str = "utf-8"
    notes: tuple[str, ...] = ()

    def place(self, line: int) -> str:
        return f"{self.name}, line {line}"

    def place_of(self, offset: int) -> str:
        return self.place(self.content.count("\n", 0, offset) + 1)

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line with its number. Split a block at a time, so that a peek costs little."""
        content, start, number = self.content, 0, 1
        while start < len(content):
            stop = content.find("\n", start + (1 << 16))
            if stop < 0:
                stop = len(content) - content.endswith("\n")
            if stop - start > limits.LINE_CHARACTERS:
                raise InputError(
                    f"{self.place_of(stop)}: longer than {limits.LINE_CHARACTERS:,} characters, "
                    "the limit for a line. Were the line ends lost?"
                )
            block = content[start:stop].split("\n")
            yield from enumerate(block, number)
            start, number = stop + 1, number + len(block)


def decode(file: File, encoding: str | None) -> Text:
    """A byte-order mark settles the encoding; then `encoding`, an XML declaration, and the bytes' looks."""
    data, notes = file.data, []
    marked = next((name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)
    stated = marked or encoding or _unmarked_utf16(data) or _declared(data)
    used = stated or "utf-8"
    try:
        content = data.decode(used)
        if encoding:
            content.encode()  # fails on the half characters that some of Python's odder codecs let through
    except UnicodeDecodeError as error:
        start = max(0, error.start - 40)
        if stated or (western := _western(data, start)) is None:
            raise _undecodable(file, used, error.start) from None
        content, used = western, "cp1252"
        word = next(word for word in _WORD.findall(content, start, error.start + 40) if not word.isascii())
        notes.append(
            f"{file.name} is not UTF-8, so it was read as cp1252. "
            f"If {quoted(word)} is misspelt, pass --encoding."
        )
    except (LookupError, ValueError):
        raise InputError(
            f"{file.name}: {quoted(used)} is not an encoding that fits. Pass one such as --encoding cp1252."
        ) from None
    text = Text(file.name, _tidy(content), used, tuple(notes))
    if (offset := text.content.find("\0")) >= 0:
        raise InputError(
            f"{text.place_of(offset)}: a NUL byte, so this is a binary or damaged file. "
            "If it is text in UTF-16 or UTF-32, pass --encoding."
        )
    return text


def is_utf8(data: bytes) -> bool:
    try:
        return "\0" not in data.decode()
    except UnicodeDecodeError:
        return False


def _tidy(content: str) -> str:
    if "\r" in content:
        # Python's csv module on Windows ends lines in \r\r\n unless told not to.
        doubled = content.count("\r\r\n") == content.count("\n") > 0
        content = content.replace("\r\r\n" if doubled else "\r\n", "\n").replace("\r", "\n")
    # Files joined with cat keep each part's byte-order mark, and DOS tools end a file with Ctrl-Z.
    content = content.replace("\ufeff", "").removesuffix("\x1a")
    if (fence := _CODE_FENCE.match(content)) and content.rstrip().endswith("\n```"):
        content = "\n" * fence[0].count("\n") + content.rstrip()[fence.end() : -3]
    return content


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:4096:2], data[1:4096:2]
    for name, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if high.count(0) > len(high) / 2 and low.count(0) < len(low) / 20:
            return name
    return None


def _declared(data: bytes) -> str | None:
    """What an XML file says of itself, unless it was evidently saved again as UTF-8."""
    declaration = _XML_DECLARATION.match(data)
    if not declaration or is_utf8(data) or declaration[1].lower().startswith(b"utf"):
        return None
    return declaration[1].decode().lower()


def _western(data: bytes, start: int) -> str | None:
    """`data` as cp1252, if from `start` on it reads as Western words: a few accents among plain letters."""
    if b"\0" in data or not data.decode("utf-8", "ignore").isascii():
        return None  # part of it is UTF-8, so either reading would give one name two spellings
    try:
        content = data.decode("cp1252")
    except UnicodeDecodeError:
        return None
    words = [word for word in _WORD.findall(content, start, start + 100_000) if not word.isascii()]
    unlikely = 0
    for word in words:
        beyond_ascii = "".join(letter for letter in word if not letter.isascii())
        unlikely += len(beyond_ascii) > max(1, 0.45 * len(word)) or not _WESTERN.fullmatch(beyond_ascii)
    return content if unlikely <= len(words) / 10 else None


def _undecodable(file: File, encoding: str, offset: int) -> InputError:
    before = file.data[:offset].decode(encoding, "replace")
    line = before.count("\n") + before.count("\r") - before.count("\r\n") + 1
    return InputError(
        f"{file.name}, line {line}: byte 0x{file.data[offset]:02x} is not valid {encoding}. Name the file's "
        "encoding with --encoding (such as cp1252, cp1251, shift_jis or gbk), or save it as UTF-8."
    )
