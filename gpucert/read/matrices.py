"""Matrices, from whatever source: an entry that is not zero is an edge."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gpucert.core.names import counted
from gpucert.errors import InputError
from gpucert.read import limits
from gpucert.read.draft import DIRECTION_NOTE, Draft, sided
from gpucert.read.options import ReadOptions


class Entries(NamedTuple):
    """The stored entries of a matrix, and the nodes of its rows and columns."""

    down: Sequence[Any]
    across: Sequence[Any]
    rows: NDArray[Any]
    columns: NDArray[Any]
    values: NDArray[Any]


def entries_of(matrix: Any, place: str, first: int = 0) -> Entries:
    """A NumPy or SciPy matrix, whose rows and columns are numbered from `first`."""
    if matrix.ndim != 2:
        raise InputError(f"{place}: a matrix has two dimensions, not {matrix.ndim}.")
    down, across = (range(first, first + size) for size in matrix.shape)
    if not isinstance(matrix, np.ndarray):
        limits.check_node_count(place, max(matrix.shape), matrix.nnz)
        stored = matrix.tocoo(copy=True)
        stored.sum_duplicates()  # as SciPy does, so entries that cancel are no edge
        return Entries(down, across, stored.row, stored.col, stored.data)
    try:
        matrix = matrix if matrix.dtype.kind in "biufc" else matrix.astype(float)
    except (TypeError, ValueError):
        raise InputError(f"{place}: an adjacency matrix holds only numbers, and this one does not.") from None
    rows, columns = matrix.nonzero()
    return Entries(down, across, rows, columns, matrix[rows, columns])


def matrix_draft(entries: Entries, place: str, options: ReadOptions) -> Draft:
    """Where the rows and the columns are different nodes, the matrix is two-mode."""
    down, across, present = entries.down, entries.across, entries.values != 0
    rows, columns = entries.rows[present].astype(np.int64), entries.columns[present].astype(np.int64)
    draft = Draft(down, rows, columns, values=(values := entries.values[present]))
    if is_two_mode := options.bipartite or down != across:
        if not options.bipartite and (len(down) == len(across) or not set(down).isdisjoint(across)):
            raise InputError(
                f"{place}: this matrix is {len(down):,} by {len(across):,}, and an adjacency matrix is "
                "square, with the same nodes on both sides. If they are different nodes, pass --bipartite."
            )
        draft.nodes, draft.targets = (
            sided(down, across) if options.bipartite else [*down, *across],
            columns + len(down),
        )
        draft.notes.append(f"Read a two-mode matrix: its {len(down):,} rows and its columns are all nodes.")
    if len(missing := np.flatnonzero(values != values)):
        raise InputError(f"{draft.describe(missing[0])} is NaN. Use 0 where there is no edge.")
    if not is_two_mode:
        if has_mirror_images(rows, columns, values, place, options):
            once = rows <= columns
            draft.sources, draft.targets, draft.values = rows[once], columns[once], values[once]
        elif (rows < columns).any() and (rows > columns).any():
            draft.notes.append(DIRECTION_NOTE)
    if values.dtype.kind in "if" and (negative := int((values < 0).sum())):
        draft.notes.append(f"Read {counted(negative, 'negative value')} as edges, like any that is not 0.")
    return draft


def has_mirror_images(
    rows: NDArray[Any], columns: NDArray[Any], values: NDArray[Any], place: str, options: ReadOptions
) -> bool:
    """Whether the entries below the diagonal only repeat those above it.

    If two directions added up unasked, one entry could double all other weights (soundness rule 1).
    """
    if options.add_directions:
        return False
    keys, mirrored = rows << 32 | columns, columns << 32 | rows
    if _is_symmetric(keys, mirrored, values):
        return True
    if options.weight is not None and np.isin(keys[rows < columns], mirrored).any():
        raise InputError(
            f"{place}: this matrix is not symmetric, so an edge can have two weights. Pass --add-directions "
            "to add them up (in Python, gpucert.read_graph(..., add_directions=True))."
        )
    return False


def _is_symmetric(keys: NDArray[Any], mirrored: NDArray[Any], values: NDArray[Any]) -> bool:
    if not np.array_equal(np.sort(keys), np.sort(mirrored)):
        return False
    return bool((values == 1).all()) or np.array_equal(values[np.argsort(keys)], values[np.argsort(mirrored)])
