"""Turns files' bytes into text whose lines end in a line feed, a block at a time."""

import codecs
import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain, filterfalse

from gpucert.core.names import quoted
from gpucert.errors import InputError
from gpucert.read import limits
from gpucert.read.files import File
from gpucert.read.options import way

_BYTE_ORDER_MARKS = {  # UTF-32's little-endian mark starts with UTF-16's, so it goes first
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_XML_DECLARATION = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding\s*=\s*["'](?![uU][tT][fF])([\w.-]+)""")
_WESTERN = re.compile(r"[À-ÖØ-öø-ÿŠšŽžŒœ\u2018\u2019“”\u2013—…€£°ºª«»©®µ·\xa0\xb4]+")
_WORD = re.compile(r'[^\t\n\r,;|"<>]+')
_CODE_FENCE = re.compile(r"^```[\w-]*+ *+$", re.MULTILINE)
_ASCII = bytes(range(128)).decode()


class Text:
    """A byte-order mark settles the encoding; then `encoding`, an XML declaration, and the bytes' looks.

    Lines are numbered on through all `files`, and `starts` tells where each begins.
    """

    def __init__(self, files: Sequence[File], encoding: str | None = None) -> None:
        self.files, self.name, self.suffix = files, files[0].name, files[0].suffix
        self.starts, self.notes = {1: self.name}, list[str]()
        self.line_ends = set[str]()  # of those seen so far; a line feed with or without a return is one kind
        start = next(files[0].chunks(), b"")
        marked = next((name for mark, name in _BYTE_ORDER_MARKS.items() if start.startswith(mark)), None)
        self._stated = marked or encoding or _unmarked_utf16(start) or _declared(files[0], start)
        self._codec = self._stated or "utf-8"
        self._marked = marked is not None
        self.overrules_encoding = bool(marked and encoding) and not str(encoding).lower().startswith("utf")
        self.head = next(self._chunks(files[0]), "")

    @classmethod
    def of(cls, name: str, content: str) -> "Text":
        data = content.encode(errors="replace")
        return cls([File(name, data, len(data))], "utf-8")

    @property
    def encoding(self) -> str:
        return self._codec[:6] if self._marked else self._codec

    @cached_property
    def content(self) -> str:
        """All of it, for the formats that do not go by lines."""
        chunks, size = [], 0
        for chunk in (chunk for file in self.files for chunk in self._chunks(file)):
            limits.check_memory(self.name, 4 * (size := size + len(chunk)))
            chunks.append(chunk)
        return "".join(chunks).replace("\n\ufeff", "\n").removesuffix("\x1a")  # marks left by cat and by DOS

    def place(self, line: int) -> str:
        start = max(start for start in self.starts if start <= max(line, 1))
        return f"{self.starts[start]}, line {line - start + 1}"

    def error(self, line: int, cause: str) -> InputError:
        return InputError(f"{self.place(line)}: {cause}")

    def place_of(self, offset: int) -> str:
        return self.place(self.content.count("\n", 0, offset) + 1)

    def blocks(self) -> Iterator[tuple[int, str]]:
        """Whole lines, with the number of the first."""
        number = 1
        for file in self.files:
            self.starts[number], rest = file.name, ""
            for chunk in self._chunks(file):
                block, newline, rest = (rest + chunk).rpartition("\n")
                if newline:
                    yield number, block + newline
                    number += block.count("\n") + 1
                if len(rest) > limits.LINE_CHARACTERS:
                    cause = f"longer than {limits.LINE_CHARACTERS:,} characters, the limit for a line."
                    raise self.error(number, f"{cause} Were the line ends lost?")
            if rest:
                yield number, rest.removesuffix("\x1a") + "\n"  # DOS tools end a file with Ctrl-Z
                number += 1

    def lines(self) -> Iterator[tuple[int, str]]:
        for number, block in self.blocks():
            yield from enumerate(block[:-1].replace("\n\ufeff", "\n").split("\n"), number)

    def _chunks(self, file: File) -> Iterator[str]:
        held, fenced = "", False
        for index, chunk in enumerate(self._decoded(file)):
            if held or "\r" in chunk:
                chunk = held + chunk
                held = "\r" * min(2, len(chunk) - len(chunk.rstrip("\r")))  # the line feed may come next
                # Python's csv module on Windows ends lines in \r\r\n unless told not to.
                chunk = chunk.removesuffix(held).replace("\r\r\n", "\n").replace("\r\n", "\n")
            self.line_ends.update(end for end in "\r\n" if end in chunk)
            chunk = chunk.replace("\r", "\n")
            chunk = chunk if index else chunk.lstrip("\ufeff")
            fenced |= index == 0 and chunk.lstrip().startswith("```")
            yield _CODE_FENCE.sub("", chunk) if fenced else chunk
        yield "\n" * len(held)

    def _decoded(self, file: File) -> Iterator[str]:
        offset, plain = 0, True
        try:
            "".encode(self._codec)  # refuses codecs that are not for text
            decoder = codecs.getincrementaldecoder(self._codec)()
            for data in chain(file.chunks(), [b""]):
                try:
                    chunk = decoder.decode(data, final=not data)
                except UnicodeDecodeError as error:
                    if self._stated or not plain or not (word := _western_word(error.object, error.start)):
                        at = offset + len(data) - len(error.object) + error.start
                        raise self._refusal(file, at, f"byte 0x{error.object[error.start]:02x}") from None
                    self._codec, decoder = "cp1252", codecs.getincrementaldecoder("cp1252")()
                    chunk = decoder.decode(error.object)
                    hint = f"If {quoted(word)} is misspelt, pass {way(encoding=...)}."
                    self.notes.append(f"{file.name} is not UTF-8, so it was read as cp1252. {hint}")
                if "\0" in chunk:
                    raise self._refusal(file, offset + data.find(0), "a NUL byte, as in binary files,")
                if not chunk.isascii():
                    plain = False
                    chunk.encode()  # fails on the half characters that Python's odder codecs let through
                    if self.notes and (mixed := data.decode(errors="ignore").strip(_ASCII)):
                        raise self._refusal(file, offset + data.find(mixed[0].encode()), "a letter in UTF-8")
                offset += len(data)
                yield chunk
        except InputError:
            raise
        except (LookupError, ValueError):
            cause = f"the encoding {quoted(self._codec)} does not fit"
            raise InputError(f"{file.name}: {cause}. Name another with {way(encoding=...)}.") from None

    def _refusal(self, file: File, offset: int, what: str) -> InputError:
        line = 1
        for data in file.chunks():
            before = data[:offset].decode(self._codec, "replace")
            line += before.count("\n") or before.count("\r")
            if (offset := offset - len(data)) <= 0:
                break
        return InputError(
            f"{file.name}, line {line}: {what} is not valid {self.encoding}. Name the file's encoding with "
            f"{way(encoding=...)} (such as cp1252, cp1251, shift_jis, gbk or utf-16), or save it as UTF-8."
        )


def is_utf8(file: File) -> bool:
    try:
        return "\0" not in file.data().decode()
    except UnicodeDecodeError:
        return False


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:4096:2], data[1:4096:2]
    for name, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if high.count(0) > len(high) / 2 and low.count(0) < len(low) / 20:
            return name
    return None


def _declared(file: File, start: bytes) -> str | None:
    """What an XML file says of itself, unless it was evidently saved again as UTF-8."""
    declaration = _XML_DECLARATION.match(start)
    return declaration[1].decode().lower() if declaration and not is_utf8(file) else None


def _western_word(data: bytes, start: int) -> str | None:
    """The word at `start`, if `data` reads as Western words in cp1252: a few accents among plain letters."""
    content = data.decode("cp1252", "replace")
    if "\0" in content or "\ufffd" in content or not data.decode(errors="ignore").isascii():
        return None  # if part of it is UTF-8, either reading would give one name two spellings
    words = list(filterfalse(str.isascii, _WORD.findall(content, max(0, start - 40), start + 100_000)))
    unlikely = 0
    for word in words:
        beyond_ascii = "".join(letter for letter in word if not letter.isascii())
        unlikely += len(beyond_ascii) > max(1, 0.45 * len(word)) or not _WESTERN.fullmatch(beyond_ascii)
    return words[0] if unlikely <= len(words) / 10 else None
