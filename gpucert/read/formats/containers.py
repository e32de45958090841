"""Binary files that other libraries read: Parquet, and SciPy's sparse matrices."""

import math
import zipfile
from typing import IO, Any

import numpy as np

from gpucert.errors import InputError
from gpucert.read import limits
from gpucert.read.draft import Draft
from gpucert.read.files import File, read_by_library
from gpucert.read.matrices import entries_of, matrix_draft
from gpucert.read.options import Decision


def read_parquet(files: list[File]) -> Any:
    """A pandas frame of the columns that hold single values, with the index that pandas may have saved."""
    import pyarrow.parquet

    tables, needed = list[Any](), 0
    for file in files:
        with read_by_library(file, "a readable Parquet file") as stream:
            metadata = pyarrow.parquet.read_metadata(stream)
            stored = sum(metadata.row_group(i).total_byte_size for i in range(metadata.num_row_groups))
            # A run of equal values is stored once, so the count of values matters beside their size.
            size = max(stored, 8 * metadata.num_rows * metadata.num_columns)
            limits.check_unpacked(file.name, size, file.size)
            limits.check_memory(file.name, needed := needed + 2 * size)
            flat = [f.name for f in metadata.schema.to_arrow_schema() if not pyarrow.types.is_nested(f.type)]
            # As dictionaries, long names that repeat are held once.
            part = pyarrow.parquet.ParquetFile(stream, read_dictionary=flat)
            tables.append(part.read(flat, use_threads=False))
            if set(flat) != set(tables[0].column_names):
                raise InputError(f"{file.name} does not have the columns of the first part.")
            if file is files[-1]:
                whole = pyarrow.concat_tables([*filter(len, tables)] or tables, promote_options="permissive")
                frame = whole.to_pandas(integer_object_nulls=True, use_threads=False)
    return frame


def read_npz(file: File, options: Decision) -> Draft:
    """As scipy.sparse.save_npz writes it, or in the layout of the graph-learning data sets."""
    import scipy.sparse

    with read_by_library(file, "a sparse matrix as scipy.sparse.save_npz writes it") as stream:
        _check_sizes(file, stream)
        with np.load(stream, allow_pickle=False) as arrays:
            if prefix := next((p for p in ("adj_", "adj_matrix.") if f"{p}indptr" in arrays), None):
                *parts, shape = (arrays[prefix + part] for part in ("data", "indices", "indptr", "shape"))
                matrix = scipy.sparse.csr_array(tuple(parts), shape=tuple(shape))
            else:
                stream.seek(0)
                matrix = scipy.sparse.load_npz(stream)  # which never unpickles
        return checked_matrix_draft(matrix, file, options, first=0)


def checked_matrix_draft(matrix: Any, file: File, options: Decision, first: int) -> Draft:
    if hasattr(matrix, "check_format"):
        matrix.check_format()  # SciPy's C code trusts the indices
    return matrix_draft(entries_of(matrix, file.name, first), file.name, options)


def _check_sizes(file: File, stream: IO[bytes]) -> None:
    """NumPy allocates what an array's header declares before it reads any of it."""
    archive, npy = zipfile.ZipFile(stream), np.lib.format
    for member in map(archive.open, archive.infolist()):
        read = npy.read_array_header_1_0 if npy.read_magic(member) == (1, 0) else npy.read_array_header_2_0
        shape, _, kind = read(member)
        limits.check_unpacked(file.name, math.prod(shape) * kind.itemsize, file.size)
    stream.seek(0)
