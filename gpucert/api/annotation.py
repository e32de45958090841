"""Writes certified communities or groups onto the user's own graph."""

from typing import Any

from gpucert.core.names import counted, listed, name_of, quoted
from gpucert.errors import InputError
from gpucert.read.objects import igraph_nodes
from gpucert.read.values import is_instance
from gpucert.report.exports import Annotation


def annotate(found: Annotation, graph: Any, prefix: str) -> None:
    """Nodes that `found` has no row for get no values. Nothing is changed unless all of it can be."""
    is_networkx = is_instance(graph, "networkx", "Graph")
    if is_networkx:
        nodes, own, about = list(graph), {key for node in graph for key in graph.nodes[node]}, graph.graph
    elif is_instance(graph, "igraph", "Graph"):
        nodes, own, about = list(igraph_nodes(graph)), set(graph.vs.attributes()), graph
    else:
        raise InputError(f"annotate takes a NetworkX or igraph graph, not a {type(graph).__name__}.")
    objects = {name_of(node): node for node in nodes}
    if missing := [name for name in found.rows if name not in objects]:
        raise InputError(
            f"this is not the graph that was certified: it lacks {counted(len(missing), 'node')}, such as "
            f"{quoted(missing[0])}."
        )
    rows = found.with_nodes_as(lambda name: objects[name])
    used = {key: None for row in rows.values() for key in row}

    record = f"{prefix}gpucert_attributes"  # tells an earlier call's attributes from the user's own
    earlier = about[record].split() if record in (about if is_networkx else graph.attributes()) else []
    if taken := sorted(prefix + key for key in used if prefix + key in own and key not in earlier):
        raise InputError(
            f"the graph's nodes have attributes of their own named {listed(taken)}. Pass a prefix, such as "
            'prefix="certified_".'
        )
    in_order = [rows.get(name_of(node), {}) for node in nodes]
    for key in used | dict.fromkeys(earlier):
        values = [row.get(key) for row in in_order]
        if is_networkx:
            _set_on_networkx(graph, prefix + key, values)
        else:
            graph.vs[prefix + key] = values
    about[record], about[f"{prefix}guarantee"] = " ".join(sorted({*used, *earlier})), found.statement


def _set_on_networkx(graph: Any, key: str, values: list[Any]) -> None:
    """NetworkX cannot write None to a file, so a missing value is no attribute at all."""
    for (_, attributes), value in zip(graph.nodes(data=True), values, strict=True):
        if value is None:
            attributes.pop(key, None)
        else:
            attributes[key] = value
