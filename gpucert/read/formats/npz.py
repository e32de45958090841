"""Sparse matrices saved by SciPy, alone or in the layout of the graph-learning data sets."""

import io
import math
import zipfile
from typing import Any

import numpy as np

from gpucert.errors import InputError
from gpucert.read import limits
from gpucert.read.draft import Draft
from gpucert.read.files import File
from gpucert.read.matrices import read_sparse

_CSR_PARTS = ("data", "indices", "indptr", "shape")


def read_npz(file: File) -> Draft:
    import scipy.sparse

    matrix: Any
    try:
        _check_sizes(file)
        with np.load(io.BytesIO(file.data), allow_pickle=False) as arrays:
            prefix = next((p for p in ("adj_", "adj_matrix.") if f"{p}indptr" in arrays), None)
            if prefix:
                data, indices, starts, shape = (arrays[prefix + part] for part in _CSR_PARTS)
                matrix = scipy.sparse.csr_array((data, indices, starts), shape=tuple(shape))
            else:
                matrix = scipy.sparse.load_npz(io.BytesIO(file.data))  # which never unpickles
        if hasattr(matrix, "check_format"):
            matrix.check_format()  # SciPy's C code trusts the indices
    except (InputError, MemoryError):
        raise
    except Exception as error:  # NumPy and SciPy let through whatever a damaged part raises
        raise InputError(
            f"{file.name} is not a sparse matrix as scipy.sparse.save_npz writes it ({error})."
        ) from error
    draft = read_sparse(matrix, file.name)
    draft.nodes, draft.ordered = list(map(str, draft.nodes)), True
    draft.facts = {"names": "row numbers from 0"}
    return draft


def _check_sizes(file: File) -> None:
    """NumPy allocates what an array's header declares before it reads any of it."""
    with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
        for entry in archive.infolist():
            with archive.open(entry) as member:
                first_version = np.lib.format.read_magic(member) == (1, 0)
                read = (
                    np.lib.format.read_array_header_1_0
                    if first_version
                    else np.lib.format.read_array_header_2_0
                )
                shape, _, kind = read(member)
            limits.check_unpacked(file.name, math.prod(shape) * kind.itemsize, len(file.data))
