"""Data frames and arrays: rows of edges, or adjacency matrices."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gpucert.core.names import name_of
from gpucert.errors import InputError
from gpucert.read.draft import Draft, distinct_integers
from gpucert.read.matrices import read_dense
from gpucert.read.tables.columns import choose_columns, ignored_note, shared_ids_note
from gpucert.read.tables.table import HEAD_ROWS, Row
from gpucert.read.tables.vocabulary import end_columns
from gpucert.read.values import as_node, is_missing, number_nodes


def read_frame(frame: Any, place: str, format: str | None, wanted: Sequence[str]) -> Draft:
    """`frame` is a pandas DataFrame. A column that is `wanted` is sought by label first, then by position."""
    names = [name_of(label) for label in frame.columns]
    if format == "adjacency" or (format is None and not wanted and _is_matrix(frame, names, place)):
        return _read_labelled_matrix(frame, place)
    if None not in frame.index.names and end_columns(list(map(str, frame.index.names)), possible=True):
        frame = frame.reset_index()  # as groupby(["source", "target"]) leaves it
        names = [name_of(label) for label in frame.columns]
    if len(names) < 2:
        raise InputError(f"{place} needs two columns, for the two ends of each edge, and has {len(names)}.")
    wanted = [str(names.index(name) + 1) if names.count(name) == 1 else name for name in wanted]
    head = frame.iloc[:HEAD_ROWS, :50].astype(object).to_numpy().tolist()
    body = [Row(0, ["" if is_missing(value) else name_of(value) for value in values]) for values in head]
    unnamed = names == list(map(str, range(len(names))))
    ends = choose_columns(place, None if unnamed else names, body, wanted)
    draft = _edge_draft(_values(frame.iloc[:, ends[0]]), _values(frame.iloc[:, ends[1]]), place)
    draft.notes += ignored_note([index for index in range(len(names)) if index not in ends], names)
    draft.notes += shared_ids_note(names, ends, draft)
    draft.facts = {"columns": [names[end] for end in ends]}
    return draft


def _values(series: Any) -> NDArray[Any]:
    # With a missing value, pandas would turn integers into floats, and the error would be the wrong one.
    return series.to_numpy() if series.dtype.kind in "iuf" and not series.hasnans else series.to_numpy(object)


def _labels_down(frame: Any) -> tuple[list[Hashable], Any]:
    """The names of a matrix's rows, from its index or its first column, and its entries."""
    if frame.shape[1] == len(frame) + 1:
        return frame.iloc[:, 0].tolist(), frame.iloc[:, 1:]
    return frame.index.tolist(), frame


def _is_matrix(frame: Any, names: list[str], place: str) -> bool:
    down, entries = _labels_down(frame)
    if entries.shape[0] != entries.shape[1] or len(down) < 2:
        return False
    if not all(kind.kind in "biuf" for kind in entries.dtypes):
        return False
    if names == list(map(str, range(len(names)))):
        return entries is frame and _square_is_matrix(frame.to_numpy(), place)
    if set(map(name_of, down)) == set(names[-len(down) :]):
        return True
    return (
        entries is frame
        and not end_columns(names, possible=True)
        and _square_is_matrix(frame.to_numpy(), place)
    )


def _read_labelled_matrix(frame: Any, place: str) -> Draft:
    down, entries = _labels_down(frame)
    across = [name_of(label) for label in entries.columns]
    if sorted(map(name_of, down)) == sorted(across):
        column_of = {name: index for index, name in enumerate(across)}
        entries = entries.iloc[:, [column_of[name_of(label)] for label in down]]
    elif down == list(range(len(down))):
        down = entries.columns.tolist()
    elif across != list(map(str, range(len(across)))):
        raise InputError(f"{place}: an adjacency matrix has the same labels on its rows and its columns.")
    return read_dense(entries.to_numpy(), place, [as_node(label, place) for label in down])


def read_array(array: NDArray[Any], format: str | None, wanted: Sequence[str]) -> Draft:
    place = "the array"
    if array.ndim != 2:
        raise InputError(f"an array of edges or an adjacency matrix has two dimensions, not {array.ndim}.")
    height, width = array.shape
    numeric = array.dtype.kind in "biufc"
    if format is None and not wanted and height == width and numeric:
        format = "adjacency" if _square_is_matrix(array, place) else "edgelist"
    if format == "adjacency":
        return read_dense(array, place)
    if width < 2 or (width > 2 and not wanted and format is None and (width > 3 or height == 2)):
        hint = "pass its transpose" if height == 2 else 'pass format="edgelist" to use the first two columns'
        raise InputError(
            f"an array of shape {array.shape} is neither a square matrix nor one edge a row. "
            f"If it holds edges, {hint}."
        )
    body = [Row(0, list(map(name_of, values))) for values in array[:HEAD_ROWS, :50].tolist()]
    ends = choose_columns(place, None, body, wanted) if body else (0, 1)
    draft = _edge_draft(array[:, ends[0]], array[:, ends[1]], place)
    draft.notes += ignored_note([index for index in range(width) if index not in ends], None)
    return draft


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


def _edge_draft(sources: NDArray[Any], targets: NDArray[Any], place: str) -> Draft:
    # Stacking signed with unsigned integers would give floats.
    if sources.dtype.kind == targets.dtype.kind and sources.dtype.kind in "iu":
        ids, positions = distinct_integers(np.stack([sources, targets]))
        return Draft(ids, positions[0], positions[1])
    ends = [end for pair in zip(sources.tolist(), targets.tolist(), strict=True) for end in pair]
    nodes, numbers = number_nodes(ends, lambda index: f"{place}, row {index // 2 + 1}")
    return Draft(nodes, numbers[0::2], numbers[1::2])
