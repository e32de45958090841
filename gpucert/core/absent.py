"""Members of a victim set that have left the graph. They stay as nodes without edges (soundness rule 2)."""

from collections.abc import Hashable, Iterable
from dataclasses import replace

import numpy as np

from gpucert.core.graph import Graph
from gpucert.core.names import counted, listed, name_of, sorted_order


def with_absent(graph: Graph, nodes: Iterable[Hashable]) -> tuple[Graph, tuple[str, ...]]:
    """The graph with those of the `nodes` that it lacks, and their names."""
    new = {name_of(node, graph.exact_names): node for node in nodes if graph.find(node) is None}
    if not new:
        return graph, ()
    names = [*graph.names, *new]
    order = sorted_order(names).tolist()
    number = np.empty(len(order), np.int32)
    number[order] = np.arange(len(order))
    objects = None if graph.objects is None else [*graph.objects, *new.values()]
    verb, count = ("is", "counts") if len(new) == 1 else ("are", "count")
    note = (
        f"{counted(len(new), 'member')} {verb} not in the graph, and {count} as alone, with no edges: "
        f"{listed([*new])}."
    )
    larger = replace(
        graph,
        names=[names[node] for node in order],
        edges=number[graph.edges],  # the old nodes keep their order, so the edges stay sorted
        objects=objects and [objects[node] for node in order],
        notes=(*graph.notes, note),
        file_order=None if graph.file_order is None else number[np.asarray(graph.file_order)].tolist(),
    )
    return larger, tuple(new)
