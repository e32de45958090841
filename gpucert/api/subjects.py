"""Reads an evaluation's graph and ground truth, from wherever the user has them."""

import re
from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple

from gpucert.api.design import Design
from gpucert.core.graph import Graph
from gpucert.core.sets import NodeSets
from gpucert.errors import InputError
from gpucert.read.graphs import read_graph
from gpucert.read.ground_truth import read_ground_truth, read_with_attribute
from gpucert.read.options import ReadOptions
from gpucert.read.values import is_path

_CHOOSE_A_SOURCE = """name the graph and its ground truth in exactly one of these ways:
  GRAPH --communities FILE              a node and its label a line, or one community a line
  GRAPH --communities-attribute NAME    a node attribute in the graph
  --dataset email|dblp|amazon           one of the paper's graphs, with its communities
In Python the keywords are communities, communities_attribute and dataset."""
_COMPRESSION = re.compile(r"\.(gz|bz2|xz|zip|zst)$", re.IGNORECASE)


class Subject(NamedTuple):
    name: str
    graph: Graph
    truth: NodeSets


def read_subject(source: Any, design: Design, reading: ReadOptions) -> Subject:
    ways = [design.communities, design.communities_attribute, design.dataset]
    if sum(way is not None for way in ways) != 1 or (source is None) == (design.dataset is None):
        raise InputError(_CHOOSE_A_SOURCE)
    if (design.communities_layout, design.communities_columns) != (None, None) and design.communities is None:
        raise InputError("--communities-layout and --communities-columns go with --communities.")
    if design.dataset is not None:
        from gpucert.read.datasets import dataset_named, read_dataset

        if reading != ReadOptions():
            raise InputError("the flags for reading a graph go with GRAPH, not with --dataset.")
        dataset = dataset_named(design.dataset)
        return Subject(dataset.title, *read_dataset(dataset))
    if design.communities_attribute is not None:
        return Subject(_name_of(source), *read_with_attribute(source, design.communities_attribute, reading))
    graph = read_graph(source, **asdict(reading))
    truth = read_ground_truth(
        design.communities,
        graph,
        layout=design.communities_layout,
        columns=design.communities_columns,
        encoding=reading.encoding,
    )
    return Subject(_name_of(source), graph, truth)


def _name_of(source: Any) -> str:
    """A file's name without its endings; empty for anything else."""
    if not is_path(source) or source == "-":
        return ""
    return Path(_COMPRESSION.sub("", str(source))).stem
