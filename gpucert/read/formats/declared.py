"""Gathers a graph from a format that declares nodes by id, with attributes, and then joins the ids."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from gpucert.core.names import listed, name_of, quoted
from gpucert.errors import InputError
from gpucert.read import limits
from gpucert.read.draft import DIRECTION_NOTE, Draft
from gpucert.read.options import Decision, way
from gpucert.read.spelling import file_name, matching
from gpucert.read.tables.columns import parse_wanted

_NAMING_ATTRIBUTES = ("label", "name")
_COUNTER = re.compile(r"n?[0-9]+")


class DeclaredGraph:
    """Nodes and edges come with a number that `place` turns into words, should there be an error."""

    def __init__(self, name: str, place: Callable[[int], str], decision: Decision, size: int = 2**60) -> None:
        self.name, self.place, self.decision, self.size, self.spent = name, place, decision, size, 0
        self.position: dict[str, int] = {}
        self.attributes: dict[str, dict[int, Any]] = defaultdict(dict)
        self.edges: list[tuple[str, str, int]] = []
        self.records: list[Mapping[str, Any]] = []
        self.defaults: dict[str, Any] = {}
        self.notes: list[str] = []
        self.started = self.directed = False

    def error(self, where: int, cause: str) -> InputError:
        return InputError(f"{self.place(where)}: {cause}")

    def spend(self, values: int) -> None:
        """Defaults and other shorthand make more values than the file's `size` characters hold."""
        self.spent += values
        limits.check_expanded(self.name, self.spent, self.size)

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
        return self.position.setdefault(self._name(identifier), len(self.position))

    def _name(self, spelling: str) -> str:
        return file_name(spelling, self.name, self.decision.exact_names)

    def describe(self, node: int, attributes: Mapping[str, Any]) -> None:
        self.spend(len(attributes))
        for key, value in attributes.items():
            self.attributes[key][node] = value

    def add_edge(self, source: str | None, target: str | None, where: int, record: Mapping[str, Any]) -> None:
        if source is None or target is None or not (source.strip() and target.strip()):
            raise InputError(f"{self.place(where)}: an edge lacks its source or its target.")
        self.edges.append((self._name(source), self._name(target), where))
        self.records.append(record)
        self.spend(1 + len(record))

    def draft(self) -> Draft:
        position, declared, ends = self.position, bool(self.position), []
        for source, target, where in self.edges:
            for end in (source, target):
                if declared and end not in position:
                    raise self.error(where, f"an edge ends at {quoted(end)}, and no node has that id.")
                ends.append(position.setdefault(end, len(position)))
        draft = Draft(self.decision, list(position), (ends[::2], ends[1::2]), declared=declared)
        draft.name = self.name
        draft.attributes, draft.defaults = dict(self.attributes), self.defaults
        draft.records, draft.place = self.records, lambda edge: self.place(self.edges[edge][2])
        name_nodes(draft, draft.attributes)
        draft.notes += [DIRECTION_NOTE] * self.directed + self.notes
        return draft


def name_nodes(draft: Draft, attributes: Mapping[str, Mapping[int, Any]]) -> None:
    """Name the nodes by the wanted attribute, or else by their labels if all differ, or else by id."""
    ids, exact, faults = list(map(str, draft.nodes)), draft.decision.exact_names, []
    wanted = "".join(parse_wanted("columns", draft.decision.columns, 1))
    keys = [key for name in _NAMING_ATTRIBUTES for key in attributes if key.lower() == name]
    draft.nodes, draft.named_by = ids, "id"
    for key in [] if wanted == "id" else matching(attributes, wanted)[:1] if wanted else keys:
        values = map(attributes[key].get, range(len(ids)))
        texts = (name_of(value, True) if isinstance(value, str | int | float) else "" for value in values)
        labels = [file_name(text, draft.name, exact) for text in texts]
        if "" in labels:
            faults += [f"node {quoted(ids[labels.index('')])} has no {key}"] if any(labels) else []
        elif len(set(labels)) < len(labels):
            faults.append(f"several have the {key} {quoted(Counter(labels).most_common(1)[0][0])}")
        else:
            draft.nodes, draft.named_by, faults = labels, key, []
            draft.notes += _confusion_note(ids, labels, key)
            break
    if wanted not in ("", "id") and draft.named_by == "id":
        cause = faults[0] if faults else f"they have {listed(list({'id': 0, **attributes}), 20)}"
        raise InputError(
            f"{draft.name}: the nodes cannot be named by {quoted(wanted)}, since {cause}. "
            f"Pass {way(columns='id')} if your lists of nodes hold their ids."
        )
    draft.notes += [f"Nodes are named by id, since {fault}." for fault in faults[:1]]
    draft.decision = replace(draft.decision, columns=draft.named_by)


def _confusion_note(ids: list[str], labels: list[str], key: str) -> list[str]:
    """Worth saying where the ids are names in their own right, or where an id is another node's label."""
    taken = set(labels)
    for identifier, label in zip(ids, labels, strict=True):
        if identifier != label and (identifier in taken or not _COUNTER.fullmatch(identifier)):
            return [f"Nodes are named by {key}, not by id: id {quoted(identifier)} is node {quoted(label)}."]
    return []
