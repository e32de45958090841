"""Whole columns at once: blocks of regular text are split by Arrow, which also numbers the names in them.

Arrays cross to and from Arrow as bare buffers, since its own conversions import pandas, which takes longer
than most runs.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gpucert.read import limits
from gpucert.read.amounts import Notation
from gpucert.read.draft import Draft, distinct_integers
from gpucert.read.options import Decision
from gpucert.read.spelling import settle_names
from gpucert.read.tables.table import Block

# What Arrow would misread, by the characters that it takes: a search for one is far quicker than a pattern.
_IRREGULAR = {"#%/": r"(?:^|\n)[\s\pZ]*(?:[#%]|// )|\s#\s", "-=": "---|===", "\ufeff": "\ufeff"}
_IRREGULAR_BETWEEN_BLANKS = r"\s[#{]|[\v\f\x1c-\x1f\x85]|[^\PZ ]|  |(?:^|\n) | \n"
_THOUSANDS = r",[0-9]{3}(?:[^0-9]|$)"
_NAMES_AT_ONCE = 1 << 25
_BYTES_PER_END, _BYTES_PER_NAME = 20, 200  # at the peak, while the graph is built


@dataclass
class TextBlock(Block):
    text: str
    delimiter: str
    exact: bool

    def integers(self, width: int) -> NDArray[Any] | None:
        delimiter = self.delimiter.encode()
        if self.text[:200].strip(f"0123456789\n\t{self.delimiter}"):
            return None
        # Without its digits, every line must be the same run of delimiters.
        data = (self.text.rstrip("\n") + "\n" if self.text.endswith("\n\n") else self.text).encode()
        gaps = data.translate(None, b"0123456789")
        height = len(gaps) // width
        gaps = gaps.replace(b"\t", b" ") if delimiter == b" " else gaps
        if gaps != (delimiter * (width - 1) + b"\n") * height:
            return None
        spaced = data if delimiter.isspace() else data.replace(delimiter, b" ")
        numbers = np.fromstring(spaced, np.int64, sep=" ")
        if not 0 < len(numbers) == height * width or (largest := int(numbers.max())) >= 10**18:
            return None  # an empty cell, or an id too long for 64 bits
        powers = (10**exponent for exponent in range(1, len(str(largest))))
        digits = len(numbers) + sum(np.count_nonzero(numbers >= power) for power in powers)
        # A digit too many is a leading zero, and "007" is not node 7.
        if digits != len(data) - len(gaps):
            return None
        self.verbatim = True
        return numbers.reshape(height, width).astype(np.int32 if largest < 2**31 else np.int64, copy=False)

    def columns(self, width: int, wanted: Sequence[int]) -> list[Any] | None:
        import pyarrow as pa
        from pyarrow import compute, csv

        text, spaced = self.text, self.delimiter == " "
        if spaced and '"' not in text:
            text = text.replace("\t", " ")
            if "  " in text or text.startswith(" ") or text.endswith(" \n"):
                text = re.sub("  +", " ", text).replace("\n ", "\n").replace(" \n", "\n").lstrip(" ")
        whole = _text_array([text])

        def matches(pattern: str) -> bool:
            return compute.match_substring_regex(whole, pattern)[0].as_py()

        gap = rf"\x{ord(self.delimiter):02x}"
        inner = gap + " " * (self.delimiter == "\t")  # a later line of a quoted cell must not look like a row
        cell = rf'(?:"(?:[^"\n]|"")*(?:\n(?:[^"{inner}]|"")*)?"|[^"\n{gap}]*)'
        cell = r'(?:"(?:[^"\n]|"")*"|[^"\s]+)' if spaced else cell
        odd = [pattern for marks, pattern in _IRREGULAR.items() if any(mark in text for mark in marks)]
        odd += [_IRREGULAR_BETWEEN_BLANKS] * spaced
        if odd and matches("|".join(odd)):
            return None
        if '"' in text and not matches(rf"^(?:(?:{cell}(?:{gap}{cell})*)?\n)*$"):
            return None
        data, names = whole.buffers()[2], list(map(str, range(width)))
        types = {names[index]: pa.large_string() for index in wanted}
        reading = csv.ReadOptions(use_threads=False, block_size=data.size + 1, column_names=names)
        parsing = csv.ParseOptions(delimiter=self.delimiter, newlines_in_values='"' in text)
        taking = csv.ConvertOptions(check_utf8=False, column_types=types, include_columns=list(types))
        try:
            table = csv.read_csv(data, reading, parsing, taking)
        except pa.ArrowInvalid:
            return None
        if not len(table):
            return None
        columns = [column.combine_chunks() for column in table.columns]
        padded = not text.isascii() or any(mark in text for mark in {*'" \t\v\f'} - {self.delimiter})
        self.verbatim = not padded
        return list(map(compute.utf8_trim_whitespace, columns)) if padded and not self.exact else columns


def holds(column: Any, cells: list[str]) -> bool:
    from pyarrow import compute

    return any(compute.any(compute.equal(column, cell)).as_py() for cell in _text_array(cells))


def numbers_in(column: Any, notation: Notation) -> NDArray[Any] | None:
    import pyarrow as pa
    from pyarrow import compute

    if notation.guesses_commas and compute.any(compute.match_substring_regex(column, _THOUSANDS)).as_py():
        return None
    if notation.mark == ",":  # a point then marks thousands, and leaves the cell to a closer look
        column = compute.replace_substring(compute.replace_substring(column, ".", "?"), ",", ".")
    try:
        return np.from_dlpack(column.cast(pa.float64()))
    except pa.ArrowInvalid:
        return None


class Ends:
    """Gathers the ends of edges, and keeps each name once."""

    def __init__(self, place: str, decision: Decision) -> None:
        self.place, self.decision, self.count = place, decision, 0
        self._waiting: list[Any] = []  # sources and targets by turns, and so are the codes
        self._codes: list[NDArray[Any]] = []
        self._names: list[Any] = []
        self._coded = 0

    def add(self, sources: Any, targets: Any) -> None:
        """Each is a list of text, an Arrow array of it, or a NumPy array of integers."""
        if len(sources):
            self._waiting += [_text_array(e) if isinstance(e, list) else e for e in (sources, targets)]
            self.count += len(sources)
        known = sum(map(len, self._names))
        limits.check_memory(self.place, 2 * self.count * _BYTES_PER_END + known * _BYTES_PER_NAME)
        # Each round goes through the known names again, so it waits for several times as many.
        if 2 * self.count - self._coded > max(_NAMES_AT_ONCE, 4 * known) and not self._are_integers():
            self._encode()

    def names(self) -> list[str]:
        self._encode()
        return self._names[0].to_pylist() if self._names else []

    def draft(self) -> Draft:
        if self._are_integers():
            ends = np.concatenate(self._waiting[0::2] + self._waiting[1::2] or [np.zeros(0, int)])
            self._waiting.clear()
            ids, codes = distinct_integers(ends.reshape(2, -1))
            names = [f"{number}" for number in ids]
            return Draft(self.decision, names, codes, declared=False, ordered=True, verbatim=True)
        import pyarrow as pa
        from pyarrow import compute

        self._encode()
        order = compute.sort_indices(self._names[0])  # which leaves Python little to sort
        spellings = self._names.pop().take(order).to_pylist()
        rank = np.empty(len(spellings), np.int32)
        rank[np.from_dlpack(order).astype(np.intp)] = np.arange(len(spellings))
        ends = np.concatenate([rank[codes] for codes in self._codes[0::2] + self._codes[1::2]]).reshape(2, -1)
        self._codes.clear()
        pa.default_memory_pool().release_unused()
        names, notes = settle_names(spellings, self.place, self.decision)
        draft = Draft(self.decision, spellings, ends, notes, declared=False, verbatim=names == spellings)
        draft.rename(names)
        return draft

    def _are_integers(self) -> bool:
        return not self._names and all(isinstance(ends, np.ndarray) for ends in self._waiting)

    def _encode(self) -> None:
        import pyarrow as pa

        if self._waiting:
            # The known names go first, and so keep their numbers.
            texts = self._names + [_digits(e) if isinstance(e, np.ndarray) else e for e in self._waiting]
            chunks = pa.chunked_array(texts).dictionary_encode().chunks
            self._codes += [np.from_dlpack(chunk.indices) for chunk in chunks[len(self._names) :]]
            self._names, self._waiting, self._coded = [chunks[-1].dictionary], [], 2 * self.count


def _text_array(cells: list[str]) -> Any:
    import pyarrow as pa

    encoded = list(map(str.encode, cells))
    offsets = pa.py_buffer(np.cumsum([0, *map(len, encoded)], dtype=np.int64))
    return pa.LargeStringArray.from_buffers(len(cells), offsets, pa.py_buffer(b"".join(encoded)))


def _digits(numbers: NDArray[Any]) -> Any:
    import pyarrow as pa

    buffers = [None, pa.py_buffer(numbers.astype(np.int64))]
    return pa.Array.from_buffers(pa.int64(), len(numbers), buffers).cast(pa.large_string())
