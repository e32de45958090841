"""UCINET's DL files: full and half matrices, edge lists and node lists, of one mode or two."""

import re
from collections import defaultdict
from itertools import groupby

import numpy as np

from gpucert.core.names import listed, quoted
from gpucert.errors import InputError
from gpucert.read import limits
from gpucert.read.draft import Draft
from gpucert.read.matrices import Entries, matrix_draft
from gpucert.read.numerals import is_number, node_position
from gpucert.read.options import ReadOptions
from gpucert.read.spelling import file_name
from gpucert.read.tables.columns import choose_part
from gpucert.read.text import Text

_WORD = re.compile(r'"([^"\n]*+)"|([^\s,]++)')
_SECTION = re.compile(
    r"\b(?:(row|col|matrix|level)\w* +)?(labels(?: +embedded *:?| *:)|data *:)", re.IGNORECASE
)
_LAYOUTS = {"fm": "fullmatrix", "uh": "upperhalf", "lh": "lowerhalf"}
_LAYOUTS |= {f"{kind[0]}l{modes}": f"{kind}list{modes}" for kind in ("edge", "node") for modes in "12"}


def read_dl(text: Text, options: ReadOptions) -> Draft:
    settings, labels, embedded, start = _read_top(text)
    numbers = dict(re.findall(r"\b(n[rcm]?)\s*=?\s*([0-9]{1,18})\b", settings))
    layout = next(
        (full for short, full in _LAYOUTS.items() if re.search(rf"\b({short}|{full})\b", settings)), ""
    )
    if ("n" not in numbers and not {"nr", "nc"} <= numbers.keys()) or ("format" in settings and not layout):
        raise InputError(f"{text.name}: a DL file states N, and a format of {', '.join(_LAYOUTS.values())}.")
    height, width = (int(numbers.get(key, numbers.get("n", 0))) for key in ("nr", "nc"))
    limits.check_node_count(
        text.name, max(height, width, count := int(numbers.get("nm", 1))), len(text.content)
    )
    titles = labels["matrix"] or labels["level"] or list(map(str, range(1, count + 1)))
    level = titles.index(title := choose_part(text.name, titles, options.variable, "--variable {}"))
    two_mode = layout.endswith("2") or height != width
    down = labels["row"] or labels[""]
    across = labels["col"] if two_mode else down or labels["col"]
    down = down if two_mode else across
    first_line = text.content.count("\n", 0, start) + 1
    rows = [
        (n, w) for n, line in enumerate(text.content[start:].split("\n"), first_line) if (w := _words(line))
    ]
    if "list" in layout:
        levels = [list(group) for parting, group in groupby(rows, lambda row: row[1] == ["!"]) if not parting]
        sides = [{name: index for index, name in enumerate(down)}]
        sides.append({name: index for index, name in enumerate(across)} if two_mode else sides[0])
        found = []
        for line, words in (row for rows in levels[level : level + 1] for row in rows):
            place, is_edge = text.place(line), layout.startswith("edge")
            if is_edge and (len(words) not in (2, 3) or not all(map(is_number, words[2:]))):
                raise InputError(f"{place}: expected two nodes and perhaps a value, not {listed(words)}.")
            source, *targets = (
                sides[at > 0].setdefault(file_name(word, place), len(sides[at > 0]))
                if embedded
                else node_position(word, width if at else height, place)
                for at, word in enumerate(words[:2] if is_edge else words)
            )
            found += [
                (source, target, float(words[2]) if is_edge and words[2:] else 1.0) for target in targets
            ]
        down, across = map(list, sides)
        ends, values = np.array(found).reshape(-1, 3)[:, :2].astype(int).T, np.array([f[2] for f in found])
    else:
        words = [word for _, row in rows for word in row]
        if height * (width - 1) > 2 * len(words):
            raise InputError(f"{text.name} is cut short: it has too few values for its size.")
        stored = np.ones((height, width), bool)
        stored = (
            np.triu(stored) if layout == "upperhalf" else np.tril(stored) if layout == "lowerhalf" else stored
        )
        if re.search(r"diag\w*\s*=?\s*(absent|no)", settings):
            np.fill_diagonal(stored, False)
        # With embedded labels, those of the columns come first, and each row starts with its own.
        starts = width + np.arange(height) + np.cumsum(stored.sum(axis=1)) - stored.sum(axis=1)
        size = stored.sum() + embedded * (height + width)
        if len(words) != size * count:
            raise InputError(
                f"{text.name} should have {size * count:,} values for its size, not {len(words):,}."
            )
        words = words[level * size : (level + 1) * size]
        if embedded:
            down, across = [words[at] for at in starts], words[:width]
            words = np.delete(np.array(words, object), [*range(width), *starts]).tolist()
        if odd := next((word for word in words if not is_number(word)), None):
            raise InputError(f"{text.name}: {quoted(odd)} in the matrix is not a number.")
        ends, values = np.array(stored.nonzero()), np.array(words, float)
    if len(down) > height or len(across) > width:
        raise InputError(f"{text.name} names more nodes than it declares.")
    down, across = ([*s, *map(str, range(len(s) + 1, n + 1))] for s, n in ((down, height), (across, width)))
    sided = options.bipartite or (two_mode and (height == width or not set(down).isdisjoint(across)))
    draft = matrix_draft(Entries(down, across, ends[0], ends[1], values), text.name, sided)
    draft.facts["variable"] = title if len(titles) > 1 else None
    return draft


def _read_top(text: Text) -> tuple[str, dict[str, list[str]], bool, int]:
    """The settings in lower case, each kind's labels, whether the data holds them, and where it starts."""
    settings, labels, embedded, start, kind = "", defaultdict[str, list[str]](list), False, 0, None
    for match in _SECTION.finditer(text.content):
        before, start = text.content[start : match.start()], match.end()
        if kind is None:
            settings += f" {before.lower()}"
        else:
            labels[kind] = [file_name(word, text.name) for word in _words(before)]
        if match[2].lower().startswith("data"):
            return settings, labels, embedded or "embedded" in settings, start
        embedded |= (inline := "embedded" in match[2].lower())
        kind = None if inline else (match[1] or "").lower()
    raise InputError(f'{text.name} has no line "DATA:", so it is not a whole DL file.')


def _words(line: str) -> list[str]:
    return [inner or bare for inner, bare in _WORD.findall(line)]
