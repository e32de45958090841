"""Lays out a certificate's small graph, with its victims and attackers marked."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import networkx as nx
import numpy as np

from gpucert.core.arrays import Floats
from gpucert.core.results.certificate import CertificateRecord, ThreatRecord

_WIDTH, _HEIGHT, _MARGIN = 900, 540, 45
_MOST_NODES, _MOST_EDGES = 400, 5000  # beyond what gpucert saves, but a certificate can come from anyone
_ROOMY_NODES = 100
_LONGEST_LABEL, _LETTER_WIDTH, _LINE_HEIGHT = 16, 7, 14


class Dot(NamedTuple):
    name: str
    x: float
    y: float
    is_victim: bool
    is_attacker: bool

    @property
    def label(self) -> str:
        return self.name if len(self.name) <= _LONGEST_LABEL else f"{self.name[: _LONGEST_LABEL - 1]}…"


class Drawing(NamedTuple):
    dots: list[Dot]
    labelled: set[Dot]
    fixed_edges: str  # as SVG path data
    attackable_edges: str
    width: int = _WIDTH
    height: int = _HEIGHT


def drawing_of(certificate: CertificateRecord) -> Drawing | None:
    graph = certificate.small_graph
    if not graph or not 0 < len(graph["nodes"]) <= _MOST_NODES or len(graph["edges"]) > _MOST_EDGES:
        return None
    names = list(map(str, graph["nodes"]))
    victims = {str(node) for result in certificate.results for node in result.nodes}
    attackers, is_attackable = _reach(certificate.threat)
    dots = [
        Dot(name, x, y, name in victims, name in attackers)
        for name, (x, y) in zip(names, _on_the_canvas(_layout(len(names), graph["edges"])), strict=True)
    ]
    paths = {False: "", True: ""}
    for one, other in ((dots[u], dots[v]) for u, v in graph["edges"]):
        paths[is_attackable(one.name, other.name)] += f"M{one.x} {one.y}L{other.x} {other.y}"
    return Drawing(dots, _with_room_for_a_label(dots), paths[False], paths[True])


def _reach(threat: ThreatRecord) -> tuple[set[str], Callable[[str, str], bool]]:
    """The nodes that the threat names, and whether an edge is singled out by it."""
    if threat["kind"] == "pairs":
        pairs = {frozenset(map(str, pair)) for pair in threat.get("attacker_pairs", ())}
        return set().union(*pairs), lambda *ends: frozenset(ends) in pairs
    attackers = set(map(str, threat.get("attackers", ())))
    needed = 2 if threat["kind"] == "among" else 1
    return attackers, lambda *ends: sum(end in attackers for end in ends) >= needed


def _layout(count: int, edges: Sequence[tuple[int, int]]) -> Floats:
    """Springs bring out the communities. Few nodes are then spaced evenly, to make room for labels."""
    graph = nx.empty_graph(count)
    graph.add_edges_from(edges)
    # Weak springs to a hidden centre keep loose nodes from drifting off and squeezing the rest.
    tethered = graph.copy()
    tethered.add_edges_from(((count, node) for node in graph), weight=0.1)
    layout = nx.spring_layout(tethered, iterations=80, seed=0)
    if count <= _ROOMY_NODES:
        hops = dict(nx.all_pairs_shortest_path_length(graph))
        apart = 1 + max(max(row.values()) for row in hops.values())
        distances = {node: dict.fromkeys(graph, apart) | row for node, row in hops.items()}
        layout = nx.kamada_kawai_layout(graph, distances, layout)
    return np.array([layout[node] for node in graph], float)


def _on_the_canvas(points: Floats) -> list[list[float]]:
    points = points - points.mean(axis=0)
    points = points @ np.linalg.eigh(points.T @ points).eigenvectors[:, ::-1]  # the longer axis lies flat
    spread = (points - points.min(axis=0)) / np.maximum(np.ptp(points, axis=0), 1e-9)
    return (_MARGIN + spread * (np.array([_WIDTH, _HEIGHT]) - 2 * _MARGIN)).round(1).tolist()


def _with_room_for_a_label(dots: Sequence[Dot]) -> set[Dot]:
    """Marked nodes get the first pick. The other labels show only when their node is pointed at or chosen."""

    def hides(dot: Dot, other: Dot) -> bool:
        """Whether the label above `dot` would cover the other node, or its label."""
        across, up = abs(dot.x - other.x) / _LETTER_WIDTH, (dot.y - other.y) / _LINE_HEIGHT
        if other in labelled and across < (len(dot.label) + len(other.label) + 1) / 2 and abs(up) < 1:
            return True
        return across < (len(dot.label) + 1) / 2 and 0.5 < up < 1.7

    labelled: set[Dot] = set()
    wanted = [dot for dot in dots if dot.is_victim or dot.is_attacker or len(dots) <= _ROOMY_NODES]
    for dot in sorted(wanted, key=lambda dot: -dot.is_victim - dot.is_attacker):
        if not any(hides(dot, other) for other in dots):
            labelled.add(dot)
    return labelled
