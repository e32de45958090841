"""Pajek's networks and projects. NetworkX's reader merges nodes that share a label, and skips broken rows."""

import html
import re
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from gpucert.core.names import quoted
from gpucert.errors import InputError
from gpucert.read import limits
from gpucert.read.draft import DIRECTION_NOTE, Draft
from gpucert.read.formats.declared import name_nodes
from gpucert.read.matrices import has_mirror_images
from gpucert.read.numerals import is_count, is_number, node_position, value_of
from gpucert.read.options import Decision, way
from gpucert.read.tables.columns import choose_part
from gpucert.read.text import Text

_LABEL = re.compile(r'"((?:[^"\\]|\\.)*+)"(?!\S)|"([^"]*+)"|([^" \t][^ \t]*+)')
_CHARACTER_CODE = re.compile(r"&#[0-9]{1,7};")
_PARTS = ("*network", "*partition", "*vector", "*permutation", "*cluster", "*hierarchy")
_LINKS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix", "*bipartite")  # the last is Infomap's


class _Section(NamedTuple):
    kind: str
    words: list[str]
    line: int
    rows: list[tuple[int, str]]


def read(text: Text, options: Decision) -> Draft:
    parts = _parts(text)
    networks = {title: found for (kind, title), found in parts.items() if kind == "*network" and found}
    if not networks:
        raise InputError(f"{text.name} has no *Vertices line, so it is not a Pajek network.")
    title = choose_part(text.name, list(networks), options.variable, way(variable=...))
    vertices, *links = networks[title]
    size_word = "".join(vertices.words[:1]) or str(len(vertices.rows))
    if vertices.kind != "*vertices" or not is_count(size_word):
        raise InputError(f"{text.place(vertices.line)}: a network starts with *Vertices and their number.")
    size, labels = int(size_word), dict[int, str]()
    first_mode = min(size, int(mode)) if is_count(mode := "".join(vertices.words[1:2])) else 0
    limits.check_node_count(text.place(vertices.line), size, sum(len(s.rows) for s in networks[title]))
    for line, row in vertices.rows:
        number, rest = [*row.split(None, 1), ""][:2]
        node, match = node_position(number, size, text.place(line)), _LABEL.match(rest)
        if node in labels or (rest and not match):
            fault = f"node {number} is declared twice" if node in labels else "the quote does not close"
            raise InputError(f"{text.place(line)}: {fault}.")
        label = match[match.lastindex or 0].replace('\\"', '"') if match else ""
        labels[node] = _CHARACTER_CODE.sub(lambda code: html.unescape(code[0]), label)
    if not links and 0 < len(labels) < size:
        raise InputError(f"{text.name} is cut short: it ends among the nodes, before any edge.")
    edges = [edge for section in links for edge in _edges(text, section, size, first_mode, options)]
    sources, targets, lines, values = np.array(edges, float).reshape(-1, 4).T
    options = replace(options, variable=title if len(networks) > 1 else options.variable)
    draft = Draft(options, range(1, size + 1), (sources, targets), name=text.name)
    draft.values, draft.numbered, draft.verbatim = values, True, not labels
    name_nodes(draft, {"label": labels} if labels else {})
    draft.ordered = draft.named_by == "id"
    if any(section.kind.startswith("*arcs") and section.rows for section in links):
        draft.notes.append(DIRECTION_NOTE)
    draft.place = lambda edge: text.place(int(lines[edge]))
    for (kind, name), sections in parts.items():
        rows = [row for section in sections for _, row in section.rows]
        if kind in ("*partition", "*vector") and len(rows) == size:
            draft.attributes[name] = dict(enumerate(rows))
    return draft


def _parts(text: Text) -> dict[tuple[str, str], list[_Section]]:
    """The sections of each network, partition or vector, by its kind and title."""
    sections: list[_Section] = []
    parts = {("*network", ""): sections}
    for number, line in text.lines():
        if (line := line.strip()).startswith("*"):
            kind, *words = line.split()
            if (kind := kind.lower()) in _PARTS:
                title = " ".join(words).strip('"') or kind[1:]
                sections = parts[kind, f"{title} {len(parts)}" if (kind, title) in parts else title] = []
            elif kind == "*vertices" and sections:
                raise InputError(f"{text.place(number)}: a second network starts here, without *Network.")
            elif kind in ("*vertices", *_LINKS):
                sections.append(_Section(kind, words, number, []))
            else:
                raise InputError(f"{text.place(number)}: {quoted(kind)} is not a section of a Pajek network.")
        elif line and line[0] not in "%#":
            if not sections:
                sections.append(_Section("", [], number, []))
            sections[-1].rows.append((number, line))
    return parts


def _edges(text: Text, section: _Section, size: int, first_mode: int, options: Decision) -> list[Any]:
    """Each edge's ends, line and value."""
    is_matrix, is_list, edges = section.kind == "*matrix", section.kind.endswith("list"), []
    if is_matrix and len(section.rows) != (first_mode or size):
        raise InputError(f"{text.place(section.line)}: the matrix is cut short, or has more rows than nodes.")
    for index, (line, row) in enumerate(section.rows):
        words, place = row.split(), text.place(line)
        if is_matrix:
            if len(words) != size - first_mode or not all(map(is_number, words)):
                raise InputError(f"{place}: each row of this matrix needs {size - first_mode:,} numbers.")
            entries = enumerate(map(value_of, words), first_mode)
            edges += [(index, target, line, value) for target, value in entries if value]
            continue
        if len(words := words[words[0].endswith(":") :]) < 2 - is_list:  # "2:" is the number of a relation
            raise InputError(f"{place}: an edge needs two node numbers.")
        value = value_of(words[2]) if not is_list and words[2:] and is_number(words[2]) else 1.0
        numbers = words if is_list else words[:2]
        source, *targets = (node_position(number.removeprefix("-"), size, place) for number in numbers)
        edges += [(source, target, line, value) for target in targets]
    if is_matrix and edges:
        rows, columns, _, values = map(np.array, zip(*edges, strict=True))
        if has_mirror_images(rows, columns, values, text.name, options):
            return [edge for edge in edges if edge[0] <= edge[1]]
    return edges
