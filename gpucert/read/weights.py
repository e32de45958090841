"""The weights of edges."""

from typing import Any

import numpy as np

from gpucert.errors import InputError
from gpucert.read.draft import WEIGHT_NOTE, Draft
from gpucert.read.files import read_file
from gpucert.read.tables.delimiter import sniff_table
from gpucert.read.tables.header import find_header
from gpucert.read.tables.table import Kind
from gpucert.read.text import decode
from gpucert.read.values import is_instance, is_path


def weigh(draft: Draft, source: Any, weight: str | int) -> None:
    count = np.size(draft.sources)
    try:
        weights = np.ones(count) if weight == "count" else np.array(_values(source, weight), float)
    except (LookupError, TypeError, ValueError):
        raise InputError(f"not every edge has a number for its weight {weight!r}.") from None
    if len(weights) != count or not (np.isfinite(weights) & (weights > 0)).all():
        raise InputError("every edge needs a finite, positive weight.")
    draft.weights = weights
    draft.notes = [note for note in draft.notes if not note.startswith((WEIGHT_NOTE, "Ignored column"))]


def _values(source: Any, weight: str | int) -> Any:
    if is_instance(source, "networkx", "Graph"):
        return [data[weight] for *_, data in source.edges(data=True)]
    if is_instance(source, "pandas", "DataFrame"):
        return source[weight]
    if not is_path(source):
        return [row[2][weight] if isinstance(row[2], dict) else row[2] for row in source]
    table = sniff_table(decode(read_file(source), None))
    header = find_header(table, None)
    at = int(weight) - 1 if str(weight).isdigit() else (header.names or []).index(str(weight))
    return [row.cells[at] for row in table.rows() if row.kind is Kind.DATA and row.line > header.end]
