"""Parquet files."""

import io
from typing import TYPE_CHECKING

from gpucert.errors import InputError
from gpucert.read import limits
from gpucert.read.files import File

if TYPE_CHECKING:
    import pandas as pd


def read_parquet(file: File) -> "pd.DataFrame":
    """The columns that hold single values, and the index that pandas may have saved with them."""
    import pyarrow
    import pyarrow.parquet

    try:
        metadata = pyarrow.parquet.read_metadata(io.BytesIO(file.data))
        stored = sum(metadata.row_group(i).total_byte_size for i in range(metadata.num_row_groups))
        # A run of equal values is stored once, so the count of values matters beside their size.
        limits.check_unpacked(
            file.name, max(stored, 8 * metadata.num_rows * metadata.num_columns), len(file.data)
        )
        schema = metadata.schema.to_arrow_schema()
        flat = [field.name for field in schema if not pyarrow.types.is_nested(field.type)]
        # As dictionaries, long names that repeat are held once.
        table = pyarrow.parquet.ParquetFile(io.BytesIO(file.data), read_dictionary=flat).read(
            flat, use_threads=False
        )
        return table.to_pandas(integer_object_nulls=True, use_threads=False)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # Arrow and pandas let through whatever damaged metadata raises
        raise InputError(f"{file.name} is not a readable Parquet file, or is cut short ({error}).") from error
