"""Matrix Market files. SciPy reads them, under a banner that is put right: Network Repository's are not."""

import io
import re
from itertools import islice

from gpucert.errors import InputError
from gpucert.read import limits
from gpucert.read.draft import DIRECTION_NOTE, Draft
from gpucert.read.matrices import entries_of, matrix_draft
from gpucert.read.numerals import is_count
from gpucert.read.options import Decision, way
from gpucert.read.text import Text

BANNER = re.compile(r"\s*+%++ *+MatrixMarket(.*)", re.IGNORECASE)


def read(text: Text, options: Decision) -> Draft:
    import scipy.io

    traits = banner[1].lower().split() if (banner := BANNER.match(text.head)) else []
    dense = "array" in traits
    lines = ((n, words) for n, line in text.lines() if (words := line.split()) and words[0][0] != "%")
    (number, sizes), (_, entry), *_ = [*islice(lines, 2), *[(1, list[str]())] * 2]
    if len(sizes) != 3 - dense or not all(map(is_count, sizes)):
        raise InputError(
            f"{text.place(number)}: expected the numbers of rows, columns{' and entries' * (not dense)} "
            f"here. If the file is a plain list of edges, pass {way(format='edgelist')}."
        )
    body = re.sub(r"(?m)^[ \t]*%.*", "", "".join(text.content.split("\n", number)[number:])) + "\n"
    height, width, *stored = map(int, sizes)
    if not (height and width):  # SciPy would divide by it, and crash
        raise InputError(f"{text.name} is empty: its matrix is {height:,} by {width:,}.")
    limits.check_node_count(text.place(number), max(height, width), stored[0] if stored else height * width)
    if (stored[0] if stored else height * (width - 1) // 2) > len(body):
        raise InputError(f"{text.name} is cut short: it declares more entries than it has.")
    valued = dense or len(entry) > 2 or {"real", "integer"} & set(traits)
    field = "complex" if "complex" in traits else "real" if valued else "pattern"
    if odd := re.search(r"[^0-9eE+.\s-]|\.\d*+\.|[0-9.][+-]" if valued else r"[^0-9\s]", body):
        line = number + body.count("\n", 0, odd.start()) + 1  # SciPy would stop at it without a word
        raise InputError(f"{text.place(line)}: an entry holds something other than numbers.")
    symmetry = next((t for t in traits if t in ("symmetric", "skew-symmetric", "hermitian")), "general")
    mirrored = symmetry != "general"
    if mirrored and height != width:
        raise InputError(f"{text.place(number)}: the matrix is {height:,} by {width:,}, so not {symmetry}.")
    stored_as = "symmetric" if mirrored else "general"
    kind = f"array {field} {symmetry}" if dense else f"coordinate {field} {stored_as}"
    top = f"%%MatrixMarket matrix {kind}\n{' '.join(sizes)}" + "\n" * max(1, number - 1)
    try:
        matrix = scipy.io.mmread(io.BytesIO((top + body).encode()))
    except (ValueError, OverflowError) as error:
        cause = str(error).replace("Line", "line", 1).rstrip(".")
        raise InputError(f"{text.name} is broken or cut short: {cause}.") from None
    draft = matrix_draft(entries_of(matrix, text.name, first=1), text.name, options)
    draft.notes = [note for note in draft.notes if not (mirrored and note == DIRECTION_NOTE)]
    return draft
