"""Known communities: from a table of labels, from one community a line, or from a node attribute."""

import logging
import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import Any

from gpucert.core.graph import Graph
from gpucert.core.names import counted, listed, name_of, quoted
from gpucert.core.sets import NodeSets
from gpucert.errors import InputError
from gpucert.read.frames import frame_of
from gpucert.read.graphs import read_draft
from gpucert.read.lists.labels import read_labels
from gpucert.read.lists.layout import LAYOUTS, guess_layout
from gpucert.read.lists.listing import Listing, Request
from gpucert.read.lists.lookup import Lookup, without_edges
from gpucert.read.lists.members import member_columns
from gpucert.read.lists.sources import read_listing
from gpucert.read.numerals import is_count, whole_number
from gpucert.read.objects import igraph_nodes
from gpucert.read.options import ReadOptions, Wanted, way
from gpucert.read.spelling import lookalike_note, matching
from gpucert.read.tables.columns import parse_wanted
from gpucert.read.values import is_collection, is_instance, is_missing, on_host

logger = logging.getLogger(__name__)

_MISSING_LABELS = {"na", "n/a", "#n/a", "<na>", "nan", "null", "none", "unknown", "-1", "-", "?"}
_LABEL_PART = re.compile(r"""[^\s,;|/'"\[\]{}()]+""")


def read_ground_truth(
    source: Any,
    graph: Graph,
    *,
    layout: str | None = None,
    encoding: str | None = None,
    columns: Wanted = None,
    flag: str = "communities",
) -> NodeSets:
    """Communities, which may overlap: each sorted, and in an order that their members alone decide.

    `source` is a file's path, a mapping or Series from node to label, a frame, collections of nodes, or
    CDlib's or igraph's clustering. `layout` is "labels" for a node and its label a row, whose `columns` may
    be named, or "lines" for a community a row. Messages name the options of `flag`.
    """
    flag = flag.lstrip("-")
    if layout not in (None, *LAYOUTS):
        raise InputError(f"{way(**{f'{flag}_layout': ...})} is labels or lines, not {quoted(str(layout))}.")
    lookup = Lookup(graph, without_edges())
    if graph.declares_nodes and graph.objects == list(range(graph.node_count)):
        lookup.advice += " A matrix's nodes are 0, 1, ...: for labels by row, pass dict(enumerate(labels))."
    wanted = parse_wanted(f"{flag}_columns", columns, None if layout == "lines" else 2)
    request = Request(flag, "community", encoding, wanted, labelled=True)
    listing = read_listing(_plain(on_host(source)), lookup, request)
    if not listing.rows:
        raise InputError(f"{listing.name}: there are no communities.")
    if listing.bare:
        raise InputError(
            f"{listing.name}: expected a mapping from node to label, or a collection of nodes for each "
            "community. For labels in node order, pass dict(zip(nodes, labels))."
        )
    if (layout or ("labels" if wanted else guess_layout(listing, lookup, flag))) == "lines":
        return _canonical(enumerate(_read_lines(listing, lookup, wanted)), labelled=False)
    return _by_label(read_labels(listing, lookup, request), graph, listing.name)


def read_with_attribute(
    graph_source: Any, attribute: str, options: ReadOptions, flag: str = "communities"
) -> tuple[Graph, NodeSets]:
    """A graph, and the communities of nodes that share a value of `attribute`."""
    draft = read_draft(graph_source, options)
    name = draft.name
    keys = list({**draft.attributes, **draft.defaults})
    if len(matches := matching(keys, attribute)) != 1:
        remedy = f"It has none; give a file with {way(**{flag.lstrip('-'): ...})}"
        there = f"Its nodes have {listed(keys, 20)}" if keys else remedy
        raise InputError(f"{name} has no node attribute {quoted(attribute)}. {there}.")
    values, default = draft.attributes.get(matches[0], {}), draft.defaults.get(matches[0])
    graph = draft.graph()
    labelled = []
    for position, node in enumerate(draft.nodes):
        value = values.get(position, default)
        labelled.append((graph.number(node, name), list(value) if is_collection(value) else [value]))
    return graph, _by_label(labelled, graph, f"{name}, attribute {quoted(attribute)}")


def _plain(source: Any) -> Any:
    """Other libraries' clusterings as sets; a Series, or a frame of one column, as nodes and labels."""
    if is_instance(source, "igraph", "VertexClustering", "VertexCover"):
        nodes = igraph_nodes(source.graph)
        return [{nodes[vertex] for vertex in members} for members in source]
    if is_instance(source, "cdlib", "NodeClustering"):
        return list(map(set, source.communities))
    if is_instance(source, "pandas", "DataFrame") and source.shape[1] == 1:
        source = source.iloc[:, 0]
    if not is_instance(source, "pandas", "Series"):
        return source
    if any(map(is_collection, source)):
        return dict(source.items())
    return frame_of(list(source.items()), ["node", "label"])  # its index may repeat


def _read_lines(listing: Listing, lookup: Lookup, wanted: Sequence[str]) -> NodeSets:
    table, header = listing.columns(), listing.header or []
    if members := table.named(wanted) or member_columns(table, lookup):
        return lookup.sets(listing.only(members, rest=not wanted).members(lookup), listing.place)
    rows = listing.members(lookup)
    # SNAP's circles, among others, start each line with the community's name.
    named = listing.keyed or (len(header) > 1 and not table[0].names_nodes)
    if named or (not any(row[0] in lookup for row in rows if row) and lookup.knows(table.at(1))):
        rows = [row[1:] for row in rows]
    return lookup.sets(rows, listing.place)


def _by_label(labelled: Iterable[tuple[int, Sequence[Any]]], graph: Graph, place: str) -> NodeSets:
    members: dict[str, list[int]] = defaultdict(list)
    for node, labels in labelled:
        for label in labels:
            if not is_missing(label) and (text := name_of(label).strip()):
                members[text].append(node)
    if all(map(whole_number, members)):  # 1 and 1.0 are one label, though 1.1 and 1.10 are two
        spelt, members = members, defaultdict(list)
        for text, nodes in spelt.items():
            members[str(whole_number(text))] += nodes
    if not members:
        raise InputError(f"{place}: no node has a label.")
    if unlabelled := graph.node_count - len({node for nodes in members.values() for node in nodes}):
        logger.info(f"{place}: no label for {counted(unlabelled, 'node')}, so those are in no community.")
    _note_odd_labels(members, place)
    return _canonical(members.items(), labelled=True)


def _note_odd_labels(labels: Collection[str], place: str) -> None:
    for note in lookalike_note(list(labels), "labels"):
        logger.info(f"{place}: {note[0].lower()}{note[1:]}")
    if missing := [label for label in labels if label.lower() in _MISSING_LABELS]:
        remedy = "If it means no label, leave those nodes out."
        logger.info(f"{place}: took {listed(missing)} for a community. {remedy}")
    if several := next((label for label in labels if _looks_like_several(label, labels)), None):
        remedy = "For a node in several communities, give a row for each."
        logger.info(f"{place}: took {quoted(several)} for one label. {remedy}")


def _looks_like_several(label: str, labels: Collection[str]) -> bool:
    parts = _LABEL_PART.findall(label)
    return len(parts) > 1 and (";" in label or "|" in label or all(p in labels or is_count(p) for p in parts))


def _canonical(communities: Iterable[tuple[Any, Iterable[int]]], labelled: bool) -> NodeSets:
    found = sorted((members, label) for label, nodes in communities if (members := sorted(set(nodes))))
    labels = [label for _, label in found] if labelled else None
    return replace(NodeSets.of([members for members, _ in found]), labels=labels)
