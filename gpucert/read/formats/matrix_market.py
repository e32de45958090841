"""Matrix Market files. SciPy's reader refuses the banners that Network Repository writes."""

import re
from array import array
from collections.abc import Iterator

import numpy as np

from gpucert.core.names import listed
from gpucert.errors import InputError
from gpucert.read import limits
from gpucert.read.draft import Draft, numbered_from_one
from gpucert.read.matrices import matrix_draft
from gpucert.read.numerals import is_count, is_number, node_position, value_of
from gpucert.read.text import Text

BANNER = re.compile(r"\s*+%++ *+MatrixMarket(.*)", re.IGNORECASE)

_Lines = Iterator[tuple[int, list[str]]]


def read_matrix_market(text: Text) -> Draft:
    banner = BANNER.match(text.content)
    traits = banner[1].lower().split() if banner else []
    dense = "array" in traits
    mirrored = not {"symmetric", "skew-symmetric", "hermitian"}.isdisjoint(traits)
    lines = ((n, words) for n, line in text.lines() if (words := line.split()) and words[0][0] != "%")
    number, sizes = next(lines, (1, []))
    place = text.place(number)
    if len(sizes) != 3 - dense or not all(map(is_count, sizes)):
        raise InputError(
            f"{place}: expected the numbers of rows, columns{'' if dense else ' and entries'} here. "
            "If the file is a plain list of edges, pass --format edgelist."
        )
    size, width = int(sizes[0]), int(sizes[1])
    if size != width:
        raise InputError(f"{place}: the matrix is {size:,} by {width:,}, and an adjacency matrix is square.")
    limits.check_node_count(place, size, text.content.count("\n"))
    if dense:
        diagonal = "skew-symmetric" not in traits
        declared = size * (size - 1) // 2 + size * diagonal if mirrored else size * size
        cells = (
            (row, col) for col in range(size) for row in range(col + 1 - diagonal if mirrored else 0, size)
        )
    else:
        declared = int(sizes[2])

    rows, columns, values = array("i"), array("i"), array("d")
    for number, words in lines:
        place = text.place(number)
        if len(rows) == declared:
            raise InputError(f"{place}: more entries follow than the {declared:,} that the file declares.")
        if dense:
            (row, column), value = next(cells), _value(words, "complex" in traits, place)
        elif len(words) < 2 + bool({"real", "integer", "complex"} & set(traits)):
            raise InputError(f"{place}: the entry {listed(words)} lacks its column or its value.")
        else:
            row, column = node_position(words[0], size, place), node_position(words[1], size, place)
            value = _value(words[2:], "complex" in traits, place) if len(words) > 2 else 1.0
        rows.append(row)
        columns.append(column)
        values.append(value)
    if len(rows) < declared:
        raise InputError(f"{text.name} is cut short: it declares {declared:,} entries and has {len(rows):,}.")
    draft = matrix_draft(
        numbered_from_one(size),
        np.asarray(rows),
        np.asarray(columns),
        np.asarray(values),
        text.name,
        mirrored,
    )
    draft.facts, draft.ordered = {"names": "row numbers from 1"}, True
    return draft


def _value(words: list[str], is_complex: bool, place: str) -> float:
    if len(words) != 1 + is_complex or not all(map(is_number, words)):
        raise InputError(f"{place}: {listed(words)} is not the value of one entry.")
    return max(map(value_of, words), key=abs)
