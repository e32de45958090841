"""UCINET's DL files: full and half matrices, edge lists and node lists, of one mode or two."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

import numpy as np

from gpucert.core.names import listed, quoted
from gpucert.errors import InputError
from gpucert.read import limits
from gpucert.read.draft import Draft
from gpucert.read.matrices import Entries, matrix_draft
from gpucert.read.numerals import is_number, node_position, value_of
from gpucert.read.options import Decision, way
from gpucert.read.spelling import file_name
from gpucert.read.tables.columns import choose_part
from gpucert.read.text import Text

_WORD = re.compile(r'"([^"\n]*+)"|([^ \t\n,]++)')
_SECTION = re.compile(r"(?i)\b(?:(row|col|matrix|level)\w* +)?(labels(?: +embedded *:?| *:)|data *:)")
_LAYOUTS = {"fm": "fullmatrix", "uh": "upperhalf", "lh": "lowerhalf"}
_LAYOUTS |= {f"{kind[0]}l{modes}": f"{kind}list{modes}" for kind in ("edge", "node") for modes in "12"}


@dataclass
class _Data:
    """What follows "DATA:", and how to read it. In one mode, `down` and `across` are the same list."""

    text: Text
    rows: list[tuple[int, list[str]]]
    shape: tuple[int, int]
    down: list[str]
    across: list[str]
    embedded: bool
    exact: bool


def read(text: Text, options: Decision) -> Draft:
    settings, labels, start = _read_top(text, options.exact_names)
    numbers = {key: int(n) for key, n in re.findall(r"\b(n[rcm]?)\s*+=?\s*+([0-9]{1,18})\b", settings)}
    words = set(re.findall(r"\w+", settings))
    layout = next((full for short, full in _LAYOUTS.items() if {short, full} & words), "")
    height, width = (numbers.get(key, numbers.get("n", 0)) for key in ("nr", "nc"))
    count = numbers.get("nm", 1)
    if not (height and width) or ("format" in words and not layout):
        raise InputError(f"{text.name}: a DL file states N, and a format of {', '.join(_LAYOUTS.values())}.")
    lines = enumerate(text.content[start:].split("\n"), text.content.count("\n", 0, start) + 1)
    rows = [(number, cells) for number, line in lines if (cells := _words(line))]
    limits.check_node_count(text.name, max(height, width, count), sum(len(cells) for _, cells in rows))
    titles = (labels["matrix"] or labels["level"])[:count] or list(map(str, range(1, count + 1)))
    title = choose_part(text.name, titles, options.variable, way(variable=...))
    are_unlike = bool(labels["row"] and labels["col"]) and set(labels["row"]) != set(labels["col"])
    two_mode = layout.endswith("2") or height != width or are_unlike
    down = labels["row"] or labels[""] or labels["col"] * (not two_mode)
    across = labels["col"] if two_mode else down
    data = _Data(text, rows, (height, width), down, across, "embedded" in words, options.exact_names)
    if "list" in layout:
        entries = _read_lists(data, titles.index(title), count, is_edge=layout.startswith("edge"))
    else:
        diagonal = not re.search(r"\bdiag\w*+\s*+=?\s*+(absent|no)", settings)
        entries = _read_matrix(data, titles.index(title), count, layout, diagonal)
    if len(data.down) > height or len(data.across) > width:
        raise InputError(f"{text.name} names more nodes than it declares.")
    for names, size in ((data.down, height), (data.across, width)):
        names += map(str, range(len(names) + 1, size + 1))
    shares_names = not options.given.is_pinned and not set(data.down).isdisjoint(data.across)
    if two_mode and height == width and options.given.is_pinned and not options.bipartite:
        raise InputError(f"{text.name} has two modes of one size. Pass {way(bipartite=True)}.")
    sided = options.bipartite or (two_mode and (height == width or shares_names))
    options = replace(options, bipartite=sided, variable=title if len(titles) > 1 else options.variable)
    return matrix_draft(Entries(data.down, data.across, *entries), text.name, options)


def _read_top(text: Text, exact: bool) -> tuple[str, dict[str, list[str]], int]:
    """The settings in lower case, the labels of each kind, and where the data starts."""
    settings, labels, start, kind = "", defaultdict[str, list[str]](list), 0, None
    for match in _SECTION.finditer(text.content):
        before, start, section = text.content[start : match.start()], match.end(), match[2].lower()
        if kind is not None:
            labels[kind] = [file_name(word, text.name, exact) for word in _words(before)]
        settings += f" {before.lower() * (kind is None)} {section}"
        if section.startswith("data"):
            return settings, labels, start
        kind = None if "embedded" in section else (match[1] or "").lower()
    raise InputError(f'{text.name} has no line "DATA:", so it is not a whole DL file.')


def _read_lists(data: _Data, level: int, count: int, is_edge: bool) -> tuple[Any, Any, Any]:
    levels = [list(rows) for parting, rows in groupby(data.rows, lambda row: row[1] == ["!"]) if not parting]
    if len(levels) > count:
        raise data.text.error(levels[count][0][0], "a ! starts more networks than are declared.")
    down = {name: index for index, name in enumerate(data.down)}
    sides = down, down if data.across is data.down else {name: at for at, name in enumerate(data.across)}
    found = []
    for line, words in (row for rows in levels[level : level + 1] for row in rows):
        place = data.text.place(line)
        if is_edge and (len(words) not in (2, 3) or not all(map(is_number, words[2:]))):
            raise InputError(f"{place}: expected two nodes and perhaps a value, not {listed(words)}.")
        value = value_of(words.pop()) if is_edge and words[2:] else 1.0
        source, *targets = (
            sides[at > 0].setdefault(file_name(word, place, data.exact), len(sides[at > 0]))
            if data.embedded
            else node_position(word, data.shape[at > 0], place)
            for at, word in enumerate(words)
        )
        found += [(source, target, value) for target in targets]
    if data.embedded:
        data.down[:], data.across[:] = sides
    rows, columns, values = np.array(found).reshape(-1, 3).T
    return rows, columns, values


def _read_matrix(data: _Data, level: int, count: int, layout: str, diagonal: bool) -> tuple[Any, Any, Any]:
    words, (height, width), name = [word for _, row in data.rows for word in row], data.shape, data.text.name
    if height * (width - 1) > 2 * len(words):
        raise InputError(f"{name} is cut short: it has too few values for its size.")
    stored = np.ones(data.shape, bool)
    if layout.endswith("half"):
        stored = np.triu(stored) if layout == "upperhalf" else np.tril(stored)
    np.fill_diagonal(stored, diagonal)
    size = stored.sum() + data.embedded * (height + width)
    if len(words) != size * count:
        raise InputError(f"{name} should have {size * count:,} values for its size, not {len(words):,}.")
    words = words[level * size : (level + 1) * size]
    if data.embedded:  # the labels of the columns come first, and each row starts with its own
        starts = width + np.arange(height) + np.cumsum(stored.sum(axis=1)) - stored.sum(axis=1)
        data.down, data.across = [words[at] for at in starts], words[:width]
        words = np.delete(np.array(words, object), [*range(width), *starts]).tolist()
    if (odd := next((word for word in words if not is_number(word)), None)) is not None:
        raise InputError(f"{name}: {quoted(odd)} in the matrix is not a number.")
    rows, columns = stored.nonzero()
    return rows, columns, np.array(list(map(value_of, words)))


def _words(line: str) -> list[str]:
    return [inner or bare for inner, bare in _WORD.findall(line)]
