"""Describes a run in plain data, for certificates and checkpoints."""

import platform
from collections.abc import Sequence
from importlib import metadata

from gpucert._version import __version__
from gpucert.core.detector import Detector
from gpucert.core.excerpt import around
from gpucert.core.graph import Graph
from gpucert.core.noise import Noise
from gpucert.core.results.certificate import (
    DetectorRecord,
    GraphRecord,
    Neighbourhood,
    Node,
    NoiseRecord,
    Result,
    SmallGraph,
    ThreatRecord,
)
from gpucert.core.sets import NodeSets
from gpucert.core.threat import Threat

_DRAWABLE_NODES, _DRAWABLE_EDGES, _DRAWABLE_SETS = 300, 3000, 10


def shown_nodes(graph: Graph) -> Sequence[Node]:
    """Nodes as results show them: the caller's own integers where JSON keeps those intact, else names."""
    if graph.objects is None:
        return graph.names
    return [
        node if type(node) is int and abs(node) <= 2**53 else name
        for node, name in zip(graph.objects, graph.names, strict=True)
    ]


def graph_record(graph: Graph) -> GraphRecord:
    record = GraphRecord(
        nodes=graph.node_count, edges=len(graph.edges), sha256=graph.sha256, notes=[*graph.notes]
    )
    if graph.weights is not None:
        record["weighted"] = True
    if graph.where:
        record["where"] = [*graph.where]
    return record


def threat_record(threat: Threat, nodes: Sequence[Node]) -> ThreatRecord:
    record = ThreatRecord(kind=threat.kind, pairs=threat.pairs.size)
    if threat.kind == "pairs":
        record["attacker_pairs"] = [(nodes[one], nodes[other]) for one, other in threat.members.tolist()]
    elif not threat.is_everywhere:
        record["attackers"] = [nodes[attacker] for attacker in threat.members.tolist()]
    return record


def noise_record(noise: Noise) -> NoiseRecord:
    return NoiseRecord(beta=noise.beta, p_add=noise.p_add, p_del=noise.p_del)


def detector_record(detector: Detector, implementation: str) -> DetectorRecord:
    record = DetectorRecord(
        name=detector.name, resolution=detector.resolution, seed=detector.seed, implementation=implementation
    )
    if detector.graph != "scipy":
        record["graph"] = detector.graph  # type: ignore[typeddict-item]
    return record


def is_small(graph: Graph) -> bool:
    return graph.node_count <= _DRAWABLE_NODES and len(graph.edges) <= _DRAWABLE_EDGES


def small_graph(graph: Graph) -> SmallGraph | None:
    if not is_small(graph):
        return None
    return SmallGraph(nodes=list(shown_nodes(graph)), edges=[(u, v) for u, v in graph.edges.tolist()])


def neighbourhood(
    graph: Graph, nodes: Sequence[Node], victims: NodeSets, results: Sequence[Result]
) -> Neighbourhood | None:
    """Only where the whole graph is too large to keep. Of a large set, its strays are drawn first."""
    if is_small(graph) or not 0 < len(victims) <= _DRAWABLE_SETS:
        return None
    groups = []
    for members, result in zip(victims, results, strict=True):
        strays = set(result.strays)
        groups.append([member for member in members if nodes[member] in strays])
        groups.append([member for member in members if nodes[member] not in strays])
    excerpt = around(graph, groups)
    return Neighbourhood(
        nodes=[nodes[node] for node in excerpt.nodes], edges=excerpt.edges, neighbours=excerpt.neighbours
    )


def versions() -> dict[str, str]:
    libraries = {name: metadata.version(name) for name in ("numpy", "scipy", "numba")}
    return {"gpucert": __version__, "python": platform.python_version(), **libraries}
