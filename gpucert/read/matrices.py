"""Matrices, from whatever source: an entry that is not zero is an edge."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gpucert.core.arrays import Int64
from gpucert.core.names import counted, name_of, quoted
from gpucert.errors import InputError
from gpucert.read import limits
from gpucert.read.draft import DIRECTION_NOTE, Draft, sided
from gpucert.read.numerals import is_number
from gpucert.read.options import Decision, way
from gpucert.read.vocabulary import TOTAL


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


def matrix_draft(entries: Entries, place: str, options: Decision) -> Draft:
    """Where the rows and the columns are different nodes, the matrix is two-mode."""
    down, across, present = entries.down, entries.across, entries.values != 0
    rows, columns = entries.rows[present].astype(np.int64), entries.columns[present].astype(np.int64)
    if down != across and any(TOTAL.fullmatch(name_of(names[-1])) for names in (down, across) if names):
        raise InputError(f"{place}: the last row or column looks like totals. Remove it.")
    if not options.bipartite and down != across and _columns_are_rows(down, across, place):
        row_of = {name_of(node, True): row for row, node in enumerate(down)}
        columns, across = np.array([row_of[name_of(node, True)] for node in across])[columns], down
    draft = Draft(options, down, (rows, columns), values=(values := entries.values[present]), name=place)
    if is_two_mode := options.bipartite or down != across:
        draft.nodes = sided(down, across) if options.bipartite else [*down, *across]
        draft.ends[1] += len(down)
        draft.notes.append(f"Read a two-mode matrix: its {len(down):,} rows and its columns are all nodes.")
    if len(missing := np.flatnonzero(values != values)):
        raise InputError(f"{draft.describe(missing[0])} is NaN. Use 0 where there is no edge.")
    if not is_two_mode:
        if has_mirror_images(rows, columns, values, place, options):
            draft.keep(rows <= columns)
        elif (rows < columns).any() and (rows > columns).any():
            draft.notes.append(DIRECTION_NOTE)
    if values.dtype.kind in "if" and not options.where and (negative := int((values < 0).sum())):
        draft.notes.append(f"Read {counted(negative, 'negative value')} as edges, like any that is not 0.")
    return draft


def _columns_are_rows(down: Sequence[Any], across: Sequence[Any], place: str) -> bool:
    """Whether each column is also a row; else none may be. Numbers match by chance, so then all must."""
    rows, columns = ({name_of(node, True) for node in nodes} for nodes in (down, across))
    is_subset = columns and columns <= rows and len(columns) == len(across)
    if is_subset and (rows == columns or not all(map(is_number, columns))):
        return True
    if len(down) != len(across) and rows.isdisjoint(columns):
        return False
    name = min(rows ^ columns, default="0")
    odd = "" if is_number(name) else f" {quoted(name)} names a {'row' if name in rows else 'column'} only."
    raise InputError(
        f"{place}: this matrix is {len(down):,} by {len(across):,}, and an adjacency matrix is square, with "
        f"the same nodes on both sides.{odd} Pass {way(bipartite=True)} if the sides are different nodes."
    )


def has_mirror_images(rows: Int64, columns: Int64, values: Any, place: str, options: Decision) -> bool:
    """Whether the entries below the diagonal only repeat those above it.

    If two directions added up unasked, one entry could double all other weights (soundness rule 11).
    """
    if options.add_directions:
        return False
    keys, mirrored = rows << 32 | columns, columns << 32 | rows
    if _is_symmetric(keys, mirrored, values):
        return True
    if options.weight is not None and np.isin(keys[rows < columns], mirrored).any():
        raise InputError(
            f"{place}: this matrix is not symmetric, so an edge can have two weights. "
            f"Pass {way(add_directions=True)} if they are two directions that add up."
        )
    return False


def _is_symmetric(keys: NDArray[Any], mirrored: NDArray[Any], values: NDArray[Any]) -> bool:
    """Up to rounding, which leaves a matrix of correlations a few bits short of symmetric."""
    if not np.array_equal(np.sort(keys), np.sort(mirrored)):
        return False
    if (values == 1).all():
        return True
    upper, lower = values[np.argsort(keys)], values[np.argsort(mirrored)]
    if values.dtype.kind != "f":
        return np.array_equal(upper, lower)
    return np.allclose(upper, lower, rtol=min(1e-5, 64 * float(np.finfo(values.dtype).eps)), atol=0)
