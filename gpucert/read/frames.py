"""Data frames and arrays: rows of edges, or matrices."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gpucert.core.names import name_of
from gpucert.errors import InputError
from gpucert.read.draft import Draft, distinct_integers
from gpucert.read.matrices import entries_of, matrix_draft
from gpucert.read.numerals import counts_up
from gpucert.read.options import ReadOptions
from gpucert.read.spelling import file_name
from gpucert.read.tables.columns import Columns
from gpucert.read.tables.conclusion import conclude
from gpucert.read.tables.ends import choose_reading
from gpucert.read.tables.table import HEAD_ROWS
from gpucert.read.values import as_node, number_nodes
from gpucert.read.vocabulary import end_columns


def frame_of(data: Any, columns: Any = None) -> Any:
    """A pandas frame. Python's values stay as they are: a gap must not turn integers into floats."""
    import pandas as pd

    return pd.DataFrame(data, columns=columns, dtype=None if isinstance(data, np.ndarray) else object)


def read_frame(frame: Any, place: str, options: ReadOptions, as_text: bool = False) -> Draft:
    """`frame` is a pandas DataFrame. With `as_text` it comes from a file, whose names are all text."""
    names = [name_of(label) for label in frame.columns]
    guess = options.format is None and options.columns is None
    if options.format == "adjacency" or (guess and _is_matrix(frame, names, place)):
        draft = _read_labelled_matrix(frame, place, options)
    else:
        draft = _read_rows(frame, place, options)
    if as_text:
        texts = (n.decode(errors="replace") if isinstance(n, bytes) else name_of(n) for n in draft.nodes)
        draft.rename([file_name(text, place) for text in texts])
    return draft


def _read_rows(frame: Any, place: str, options: ReadOptions) -> Draft:
    if None not in frame.index.names and end_columns(list(map(str, frame.index.names)), possible=True):
        frame = frame.reset_index()  # as groupby(["source", "target"]) leaves it
    labels = [name_of(label) for label in frame.columns]
    if len(labels) < 2:
        raise InputError(f"{place} needs two columns, for the two ends of each edge, and has {len(labels)}.")
    head = frame.iloc[:HEAD_ROWS].astype(object).to_numpy().tolist()
    columns = Columns(place, None if all(map(str.isdigit, labels)) else labels, head, labels)
    reading = choose_reading(columns, options)
    draft = _edge_draft([frame.iloc[:, end.index] for end in reading.ends], place)
    draft.declared, draft.place = False, lambda edge: f"{place}, row {edge + 1}"
    if reading.weight:
        draft.values = frame.iloc[:, reading.weight.index].to_numpy()
    conclude(columns, reading, draft, options)
    return draft


def _edge_draft(ends: list[Any], place: str) -> Draft:
    # Stacking signed with unsigned integers would give floats.
    if {end.dtype.kind for end in ends} in ({"i"}, {"u"}) and not any(end.hasnans for end in ends):
        ids, positions = distinct_integers(np.stack([end.to_numpy() for end in ends]))
        return Draft(ids, positions[0], positions[1])
    try:
        (sources, left), (targets, right) = (end.factorize(use_na_sentinel=False) for end in ends)
    except TypeError as error:
        raise InputError(f"{place}: a value cannot be a node ({error}).") from None
    targets = targets + len(left)

    def first_row(code: int) -> str:
        return f"{place}, row {np.argmax((sources == code) | (targets == code)) + 1}"

    nodes, merged = number_nodes(left.tolist() + right.tolist(), first_row)
    number = np.array(merged, np.int32)
    return Draft(nodes, number[sources], number[targets])


def _labels_down(frame: Any) -> tuple[list[Hashable], Any]:
    """The names of a matrix's rows, from its index or its first column, and its entries."""
    if frame.shape[1] == len(frame) + 1 and not isinstance(frame.index[0] if len(frame) else 0, str):
        return frame.iloc[:, 0].tolist(), frame.iloc[:, 1:]
    return frame.index.tolist(), frame


def _is_matrix(frame: Any, names: list[str], place: str) -> bool:
    if len(frame) > frame.shape[1] and not isinstance(frame.index[0], str):
        return False
    down, entries = _labels_down(frame)
    if len(down) < 2 or not all(kind.kind in "biuf" for kind in entries.dtypes):
        return False
    if entries.shape[0] != entries.shape[1]:  # two-mode, if named rows hold nothing but 0 and 1
        return isinstance(down[0], str) and entries.isin([0, 1]).all(axis=None)
    if counts_up(names, 0):
        return entries is frame and _square_is_matrix(frame.to_numpy(), place)
    if set(map(name_of, down)) == set(names[-len(down) :]):
        return True
    return (
        entries is frame
        and not end_columns(names, possible=True)
        and _square_is_matrix(frame.to_numpy(), place)
    )


def _read_labelled_matrix(frame: Any, place: str, options: ReadOptions) -> Draft:
    down, entries = _labels_down(frame) if not options.bipartite else (frame.index.tolist(), frame)
    across = entries.columns.tolist()
    column_of = {name_of(label): index for index, label in enumerate(across)}
    if not options.bipartite and len(down) == len(across):
        if set(map(name_of, down)) == column_of.keys():
            entries, across = entries.iloc[:, [column_of[name_of(label)] for label in down]], down
        elif down == list(range(len(down))):
            down = across
        elif counts_up(list(map(name_of, across)), 0):
            across = down
    down, across = ([as_node(label, place) for label in labels] for labels in (down, across))
    return matrix_draft(
        entries_of(entries.to_numpy(), place)._replace(down=down, across=across), place, options
    )


def read_array(array: NDArray[Any], options: ReadOptions) -> Draft:
    place, format = "the array", options.format
    if array.ndim != 2:
        raise InputError(f"an array of edges or an adjacency matrix has two dimensions, not {array.ndim}.")
    height, width = array.shape
    if format is None and options.columns is None:
        if height == width and array.dtype.kind in "biufc":
            format = "adjacency" if _square_is_matrix(array, place) else "edgelist"
        elif width not in (2, 3) or (height, width) == (2, 3):
            hint = "pass its transpose" if height == 2 else "name their ends, as in columns=(1, 2)"
            raise InputError(
                f"an array of shape {array.shape} is neither a square matrix nor one edge a row. If it holds "
                f'edges, {hint}. For a two-mode matrix, pass format="adjacency" and bipartite=True.'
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
        'Pass it through gpucert.read_graph with format="adjacency" or format="edgelist".'
    )
