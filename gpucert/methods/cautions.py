"""What can be seen before any clustering to make a run's results useless or misleading."""

import numpy as np

from gpucert.bounds.frontier import Frontier
from gpucert.core.advice import FILE, advice, setting
from gpucert.core.graph import Graph
from gpucert.core.job import Job
from gpucert.core.names import counted, quoted
from gpucert.core.noise import Noise
from gpucert.core.sets import NodeSets
from gpucert.core.threat import FixedGraph, Threat
from gpucert.errors import warn


def of_drowning(graph: Graph, job: Job) -> None:
    edges = len(graph.edges)
    if job.expected_additions > edges:
        warn(
            f"the noise adds about {job.expected_additions:,.0f} edges to a graph of {edges:,}, which "
            f"will swamp its communities. Narrow the threat, or use a small {setting('p_add')} with "
            f"{setting('p_del')}."
        )
    elif len(job.fixed.edges) + job.expected_noisy_edges < edges / 20:
        warn(
            "the noise deletes over 95% of the edges, which will swamp the communities. "
            f"Lower {setting('p_del')}."
        )


def of_futility(noise: Noise, samples: int, best: Frontier | None) -> None:
    """`best` is what a unanimous count would prove."""
    if noise.p_add == 0 and noise.p_del <= 0.5:
        what = "no added edge" if noise.p_del else "nothing"
        warn(
            f"with {advice(p_add=0)} and {setting('p_del')} at most 0.5, {what} can be certified: "
            "every radius will be 0."
        )
    elif noise.p_del == 0 and noise.p_add <= 0.5:
        warn(
            f"with {advice(p_del=0)} and {setting('p_add')} at most 0.5, no deletion can be certified: "
            "every radius will be 0."
        )
    elif best is None:
        warn(
            f"{samples:,} samples are too few for any verdict: every set will abstain. "
            f"Raise {setting('samples')}."
        )
    elif best.radius == 0:
        warn(
            f"{samples:,} samples cap the radius at 0 under {noise}. "
            f"Raise {setting('samples')}, or the noise."
        )


def of_attackers_as_victims(threat: Threat, victims: NodeSets, what_happens: str) -> None:
    """`what_happens` has a {} for the edges that it happens to."""
    if threat.kind not in ("among", "touching"):
        return
    attackers = np.add.reduceat(np.isin(victims.nodes, threat.members), victims.starts[:-1], dtype=np.int64)
    what = what_happens.format("their edges" + " to other attackers" * (threat.kind == "among"))
    if sets := int(np.count_nonzero(attackers)):
        warn(
            f"attackers are themselves members of {counted(sets, 'set')}, and {what}, which "
            f"can decide the verdict. "
            f"To ask where suspects belong, use {advice(method='margin')}."
        )


def of_last_edges(graph: Graph, fixed: FixedGraph, most_deleted: int) -> None:
    """For a detector that notices isolated nodes, which an edge list loses with their last edge."""
    if graph.declares_nodes:
        return
    degrees = np.bincount(graph.edges.ravel(), minlength=graph.node_count)
    exposed = (degrees > 0) & (degrees <= most_deleted)
    exposed[fixed.edges] = False
    if len(nodes := np.flatnonzero(exposed)):
        warn(
            "this guarantee holds for one fixed set of nodes, but a covered deletion can take the last edge "
            f"of {counted(len(nodes), 'node')}, such as {quoted(graph.names[nodes[0]])}, and an edge list "
            f"would then lose the node. List all nodes with {advice('read_graph', nodes=FILE)}, here and in "
            "any run that you compare."
        )
