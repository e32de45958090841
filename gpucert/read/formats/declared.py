"""Gathers a graph from a format that declares nodes by id, with attributes, and then joins the ids."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from typing import Any

from gpucert.core.names import name_of, quoted
from gpucert.errors import InputError
from gpucert.read.draft import DIRECTION_NOTE, Draft
from gpucert.read.spelling import file_name

_NAMING_ATTRIBUTES = ("label", "name")
_COUNTER = re.compile(r"n?[0-9]+")


class DeclaredGraph:
    """Nodes and edges come with a number that `place` turns into words, should there be an error."""

    def __init__(self, name: str, place: Callable[[int], str]) -> None:
        self.name, self.place = name, place
        self.position: dict[str, int] = {}
        self.attributes: dict[str, dict[int, Any]] = defaultdict(dict)
        self.edges: list[tuple[str, str, int]] = []
        self.records: list[Mapping[str, Any]] = []
        self.defaults: dict[str, Any] = {}
        self.started = self.directed = False

    def start(self, where: int) -> None:
        if self.started:
            raise InputError(f"{self.place(where)}: a second graph starts here. Keep one to a file.")
        self.started = True

    def add_node(self, identifier: str | None, where: int) -> int:
        if (count := len(self.position)) != self.mention(identifier, where):
            raise InputError(f"{self.place(where)}: two nodes have the id {quoted(str(identifier))}.")
        return count

    def mention(self, identifier: str | None, where: int) -> int:
        if identifier is None or not identifier.strip():
            raise InputError(f"{self.place(where)}: a node has no id.")
        return self.position.setdefault(file_name(identifier, self.name), len(self.position))

    def describe(self, node: int, attributes: Mapping[str, Any]) -> None:
        for key, value in attributes.items():
            self.attributes[key][node] = value

    def add_edge(self, source: str | None, target: str | None, where: int, record: Mapping[str, Any]) -> None:
        if source is None or target is None or not (source.strip() and target.strip()):
            raise InputError(f"{self.place(where)}: an edge lacks its source or its target.")
        self.edges.append((file_name(source, self.name), file_name(target, self.name), where))
        self.records.append(record)

    def draft(self) -> Draft:
        position, ends = self.position, []
        declares_nodes = bool(position)
        for source, target, where in self.edges:
            for end in (source, target):
                if declares_nodes and end not in position:
                    raise InputError(
                        f"{self.place(where)}: an edge ends at {quoted(end)}, and no node has that id."
                    )
                ends.append(position.setdefault(end, len(position)))
        names, origin, notes = choose_names(list(position), self.attributes, self.name)
        notes += [DIRECTION_NOTE] * self.directed
        draft = Draft(
            names, ends[0::2], ends[1::2], notes, {"names": origin}, dict(self.attributes), self.defaults
        )
        draft.records, draft.place = self.records, lambda edge: self.place(self.edges[edge][2])
        draft.declared = declares_nodes
        return draft


def choose_names(
    ids: list[str], attributes: Mapping[str, Mapping[int, Any]], place: str
) -> tuple[list[str], str, list[str]]:
    """The nodes' labels if all have one and no two are alike, or else their ids; which it is; and notes."""
    notes = []
    for key in (key for wanted in _NAMING_ATTRIBUTES for key in attributes if key.lower() == wanted):
        values = [attributes[key].get(node) for node in range(len(ids))]
        labels = [file_name(name_of(v), place) if isinstance(v, str | int | float) else "" for v in values]
        if not any(labels):
            continue
        if "" in labels:
            notes.append(f"Nodes are named by id, since node {quoted(ids[labels.index('')])} has no {key}.")
        elif len(set(labels)) < len(labels):
            repeated = Counter(labels).most_common(1)[0][0]
            notes.append(f"Nodes are named by id, since several have the {key} {quoted(repeated)}.")
        else:
            return labels, key, _confusion_note(ids, labels, key)
    return ids, "id", notes[:1]


def _confusion_note(ids: list[str], labels: list[str], key: str) -> list[str]:
    """Worth saying where the ids are names in their own right, or where an id is another node's label."""
    taken = set(labels)
    for identifier, label in zip(ids, labels, strict=True):
        if identifier != label and (identifier in taken or not _COUNTER.fullmatch(identifier)):
            return [f"Nodes are named by {key}, not by id: id {quoted(identifier)} is node {quoted(label)}."]
    return []
