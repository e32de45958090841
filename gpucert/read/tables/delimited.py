"""Splits text at a given delimiter: the head and any irregular stretch row by row, and the rest in bulk.

For rows, the csv module will not do: it lets an unclosed quote swallow the lines below, or else rejects a
space after a closing quote, and it knows neither comments nor runs of blanks.
"""

import re
from collections.abc import Callable, Iterator
from functools import partial

from gpucert.errors import InputError
from gpucert.read import limits
from gpucert.read.options import Decision
from gpucert.read.tables.bulk import TextBlock
from gpucert.read.tables.table import Block, Kind, Row, Table
from gpucert.read.text import Text

BLANKS = " "
WHOLE_LINE = "\n"
DELIMITERS = {"\t": "tab", ";": "semicolon", ",": "comma", "|": "pipe", BLANKS: "space"}
MARKS = {name: mark for mark, name in DELIMITERS.items()}
DELIMITER_LINE = re.compile(r'"?sep=([\t;,| ])"?[\t;,|]*$', re.IGNORECASE | re.MULTILINE)

_QUOTED = re.compile(r'"((?:[^"]++|"")*+)"')
_WORD = re.compile(r'"((?:[^"]++|"")*+)"(?![^ \t])|([^ \t]++)')  # a no-break space is part of a name
_RULE = re.compile(r"(?:[|+:\s]*+[-=]{3,}+)++[|+:\s]*+")  # under the header of a table drawn in text
_NUMBERS = re.compile(r"[0-9.\s]++")
_NUMBERS_THEN_COMMENT = re.compile(r"([0-9.,;|\s]++)(?<=\s)#(?:\s|$)")
# What follows the ends of an edge: a comment, or the attributes that NetworkX writes.
_TAIL = re.compile(r"""\s(?:#(?:\s|$)|\{(?:\}\s*$|['"]))""")


class DelimitedTable(Table):
    def __init__(self, text: Text, decision: Decision) -> None:
        self.text, self.name, self.decision = text, text.name, decision
        self.delimiter = MARKS.get(str(decision.delimiter), str(decision.delimiter))
        self.spaced, self.exact = self.delimiter == BLANKS, decision.exact_names
        self._trim: Callable[[str], str] = str if self.exact else str.strip

    def under(self, decision: Decision) -> Table:
        return DelimitedTable(self.text, decision)

    def place(self, line: int) -> str:
        return self.text.place(line)

    def starts_part(self, line: int) -> bool:
        return line > 1 and line in self.text.starts

    def repeats_header(self, row: Row, header: Row | None) -> bool:
        repeats = super().repeats_header(row, header)
        if header and header.line == 1 and not repeats and self.starts_part(row.line):
            raise InputError(f"{self.place(row.line)}: this part does not have the header of the first.")
        return repeats

    def blocks(self, start: int = 0) -> Iterator[Block]:
        pieces = self._pieces(start)
        for number, piece in pieces:
            rows = partial(self._rows, number, piece, pieces)
            plain = number >= start and not self.starts_part(number)
            yield TextBlock(rows, number, piece, self.delimiter, self.exact) if plain else Block(rows, 0)

    def _pieces(self, start: int) -> Iterator[tuple[int, str]]:
        """The text's blocks, cut at `start` and below the first line of each part, which may be a header."""
        first = 1 + (self.decision.skip or bool(DELIMITER_LINE.match(self.text.head)))
        for number, block in self.text.blocks():
            for cut in sorted({first, start, number + self.starts_part(number)}):
                if cut > number and (rest := "".join(block.split("\n", cut - number)[cut - number :])):
                    if number >= first:
                        yield number, block[: -len(rest)]
                    number, block = cut, rest
            if number >= first:
                yield number, block

    def _rows(self, first: int, piece: str, pieces: Iterator[tuple[int, str]]) -> Iterator[Row]:
        waiting = enumerate(piece[:-1].split("\n"), first)

        def following() -> Iterator[tuple[int, str]]:
            """The next lines, for a quoted cell that goes on there, even into later pieces."""
            nonlocal waiting
            yield from waiting
            for start, more in pieces:
                yield from (waiting := enumerate(more[:-1].split("\n"), start))

        lines = following()
        while numbered := next(waiting, None):
            number, line = numbered
            if not self.exact and "\ufeff" in line[:2]:  # files joined with cat keep their byte-order marks
                line = line.replace("\ufeff", "", 1) if line[0] in '"\ufeff' else line
            start = line.lstrip()
            if not start or (start[0] in "-=|+" and _RULE.fullmatch(start)):
                continue
            kind = Kind.DATA
            if start[0] in "#%" or start.startswith("// "):
                if self._is_comment(start):
                    self._check_closed(line, number)
                    words = start.lstrip("#%/ \t").split(None if self.spaced else self.delimiter)
                    yield Row(number, [word.strip().strip('"') for word in words], Kind.COMMENT)
                    continue
                kind = Kind.MARKED
            cells = self._words(line, number, kind) if self.spaced else self._cells(line, number, lines)
            if any(cells):
                yield Row(number, cells, kind if cells[0] else Kind.DATA)

    def _is_comment(self, line: str) -> bool:
        second = line[1:2]
        return line[0] == "/" or second in ("", " ", "#", "%") or (second == "\t" != self.delimiter)

    def _check_closed(self, line: str, number: int) -> None:
        """For a line whose quotes are not followed further. The rest of an open cell would pass for rows."""
        if line.count('"') % 2 and f'{self.delimiter}"' in self.delimiter + line:
            self.tolerated = True
            self.decision.tolerate(str(self._unclosed(number)))

    def _words(self, line: str, number: int, kind: Kind) -> list[str]:
        if '"' not in line and "#" not in line and "{" not in line and line.replace("\t", "").isprintable():
            return line.split()
        if not self.exact and set(line.strip()).isdisjoint(' \t"'):
            return line.split()  # other kinds of space separate cells only in a row that has no plain one
        self._check_closed(line, number)
        words: list[str] = []
        for match in _WORD.finditer(line):
            if match[1] is not None:
                words.append(self._trim(match[1].replace('""', '"')))
            elif len(words) >= 2 and _TAIL.match(line, match.start() - 1):
                return words + [line[match.start() :].rstrip()] * match[2].startswith("{")
            elif match[2].startswith('"') and match[2].count('"') == 1 and kind is Kind.DATA:
                raise self._unclosed(number)
            elif word := self._trim(match[2]):
                words.append(word)
        return words

    def _cells(self, line: str, number: int, lines: Iterator[tuple[int, str]]) -> list[str]:
        if "#" in line and not self.exact and (numbers := _NUMBERS_THEN_COMMENT.match(line)):
            self._check_closed(line, number)
            line = numbers[1]
        if '"' in line:
            return self._quoted_cells(line, number, lines)
        if self.delimiter == "\t" and "\t" not in line and _NUMBERS.fullmatch(line):
            return line.split()  # a line added by hand, with a space where the others have a tab
        return list(map(self._trim, line.split(self.delimiter)))

    def _quoted_cells(self, line: str, number: int, lines: Iterator[tuple[int, str]]) -> list[str]:
        cells, start = [], 0
        while start <= len(line):
            stop = self._next_delimiter(line, start)
            cell = self._trim(line[start:stop])
            if cell.lstrip(" " if self.exact else None).startswith('"'):
                start = line.index('"', start)
                match = _QUOTED.match(line, start)
                if match is None:
                    line, start = self._continued(line[start:], number, lines), 0
                    match = _QUOTED.match(line)
                    assert match is not None
                after = self._next_delimiter(line, match.end())
                if not line[match.end() : after].strip():
                    cell, stop = self._trim(match[1].replace('""', '"')), after
                elif "\n" in match[1] or self.delimiter in match[1]:
                    raise self._unclosed(number)
                # Otherwise the quotes are part of the name, as in: "Doc" Holliday
            cells.append(cell)
            start = stop + 1
        return cells

    def _next_delimiter(self, line: str, start: int) -> int:
        found = line.find(self.delimiter, start)
        return len(line) if found < 0 else found

    def _continued(self, opening: str, number: int, lines: Iterator[tuple[int, str]]) -> str:
        """A quoted cell that spans lines, up to the end of the line where it closes."""
        parts, size, swallows = [opening], 0, False
        for _, line in lines:
            parts.append(line)
            size += len(line) + 1
            if size > limits.LINE_CHARACTERS:
                break
            inside, closes, rest = line.replace('""', "__").partition('"')
            swallows |= len(self._cells(inside, number, lines)) > 1 or (not inside.strip() and '"' in rest)
            if closes:
                if swallows:
                    self.decision.tolerate(
                        f"{self.place(number)}: a quote opens here, and takes in lines that look like rows. "
                        "Remove the stray quote, or the line breaks in that cell."
                    )
                return "\n".join(parts)
        raise self._unclosed(number)

    def _unclosed(self, number: int) -> InputError:
        return InputError(
            f"{self.place(number)}: a quote opens here and does not close at the end of a cell. "
            'Inside a quoted name, write a quote twice: "".'
        )
