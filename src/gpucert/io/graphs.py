"""Turns a file or a Python object into a Graph."""

from os import PathLike
from typing import Any

import numpy as np
import pandas as pd

from gpucert.graph import Graph


def read_graph(
    source: Any,
    *,
    format: str | None = None,
    columns: Any = None,
    header: bool | None = None,
    encoding: str | None = None,
    nodes: Any = None,
) -> Graph:
    """Read a graph and reduce it to a simple undirected one."""
    if isinstance(source, Graph):
        return source
    known = []
    if isinstance(source, str | PathLike):
        comma = ".csv" in str(source)
        source = pd.read_csv(
            source, sep="," if comma else r"\s+", header=0 if comma else None, dtype=str, na_filter=False
        )
    if hasattr(source, "tocoo"):
        return Graph.build(range(source.shape[0]), *source.nonzero())
    if hasattr(source, "adj"):
        known, source = list(source), source.edges()
    if isinstance(source, pd.DataFrame):
        source = source.iloc[:, :2].to_numpy()
    if isinstance(source, np.ndarray):
        source = source.tolist()
    position = {node: i for i, node in enumerate(known)}
    ends = [position.setdefault(node, len(position)) for pair in source for node in pair[:2]]
    return Graph.build(list(position), ends[::2], ends[1::2])
