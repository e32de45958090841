"""Data frames and arrays: rows of edges, or matrices."""

import re
from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gpucert.core.names import name_of
from gpucert.errors import InputError
from gpucert.read import limits
from gpucert.read.draft import Draft, distinct_integers
from gpucert.read.guess.ends import choose_reading
from gpucert.read.guess.review import review_columns
from gpucert.read.matrices import entries_of, matrix_draft
from gpucert.read.numerals import counts_up
from gpucert.read.options import Decision, way
from gpucert.read.spelling import file_name
from gpucert.read.tables.columns import Columns
from gpucert.read.tables.table import HEAD_ROWS
from gpucert.read.values import as_node, number_nodes
from gpucert.read.vocabulary import end_columns
from gpucert.read.where import meeting, without_empty


def frame_of(data: Any, columns: Any = None, name: str = "") -> Any:
    """A pandas frame. Python's values stay as they are: a gap must not turn integers into floats."""
    import pandas as pd

    if name:  # the records of a file, each of which could bring columns of its own
        keys = set().union(*data)
        limits.check_expanded(name, len(data) * len(keys), 10 * sum(map(len, data)))
        if re.search("[\ud800-\udfff]", "".join(map(str, keys))):
            raise InputError(f"{name}: a key holds half of a character, which is no text.")
    return pd.DataFrame(data, columns=columns, dtype=None if isinstance(data, np.ndarray) else object)


def read_frame(frame: Any, place: str, options: Decision, as_text: bool = False) -> Draft:
    """`frame` is a pandas DataFrame. With `as_text` it comes from a file, whose names are all text."""
    names = [name_of(label) for label in frame.columns]
    guess = options.format is None and options.columns is None
    if options.format == "adjacency" or (guess and _is_matrix(frame, names, place, options.bipartite)):
        draft = _read_labelled_matrix(frame, place, replace(options, format="adjacency"))
    else:
        draft = _read_rows(frame, place, options)
    if as_text:
        try:
            nodes = [node.decode() if isinstance(node, bytes) else node for node in draft.nodes]
        except UnicodeDecodeError:
            raise InputError(f"{place}: some ids are bytes, and not UTF-8. Write them in hex.") from None
        draft.rename([file_name(name_of(node, True), place, options.exact_names) for node in nodes])
    return draft


def _read_rows(frame: Any, place: str, options: Decision) -> Draft:
    if None not in frame.index.names and end_columns(list(map(str, frame.index.names)), possible=True):
        frame = frame.reset_index()  # as groupby(["source", "target"]) leaves it
    labels = [name_of(label) for label in frame.columns]
    if len(labels) < 2:
        raise InputError(f"{place} needs two columns, for the two ends of each edge, and has {len(labels)}.")
    head = frame.iloc[:HEAD_ROWS].astype(object).to_numpy().tolist()
    columns = Columns(place, None if all(map(str.isdigit, labels)) else labels, head, labels)
    reading = choose_reading(columns, options)
    rows, count = np.arange(len(frame)), len(frame)

    def row_place(at: int) -> str:
        return f"{place}, row {rows[at] + 1}"

    if options.where:
        kept = meeting(options, lambda name: frame.iloc[:, columns.one(name).index], row_place)
        frame, rows = frame[kept], rows[kept]
    ends = [frame.iloc[:, end.index] for end in reading.ends]
    for end, cells in zip(reading.ends, ends, strict=True):
        for at in np.flatnonzero(cells.isna() | (cells.dtype.kind == "O" and cells.isin([""])))[:1]:
            remedy = f"To drop such rows, pass {without_empty(end.spelling)}."
            raise InputError(f"{row_place(at)}: a node is missing. {remedy}")
    # Records can bring new keys, and in another order, so each column is pinned by its own spelling.
    tested = (condition._replace(column=own.spelling) for condition, own in columns.tested(options.where))
    options = replace(
        options,
        columns=tuple(end.spelling for end in reading.ends),
        where=tuple(map(str, tested)) or None,
        weight=reading.weight.spelling if reading.weight else options.weight,
    )
    draft = edge_draft(ends, row_place, options)
    draft.dropped = count - len(rows)
    if reading.weight:
        draft.values = frame.iloc[:, reading.weight.index].to_numpy()
    review_columns(columns, reading, draft)
    return draft.sided_if_asked()


def edge_draft(ends: list[Any], place: Callable[[int], str], options: Decision) -> Draft:
    """From a Series of sources and one of targets."""
    # Stacking signed with unsigned integers would give floats.
    if {end.dtype.kind for end in ends} in ({"i"}, {"u"}):
        ids, positions = distinct_integers(np.stack([end.to_numpy() for end in ends]))
        return Draft(options, ids, positions, place=place, declared=False, verbatim=True)
    try:
        (sources, left), (targets, right) = (end.factorize(use_na_sentinel=False) for end in ends)
    except TypeError as error:
        raise InputError(f"a value in a column of ends cannot be a node ({error}).") from None
    targets = targets + len(left)

    def first_row(code: int) -> str:
        return place(int(np.argmax((sources == code) | (targets == code))))

    nodes, merged = number_nodes(left.tolist() + right.tolist(), first_row, options.exact_names)
    return Draft(options, nodes, (merged[sources], merged[targets]), place=place, declared=False)


def _labels_down(frame: Any) -> tuple[list[Hashable], Any]:
    """The names of a matrix's rows, from its index or its first column, and its entries."""
    is_indexed = frame.columns.name is not None or isinstance(frame.index[0] if len(frame) else 0, str)
    if frame.shape[1] == len(frame) + 1 and not is_indexed:
        return frame.iloc[:, 0].tolist(), frame.iloc[:, 1:]
    return frame.index.tolist(), frame


def _is_matrix(frame: Any, names: list[str], place: str, bipartite: bool) -> bool:
    could_be_crosstab = len(names) > 1 if bipartite else len(names) > 2 and all(map(str.isdigit, names))
    if frame.columns.name is not None and could_be_crosstab:
        return all(kind.kind in "biuf" for kind in frame.dtypes)  # as crosstab and pivot leave it
    if len(frame) > frame.shape[1] and not isinstance(frame.index[0], str):
        return False
    down, entries = _labels_down(frame)
    if len(down) < 2 or not all(kind.kind in "biuf" for kind in entries.dtypes):
        return False
    if entries.shape[0] != entries.shape[1]:  # two-mode, if named rows hold nothing but 0 and 1
        return isinstance(down[0], str) and entries.isin([0, 1]).all(axis=None)
    is_numbered = counts_up(names, 0)
    if not is_numbered and set(map(name_of, down)) == set(names[-len(down) :]):
        return True
    may_be_bare = entries is frame and (is_numbered or not end_columns(names, possible=True))
    return may_be_bare and _square_is_matrix(frame.to_numpy(), place)


def _read_labelled_matrix(frame: Any, place: str, options: Decision) -> Draft:
    down, entries = _labels_down(frame) if not options.bipartite else (frame.index.tolist(), frame)
    across = entries.columns.tolist()
    differ = set(map(name_of, down)) != set(map(name_of, across))
    if differ and len(down) == len(across) and not options.bipartite:
        if down == list(range(len(down))):
            down = across
        elif counts_up(list(map(name_of, across)), 0):
            across = down
    down, across = ([as_node(label, place) for label in labels] for labels in (down, across))
    entries = entries_of(entries.to_numpy(), place)._replace(down=down, across=across)
    return matrix_draft(entries, place, options)


def read_array(array: NDArray[Any], options: Decision) -> Draft:
    place, format = "the array", options.format
    if array.ndim != 2:
        raise InputError(f"an array of edges or an adjacency matrix has two dimensions, not {array.ndim}.")
    height, width = array.shape
    if format is None and options.columns is None:
        if height == width and array.dtype.kind in "biufc":
            format = "adjacency" if _square_is_matrix(array, place) else "edgelist"
        elif width not in (2, 3) or (height, width) == (2, 3):
            hint = "pass its transpose" if height == 2 else f"name their ends with {way(columns=...)}"
            raise InputError(
                f"an array of shape {array.shape} is neither a square matrix nor one edge a row. If it holds "
                f"edges, {hint}. For a two-mode matrix, pass {way(format='adjacency', bipartite=True)}."
            )
    if format == "adjacency":
        return matrix_draft(entries_of(array, place), place, options)
    return read_frame(frame_of(array, range(1, width + 1)), place, replace(options, format="edgelist"))


def _square_is_matrix(square: NDArray[Any], place: str) -> bool:
    """Two edges also make a square, and so do three with weights."""
    size, binary = len(square), np.isin(square, (0, 1)).all()
    if size not in (2, 3) or square.dtype.kind in "bc" or (square[:, :2] != np.round(square[:, :2])).any():
        return True
    hollow = not square.diagonal().any()
    if size == 3 and (binary or (hollow and (square == square.T).all())):
        return True
    if size == 2 and hollow and square[0, 1] == square[1, 0] == 1:
        return True  # both readings give the one edge 0-1
    if not (binary or hollow or (size == 3 and (square == square.T).all())):
        return False
    raise InputError(
        f"{place} is {size} by {size}, so it could be an adjacency matrix or {size} edges. "
        f"Pass {way(format='adjacency')} or {way(format='edgelist')}."
    )
