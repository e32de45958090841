"""How the time of `margin` grows with one set of suspects, who form a ring lattice beside Email."""

import time
import warnings

import networkx as nx
import numpy as np

import gpucert
from bench.common import hardware, markdown, real_graph
from gpucert.core.graph import Graph

SIZES, DEGREES, REPEATS = (300, 3000), (4, 10), 7


def with_ring(graph: Graph, size: int, degree: int) -> tuple[Graph, list[int]]:
    """The graph with that many suspects added, each linked to one of its nodes too; and the suspects."""
    suspects = np.arange(size) + graph.node_count
    lattice = suspects[np.array(nx.circulant_graph(size, range(1, degree // 2 + 1)).edges)]
    outward = np.column_stack([suspects, np.random.default_rng(0).integers(graph.node_count, size=size)])
    edges = np.concatenate([graph.edges, lattice, outward])
    return gpucert.read_graph(edges), suspects.tolist()


def seconds_and_radius(graph: Graph, suspects: list[int]) -> tuple[float, int | None]:
    """The best of several calls, which leaves start-up out."""
    times = []
    for _ in range(REPEATS):
        started = time.perf_counter()
        (result,) = gpucert.certify(graph, [suspects], method="margin", attackers=suspects).results
        times.append(time.perf_counter() - started)
    return min(times), result.radius


def main() -> None:
    warnings.simplefilter("ignore", gpucert.GpucertWarning)  # the plain detector cuts a long ring into arcs
    email, rows = real_graph("Email"), []
    for degree in DEGREES:
        (few, _), (many, radius) = (seconds_and_radius(*with_ring(email, size, degree)) for size in SIZES)
        rows.append([degree, radius, f"{few * 1000:.0f} ms", f"{many * 1000:.0f} ms", f"{many / few:.1f}"])
    print(hardware(), end="\n\n")
    print(
        markdown(["Degree in the ring", "Radius", *(f"{size:,} suspects" for size in SIZES), "Ratio"], rows)
    )


if __name__ == "__main__":
    main()
