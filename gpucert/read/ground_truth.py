"""Known communities: from a table of labels, from one community a line, or from a node attribute."""

import logging
import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import Any

from gpucert.core.graph import Graph
from gpucert.core.names import counted, listed, name_of, quoted
from gpucert.core.sets import NodeSets
from gpucert.errors import InputError
from gpucert.read.graphs import read_draft
from gpucert.read.lists.layout import LAYOUTS, guess_layout, names_members
from gpucert.read.lists.listing import Listing, read_listing
from gpucert.read.lists.lookup import Lookup
from gpucert.read.lists.selection import members_only, node_column, share_of_nodes
from gpucert.read.numerals import is_count, is_number, whole_number
from gpucert.read.options import ReadOptions
from gpucert.read.tables.table import usual
from gpucert.read.tables.vocabulary import names_groups, words_of
from gpucert.read.values import is_collection, is_instance, is_missing, on_host

logger = logging.getLogger(__name__)

_MISSING_LABELS = {"na", "n/a", "#n/a", "<na>", "nan", "null", "none", "unknown", "-1", "-", "?"}
_LABEL_PART = re.compile(r"""[^\s,;|/'"\[\]{}()]+""")


def read_ground_truth(
    source: Any, graph: Graph, *, layout: str | None = None, encoding: str | None = None
) -> NodeSets:
    """Communities, which may overlap: each sorted, and in an order that their members alone decide.

    `source` is a file's path, a mapping or Series from node to label, a frame, or collections of nodes.
    `layout` is "labels" for a node and its label a row, or "lines" for a community a row.
    """
    if layout not in (None, *LAYOUTS):
        raise InputError(f"--communities-layout is labels or lines, not {quoted(str(layout))}.")
    lookup = Lookup(graph, "If it is a node without edges, declare it with --nodes.")
    source = _indexed_by_node(on_host(source))
    listing = read_listing(source, lookup, "community", encoding, labelled=True)
    if not listing.rows:
        raise InputError(f"{listing.name}: there are no communities.")
    if listing.bare:
        raise InputError(
            f"{listing.name}: expected a mapping from node to label, or a collection of nodes for each "
            "community. For labels in node order, pass dict(zip(nodes, labels))."
        )
    if (layout or guess_layout(listing, lookup)) == "lines":
        return _canonical(_read_lines(listing, lookup))
    return _by_label(_read_labels(listing, lookup), graph, listing.name)


def read_with_attribute(graph_source: Any, attribute: str, options: ReadOptions) -> tuple[Graph, NodeSets]:
    """A graph, and the communities of nodes that share a value of `attribute`."""
    draft = read_draft(graph_source, options)
    name = draft.facts.get("file", "the graph")
    keys = list({**draft.attributes, **draft.defaults})
    matches = [key for key in keys if key == attribute] or [k for k in keys if k.lower() == attribute.lower()]
    if len(matches) != 1:
        there = (
            f"Its nodes have {listed(keys, 20)}" if keys else "It has none; give a file with --communities"
        )
        raise InputError(f"{name} has no node attribute {quoted(attribute)}. {there}.")
    values, default = draft.attributes.get(matches[0], {}), draft.defaults.get(matches[0])
    graph = draft.graph()
    labelled = []
    for position, node in enumerate(draft.nodes):
        value = values.get(position, default)
        labelled.append((graph.numbers[name_of(node)], list(value) if is_collection(value) else [value]))
    return graph, _by_label(labelled, graph, f"{name}, attribute {quoted(attribute)}")


def _indexed_by_node(source: Any) -> Any:
    """A Series, or a frame of one column, as a frame of nodes and labels. Its index may repeat."""
    if is_instance(source, "pandas", "DataFrame") and source.shape[1] == 1:
        source = source.iloc[:, 0]
    if not is_instance(source, "pandas", "Series"):
        return source
    if any(map(is_collection, source)):
        return dict(source.items())
    import pandas as pd

    return pd.DataFrame({"node": source.index.to_flat_index(), "label": source.array})


def _read_lines(listing: Listing, lookup: Lookup) -> NodeSets:
    listing = members_only(listing)
    rows = listing.members(lookup)
    header = listing.header or []
    # SNAP's circles, among others, start each line with the community's name.
    named = listing.keyed or (header and names_groups(header[0]) and not names_members(header[0]))
    if named or (not any(row[0] in lookup for row in rows if row) and share_of_nodes(rows, 1, lookup) > 0.5):
        rows = [row[1:] for row in rows]
    return lookup.sets(rows, listing.place)


def _read_labels(listing: Listing, lookup: Lookup) -> list[tuple[int, Sequence[Any]]]:
    """Each row's node and its labels."""
    rows, width = listing.rows, usual(len(row) for row in listing.members(lookup))
    if width == 1 and not listing.keyed and all(len(row) == 1 for row in rows):
        return _labels_in_node_order(listing, lookup.graph)
    if listing.header and len(listing.header) > 1:
        is_series = len(listing.header) == 2 and not listing.header[0]  # indexed by node
        node = 0 if is_series else node_column(listing, lookup)
        label = _label_column(listing, listing.header, node)
    else:
        swapped = not listing.keyed and share_of_nodes(rows, 0, lookup) < 0.5 < share_of_nodes(
            rows, 1, lookup
        )
        node, label = int(swapped), int(not swapped)
    nodes = lookup.sets([row[node : node + 1] or [""] for row in rows], listing.place).nodes.tolist()
    return [(number, _labels(listing, index, node, label)) for index, number in enumerate(nodes)]


def _labels(listing: Listing, index: int, node: int, label: int) -> Sequence[Any]:
    row, header = listing.rows[index], listing.header or []
    if listing.keyed:
        return row[1:]
    if listing.table and len(row) <= label:
        raise InputError(f"{listing.place(index)}: this row has no label. Remove it if the node has none.")
    last = max(len(header), 2) - 1
    extra = [cell for cell in row[last + 1 :] if cell != ""]
    if not extra:
        value = row[label] if label < len(row) else ""
        return list(value) if is_collection(value) else [value]
    if score := next((c for c in map(name_of, extra) if is_number(c) and not c.lstrip("-").isdigit()), None):
        raise InputError(
            f"{listing.place(index)}: {quoted(score)} after the label looks like a score, not a community. "
            'Remove it, head the columns "node", "community" and "score", or quote a label that holds it.'
        )
    if label == last and not header and all(is_number(name_of(cell)) for cell in row[label:] if cell != ""):
        return row[label:]
    if label == last and listing.table and listing.table.spaced:
        return [" ".join(row[label:])]
    raise InputError(
        f"{listing.place(index)}: expected a node and its label, and found {counted(len(row), 'cell')}. "
        'Quote a label that holds the delimiter, or head the two columns "node" and "community".'
    )


def _label_column(listing: Listing, header: list[str], node: int) -> int:
    others = [index for index, heading in enumerate(header) if index != node and heading]
    grouping = [index for index in others if names_groups(header[index])]
    # In Gephi's tables of nodes, "Label" is the node's name.
    specific = [
        index for index in grouping if words_of(header[index]) not in (["label"], ["type"], ["value"])
    ]
    for candidates in (others, grouping, specific):
        if len(candidates) == 1:
            if len(others) > 1:
                logger.info(
                    f"{listing.name}: took the communities from column {quoted(header[candidates[0]])}."
                )
            return candidates[0]
    named = [index for index in others if words_of(header[index]) == ["community"]]
    if len(named) == 1:
        return named[0]
    raise InputError(
        f"{listing.name}: any of {listed([header[index] for index in others])} could hold the labels. "
        'Head the right column "community".'
    )


def _labels_in_node_order(listing: Listing, graph: Graph) -> list[tuple[int, Sequence[Any]]]:
    """One label a line, as METIS writes a partition. Only consecutive numbers give nodes an evident order."""
    names = graph.names
    consecutive = (
        names[0] in ("0", "1") and is_count(names[-1]) and int(names[-1]) - int(names[0]) < len(names)
    )
    if not consecutive or len(listing.rows) != len(names):
        raise InputError(
            f"{listing.name} has one value a line. Give a node and its label on each line, "
            "or the nodes of one community."
        )
    logger.info(
        f"{listing.name}: took the lines for the labels of nodes {names[0]} to {names[-1]}, in order."
    )
    return list(enumerate(listing.rows))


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
    return _canonical(members.values())


def _note_odd_labels(labels: Collection[str], place: str) -> None:
    if missing := [label for label in labels if label.lower() in _MISSING_LABELS]:
        logger.info(
            f"{place}: took {listed(missing)} for a community. If it means no label, leave those nodes out."
        )
    if several := next((label for label in labels if _looks_like_several(label, labels)), None):
        logger.info(
            f"{place}: took {quoted(several)} for one label. "
            "For a node in several communities, give a row for each."
        )


def _looks_like_several(label: str, labels: Collection[str]) -> bool:
    parts = _LABEL_PART.findall(label)
    return len(parts) > 1 and (";" in label or "|" in label or all(p in labels or is_count(p) for p in parts))


def _canonical(communities: Iterable[Iterable[int]]) -> NodeSets:
    return NodeSets.of(sorted(members for nodes in communities if (members := sorted(set(nodes)))))
