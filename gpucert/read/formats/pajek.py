"""Pajek's .net files. NetworkX's reader merges nodes that share a label, and skips broken rows."""

import html
import re

from gpucert.core.names import quoted
from gpucert.errors import InputError
from gpucert.read import limits
from gpucert.read.draft import Draft, dropped, numbered_from_one
from gpucert.read.formats.declared import choose_names
from gpucert.read.numerals import is_count, is_number, node_position, value_of
from gpucert.read.text import Text

_LABEL = re.compile(r'"((?:[^"\\]|\\.)*+)"(?!\S)|"([^"]*+)"|([^"\s]\S*+)')
_CHARACTER_CODE = re.compile(r"&#[0-9]{1,7};")
_NODE_DATA = {"*partition", "*vector", "*permutation", "*cluster", "*hierarchy"}


def read_pajek(text: Text) -> Draft:
    reader = _Reader(text)
    for number, line in text.lines():
        line = line.strip()
        if line.startswith("*"):
            reader.start_section(line.split(), text.place(number))
        elif line and line[0] not in "%#":
            reader.read_row(line, text.place(number))
    return reader.draft()


class _Reader:
    def __init__(self, text: Text) -> None:
        self.text = text
        self.section = ""
        self.size: int | None = None
        self.first_mode = 0
        self.matrix_rows_left = 0
        self.labels: dict[int, str] = {}
        self.ends: list[int] = []
        self.directed = self.weighted = False

    def start_section(self, words: list[str], place: str) -> None:
        self._check_matrix_is_whole()
        section = words[0].lower()
        if section == "*vertices" and self.section in _NODE_DATA:
            return
        if section in ("*vertices", "*network") and self.size is not None:
            raise InputError(f"{place}: a second network starts here. Save the one you mean on its own.")
        if section == "*vertices":
            if len(words) < 2 or not is_count(words[1]):
                raise InputError(f"{place}: *Vertices needs the number of nodes after it.")
            self.size = int(words[1])
            self.first_mode = min(self.size, int(words[2])) if words[2:] and is_count(words[2]) else 0
            limits.check_node_count(place, self.size, self.text.content.count("\n"))
        elif section in ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix"):
            if self.size is None:
                raise InputError(f"{place}: {words[0]} comes before *Vertices.")
            self.matrix_rows_left = (self.first_mode or self.size) * (section == "*matrix")
        elif section != "*network" and section not in _NODE_DATA:
            raise InputError(f"{place}: {quoted(words[0])} is not a section of a Pajek network.")
        self.section = section

    def read_row(self, line: str, place: str) -> None:
        if self.section in _NODE_DATA:
            return
        if self.size is None:
            raise InputError(f"{place}: a Pajek network starts with *Vertices and the number of nodes.")
        words = line.split()
        if self.section == "*vertices":
            self._read_vertex(
                node_position(words[0], self.size, place), line[len(words[0]) :].lstrip(), place
            )
        elif self.section == "*matrix":
            self._read_matrix_row(words, self.size, place)
        else:
            self._read_edges(words, self.size, place)

    def _read_vertex(self, node: int, rest: str, place: str) -> None:
        if node in self.labels:
            raise InputError(f"{place}: node {node + 1} is declared twice.")
        match = _LABEL.match(rest)
        if rest and not match:
            raise InputError(f"{place}: the quote around the label does not close.")
        label = match[match.lastindex or 0] if match else ""
        self.labels[node] = _CHARACTER_CODE.sub(
            lambda code: html.unescape(code[0]), label.replace('\\"', '"')
        )

    def _read_edges(self, words: list[str], size: int, place: str) -> None:
        if words[0].endswith(":"):  # the number of a relation
            del words[0]
        is_list = self.section.endswith("list")
        if len(words) < 2 - is_list:
            raise InputError(f"{place}: an edge needs two node numbers.")
        source = node_position(words[0], size, place)
        for word in words[1:] if is_list else words[1:2]:
            self.ends += source, node_position(word.removeprefix("-"), size, place)
        self.directed |= self.section.startswith("*arcs")
        self.weighted |= not is_list and len(words) > 2 and is_number(words[2]) and value_of(words[2]) != 1

    def _read_matrix_row(self, words: list[str], size: int, place: str) -> None:
        if not self.matrix_rows_left:
            raise InputError(f"{place}: the matrix has more rows than there are nodes.")
        if len(words) != size - self.first_mode or not all(map(is_number, words)):
            raise InputError(f"{place}: each row of this matrix needs {size - self.first_mode:,} numbers.")
        source = (self.first_mode or size) - self.matrix_rows_left
        for target, value in enumerate(map(value_of, words), self.first_mode):
            if value:
                self.ends += source, target
                self.weighted |= value != 1
        self.matrix_rows_left -= 1

    def _check_matrix_is_whole(self) -> None:
        if self.matrix_rows_left:
            raise InputError(
                f"{self.text.name} is cut short: its matrix lacks {self.matrix_rows_left:,} rows."
            )

    def draft(self) -> Draft:
        self._check_matrix_is_whole()
        if self.size is None:
            raise InputError(f"{self.text.name} has no *Vertices line, so it is not a Pajek network.")
        if self.section == "*vertices" and 0 < len(self.labels) < self.size:
            raise InputError(f"{self.text.name} is cut short: it ends among the nodes, before any edge.")
        names, origin, notes = choose_names(
            numbered_from_one(self.size), {"label": self.labels}, self.text.name
        )
        notes += dropped(direction=self.directed, weights=self.weighted)
        return Draft(names, self.ends[0::2], self.ends[1::2], notes, {"names": origin})
