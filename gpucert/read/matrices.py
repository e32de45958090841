"""Adjacency matrices, from whatever source: an entry that is not zero is an edge."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gpucert.core.names import counted, name_of, quoted
from gpucert.errors import InputError
from gpucert.read import limits
from gpucert.read.draft import Draft, dropped


def matrix_draft(
    nodes: Sequence[Any],
    rows: NDArray[Any],
    columns: NDArray[Any],
    values: NDArray[Any],
    place: str,
    mirrored: bool = False,
) -> Draft:
    """The graph of a matrix's stored entries. `mirrored` says that each also stands for its mirror image."""
    if len(missing := np.flatnonzero(values != values)):
        row, column = (quoted(name_of(nodes[ends[missing[0]]])) for ends in (rows, columns))
        raise InputError(f"{place}: the entry for {row} and {column} is NaN. Use 0 where there is no edge.")
    present = values != 0
    rows, columns, values = rows[present].astype(np.int64), columns[present].astype(np.int64), values[present]
    symmetric = np.array_equal(np.sort(rows << 32 | columns), np.sort(columns << 32 | rows))
    triangular = (rows <= columns).all() or (rows >= columns).all()
    notes = dropped(direction=not (mirrored or symmetric or triangular), weights=bool((values != 1).any()))
    if values.dtype.kind in "if" and (negative := int((values < 0).sum())):
        notes.append(f"Read {counted(negative, 'negative value')} as edges, like any other that is not 0.")
    if symmetric:  # the mirror images are no repeats to report
        rows, columns = rows[rows <= columns], columns[rows <= columns]
    return Draft(nodes, rows, columns, notes)


def read_sparse(matrix: Any, place: str) -> Draft:
    _check_square(matrix.shape, place)
    limits.check_node_count(place, matrix.shape[0], matrix.nnz)
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()  # as SciPy does, so entries that cancel are no edge
    return matrix_draft(range(matrix.shape[0]), entries.row, entries.col, entries.data, place)


def read_dense(matrix: NDArray[Any], place: str, nodes: Sequence[Any] | None = None) -> Draft:
    _check_square(matrix.shape, place)
    if matrix.dtype.kind not in "biufc":
        try:
            matrix = matrix.astype(float)
        except (TypeError, ValueError):
            raise InputError(
                f"{place}: an adjacency matrix holds only numbers, and this one does not."
            ) from None
    rows, columns = matrix.nonzero()
    return matrix_draft(nodes or range(len(matrix)), rows, columns, matrix[rows, columns], place)


def _check_square(shape: tuple[int, ...], place: str) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"{place}: an adjacency matrix is square, and this one has the shape {shape}.")
