"""Lays out a certificate's small graph, with its victims and attackers marked."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from gpucert.certificate import Certificate, ThreatRecord

_WIDTH, _HEIGHT, _MARGIN = 900, 540, 40
_MOST_NODES, _MOST_EDGES = 400, 5000  # beyond what gpucert saves, but a certificate can come from anyone
_MOST_LABELS, _LONGEST_LABEL = 80, 16


class Dot(NamedTuple):
    name: str
    label: str
    x: float
    y: float
    is_victim: bool
    is_attacker: bool


class Drawing(NamedTuple):
    dots: list[Dot]
    fixed_edges: str  # as SVG path data
    attackable_edges: str
    width: int = _WIDTH
    height: int = _HEIGHT


def drawing_of(certificate: Certificate) -> Drawing | None:
    graph = certificate.small_graph
    if not graph or not 0 < len(graph["nodes"]) <= _MOST_NODES or len(graph["edges"]) > _MOST_EDGES:
        return None
    names = list(map(str, graph["nodes"]))
    victims = {str(node) for result in certificate.results for node in result.nodes}
    attackers, is_attackable = _reach(certificate.threat)
    labelled = next((few for few in (set(names), victims | attackers) if len(few) <= _MOST_LABELS), set())
    dots = [
        Dot(name, _label(name) if name in labelled else "", x, y, name in victims, name in attackers)
        for name, (x, y) in zip(names, _positions(len(names), graph["edges"]), strict=True)
    ]
    paths = {False: "", True: ""}
    for one, other in ((dots[u], dots[v]) for u, v in graph["edges"]):
        paths[is_attackable(one.name, other.name)] += f"M{one.x} {one.y}L{other.x} {other.y}"
    return Drawing(dots, paths[False], paths[True])


def _reach(threat: ThreatRecord) -> tuple[set[str], Callable[[str, str], bool]]:
    """The nodes that the threat names, and whether it can flip a pair."""
    if threat["kind"] == "pairs":
        pairs = {frozenset(map(str, pair)) for pair in threat.get("attacker_pairs", ())}
        return set().union(*pairs), lambda *ends: frozenset(ends) in pairs
    attackers = set(map(str, threat.get("attackers", ())))
    needed = {"among": 2, "touching": 1, "anywhere": 0}[threat["kind"]]
    return attackers, lambda *ends: sum(end in attackers for end in ends) >= needed


def _positions(count: int, edges: Sequence[tuple[int, int]]) -> list[list[float]]:
    import networkx as nx
    import numpy as np

    graph = nx.empty_graph(count)
    graph.add_edges_from(edges)
    # Weak springs to a hidden centre keep loose nodes from drifting off and squeezing the rest.
    graph.add_edges_from(((count, node) for node in range(count)), weight=0.1)
    layout = nx.spring_layout(graph, iterations=150, seed=0)
    points = np.array([layout[node] for node in range(count)])
    points -= points.mean(axis=0)
    points = points @ np.linalg.eigh(points.T @ points).eigenvectors[:, ::-1]  # the longer axis lies flat
    spread = (points - points.min(axis=0)) / np.maximum(np.ptp(points, axis=0), 1e-9)
    return (_MARGIN + spread * (np.array([_WIDTH, _HEIGHT]) - 2 * _MARGIN)).round(1).tolist()


def _label(name: str) -> str:
    return name if len(name) <= _LONGEST_LABEL else f"{name[: _LONGEST_LABEL - 1]}…"
