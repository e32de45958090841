"""METIS files: a line of counts, then each node's neighbours on a line of its own."""

from array import array
from collections.abc import Iterator
from itertools import islice

import numpy as np

from gpucert.errors import InputError
from gpucert.read import limits
from gpucert.read.draft import Draft
from gpucert.read.numerals import is_count, node_position
from gpucert.read.options import Decision, way
from gpucert.read.text import Text


def looks_like_metis(text: Text) -> bool:
    """METIS has no signature, and edge lists are also called .graph, so the shape has to tell."""
    _, counts, lines = _open(text)
    if not _are_counts(counts):
        return False
    widths = {len(words) for _, words in islice(lines, 1000)}
    ragged = len(widths - {0}) > 1
    if text.suffix != ".graph" and not ragged:
        return False
    lengths = [len(words) for _, words in _open(text)[2]]
    size = int(counts[0])
    one_line_each = len(lengths) >= size and not any(lengths[size:])
    if text.suffix == ".graph":
        return ragged or one_line_each or widths - {0} != {len(counts)}
    return one_line_each and (len(counts) > 2 or sum(lengths) == 2 * int(counts[1]))


def read(text: Text, decision: Decision) -> Draft:
    try:
        return _read(text, decision)
    except InputError as error:
        raise InputError(f"{error} If the file is a list of edges, pass {way(format='edgelist')}.") from None


def _read(text: Text, decision: Decision) -> Draft:
    number, counts, lines = _open(text)
    if not _are_counts(counts):
        raise InputError(f"{text.place(number)}: a METIS file starts with its numbers of nodes and edges.")
    size, declared = int(counts[0]), int(counts[1])
    has_size, has_weights, weighted = (flag == "1" for flag in "".join(counts[2:3]).zfill(3))
    skipped = has_size + has_weights * int(counts[3] if len(counts) > 3 else 1)
    sources, targets, line_of = array("q"), array("q"), array("q")
    values: list[str] = []
    for number, words in lines:
        place = text.place(number)
        if len(line_of) == size:
            if words:
                raise InputError(f"{place}: a line beyond the {size:,} nodes that are declared.")
            continue
        if len(words) < skipped or (weighted and (len(words) - skipped) % 2):
            raise InputError(f"{place}: a weight is missing, going by the format code {counts[2]}.")
        neighbours = [node_position(word, size, place) for word in words[skipped :: 1 + weighted]]
        sources.extend([len(line_of)] * len(neighbours))
        targets.extend(neighbours)
        values += words[skipped + 1 :: 2] * weighted
        line_of.append(number)
        limits.check_node_count(place, len(line_of), len(sources))
    # An editor drops the empty line of a last node that has no neighbours.
    if len(line_of) < size - 1 or (len(line_of) < size and len(sources) != 2 * declared):
        raise InputError(f"{text.name} is cut short: it has {len(line_of):,} of its {size:,} nodes.")
    one, other = np.asarray(sources), np.asarray(targets)
    if len(unanswered := np.flatnonzero(~np.isin(one << 32 | other, other << 32 | one))):
        node, neighbour = one[unanswered[0]] + 1, other[unanswered[0]] + 1
        raise text.error(line_of[node - 1], f"node {node} lists {neighbour}, which does not list it back.")
    once = one <= other
    if declared not in (once.sum(), len(one) // 2, len(one)):  # writers differ on how to count
        raise InputError(f"{text.name} declares {declared:,} edges, but lists {once.sum():,}.")
    draft = Draft(decision, range(1, size + 1), (one, other), place=lambda at: text.place(line_of[one[at]]))
    draft.values = np.array(values, object) if weighted else None
    draft.keep(once)
    return draft


def _open(text: Text) -> tuple[int, list[str], Iterator[tuple[int, list[str]]]]:
    """The first line's number and words, and the lines below it."""
    lines = ((n, line.split()) for n, line in text.lines() if not line.lstrip().startswith("%"))
    number, counts = next((line for line in lines if line[1]), (1, []))
    return number, counts, lines


def _are_counts(words: list[str]) -> bool:
    code = "".join(words[2:3])
    return 2 <= len(words) <= 4 and all(map(is_count, words)) and len(code) <= 3 and set(code) <= {"0", "1"}
