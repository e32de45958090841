"""Turns settings into the objects of a run, and refuses or warns before any sampling."""

import logging
import warnings
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from gpucert.arrays import Int64
from gpucert.bounds.confidence import alpha_per_bound
from gpucert.bounds.outcomes import Outcome, outcomes
from gpucert.detectors import Detector
from gpucert.errors import GpucertWarning, InputError
from gpucert.graph import Graph
from gpucert.io.node_lists import read_nodes, read_pairs
from gpucert.job import Job
from gpucert.noise import Noise
from gpucert.sets import NodeSets
from gpucert.settings import Settings
from gpucert.shuffle import shuffled
from gpucert.threat import FixedGraph, Threat

log = logging.getLogger(__name__)

_CHOOSE_A_THREAT = """say which pairs of nodes the attacker can change, with exactly one of:
  --attackers FILE        pairs among these nodes (add --reach all for every pair that touches one)
  --random-attackers K    the same for K random nodes, as in the paper's experiments
  --attacker-pairs FILE   exactly these pairs
  --anywhere              every pair, when the attacker is unknown
In Python the keywords are attackers, random_attackers, attacker_pairs and anywhere."""


@dataclass(frozen=True, eq=False)
class Plan:
    """A graph with its threat, noise and detector: all of a run but the victim sets."""

    graph: Graph
    threat: Threat
    noise: Noise
    detector: Detector
    settings: Settings

    @classmethod
    def of(cls, graph: Graph, settings: Settings, *, encoding: str | None = None) -> "Plan":
        """`encoding` is that of the attacker files."""
        threat = _threat(graph, settings, encoding)
        noise = Noise.of(settings.beta, settings.p_add, settings.p_del, threat_kind=threat.kind)
        detector = Detector.of(settings.detector, settings.resolution, settings.detector_seed)
        if detector.name == "warm-louvain" and threat.kind == "anywhere":
            raise InputError(
                "warm-louvain starts from the edges that no attacker can change, and with --anywhere there "
                "are none. Use --detector louvain."
            )
        for note in graph.notes:
            log.info(note)
        return cls(graph, threat, noise, detector, settings)

    @cached_property
    def split(self) -> tuple[FixedGraph, Int64]:
        return self.threat.split(self.graph.edges)

    def job(self, victims: NodeSets, seed: int) -> Job:
        return Job(*self.split, self.noise, seed, self.detector, victims)

    def outcomes(self, together: Any, sets: int) -> dict[int, Outcome]:
        """What each of these together-counts proves, when `sets` victim sets are certified."""
        alpha = alpha_per_bound(self.settings.alpha, self.settings.correction, sets)
        return outcomes(together, self.settings.samples, alpha, self.noise, self.threat.pairs.size)

    def warn_if_futile(self, job: Job) -> None:
        """Say up front when the noise drowns the graph, or when even a unanimous count proves little."""
        edges, samples = len(self.graph.edges), self.settings.samples
        if job.expected_additions > edges:
            _warn(
                f"the noise adds about {job.expected_additions:,.0f} edges to a graph of {edges:,}, which "
                "will swamp its communities. Narrow the threat, or use a small --p-add with --p-del."
            )
        elif len(job.fixed.edges) + job.expected_noisy_edges < edges / 20:
            _warn("the noise deletes over 95% of the edges, which will swamp the communities. Lower --p-del.")
        best = self.outcomes([samples], len(job.victims))[samples].frontier
        if self.noise.p_add == 0 and self.noise.p_del <= 0.5:
            what = "no added edge" if self.noise.p_del else "nothing"
            _warn(f"with p_add 0 and p_del at most 0.5, {what} can be certified: every radius will be 0.")
        elif self.noise.p_del == 0 and self.noise.p_add <= 0.5:
            _warn("with p_del 0 and p_add at most 0.5, no deletion can be certified: every radius will be 0.")
        elif best is None:
            _warn(
                f"{samples:,} samples are too few for any verdict: every set will abstain. Raise --samples."
            )
        elif best.radius == 0:
            _warn(
                f"{samples:,} samples cap the radius at 0 under {self.noise}. Raise --samples, or the noise."
            )


def _warn(message: str) -> None:
    warnings.warn(message, GpucertWarning, stacklevel=3)


def _threat(graph: Graph, settings: Settings, encoding: str | None) -> Threat:
    count = graph.node_count
    given = [
        settings.attackers,
        settings.random_attackers,
        settings.attacker_pairs,
        settings.anywhere or None,
    ]
    if sum(choice is not None for choice in given) != 1:
        raise InputError(_CHOOSE_A_THREAT)
    if settings.reach == "all" and (settings.anywhere or settings.attacker_pairs is not None):
        raise InputError("--reach all goes with --attackers or --random-attackers.")
    if settings.anywhere:
        threat = Threat("anywhere", count, np.zeros(0, np.int32))
    elif settings.attacker_pairs is not None:
        threat = Threat("pairs", count, read_pairs(settings.attacker_pairs, graph, encoding=encoding))
    else:
        if settings.random_attackers is None:
            attackers = read_nodes(settings.attackers, graph, encoding=encoding)
        elif settings.random_attackers > count:
            raise InputError(f"cannot pick {settings.random_attackers:,} attackers from {count:,} nodes.")
        else:  # not from the noise seed, which must not choose what is certified (soundness rule 5)
            attackers = np.sort(
                shuffled(count, settings.attacker_seed, "attackers")[: settings.random_attackers]
            )
        threat = Threat("touching" if settings.reach == "all" else "among", count, attackers)
    if threat.pairs.size == 0:
        raise InputError("the threat has no pair to flip. Name at least two attackers, or add --reach all.")
    return threat
