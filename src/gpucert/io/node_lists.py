"""Victim sets, attackers and attacker pairs, from files or Python objects."""

import csv
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from gpucert.arrays import Int32
from gpucert.graph import Graph, simple_edges
from gpucert.sets import NodeSets, victim_set


def _rows(source: Any) -> list[Any]:
    if isinstance(source, str | PathLike):
        return [line.replace(",", " ").split() for line in Path(source).read_text().splitlines() if line]
    return list(source)


def read_victims(source: Any, graph: Graph, *, encoding: str | None = None) -> NodeSets:
    return NodeSets.of([victim_set(graph, row, f"victim set {i}") for i, row in enumerate(_rows(source), 1)])


def read_nodes(source: Any, graph: Graph, *, encoding: str | None = None) -> Int32:
    nodes = [row[0] for row in _rows(source)] if isinstance(source, str | PathLike) else source
    return np.unique(np.array([graph.number(node, "attackers") for node in nodes], np.int32))


def read_pairs(source: Any, graph: Graph, *, encoding: str | None = None) -> Int32:
    ends = read_victims(source, graph).nodes
    return simple_edges(ends[::2], ends[1::2])[0]


def split_set(text: str, graph: Graph) -> list[str]:
    return next(csv.reader([text]))
