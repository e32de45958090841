"""Reads an evaluation's graph and ground truth, from wherever the user has them."""

import re
from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple

from gpucert.api.design import Design
from gpucert.core.advice import FILE, Blank, advice, setting
from gpucert.core.checks import goes_with
from gpucert.core.graph import Graph
from gpucert.core.names import menu
from gpucert.core.sets import NodeSets
from gpucert.errors import InputError
from gpucert.read.graphs import read_graph
from gpucert.read.ground_truth import read_ground_truth, read_with_attribute
from gpucert.read.options import ReadOptions
from gpucert.read.values import is_path

_COMPRESSION = re.compile(r"\.(gz|bz2|xz|zip|zst)$", re.IGNORECASE)


class Subject(NamedTuple):
    name: str
    graph: Graph
    truth: NodeSets


def read_subject(source: Any, design: Design, reading: ReadOptions) -> Subject:
    ways = [design.communities, design.communities_attribute, design.dataset]
    if sum(way is not None for way in ways) != 1 or (source is None) == (design.dataset is None):
        raise InputError(_choose_a_source())
    goes_with(design, "communities", "communities_layout", "communities_columns")
    if design.dataset is not None:
        from gpucert.read.datasets import dataset_named, read_dataset

        if stated := next(iter(reading.stated()), None):
            raise InputError(f"{setting(stated)} is for a graph of your own, not for {setting('dataset')}.")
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


def _choose_a_source() -> str:
    ways = {
        advice(communities=FILE): "with a graph: a node and its label a line, or one community a line",
        advice(communities_attribute=Blank("NAME")): "with a graph: an attribute of its nodes",
        advice(dataset=Blank("NAME")): "without a graph: the paper's email, dblp or amazon",
    }
    return f"name the graph and its ground truth in exactly one of these ways:\n{menu(ways)}"
