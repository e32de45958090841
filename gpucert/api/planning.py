"""Turns settings into the method that they describe, reading the files that they name."""

import logging
from pathlib import Path

import numpy as np

from gpucert.api.settings import Settings
from gpucert.core.graph import Graph
from gpucert.core.noise import Noise
from gpucert.core.running import Running
from gpucert.core.shuffle import shuffled
from gpucert.core.threat import Threat
from gpucert.detectors.choice import detector_for, warn_if_weights_are_ignored
from gpucert.errors import InputError
from gpucert.methods.smoothing import Smoothing
from gpucert.read.node_lists import read_nodes, read_pairs
from gpucert.runs.checkpoint import saved_implementation

log = logging.getLogger(__name__)

_CHOOSE_A_THREAT = """say which pairs of nodes the attacker can change, with exactly one of:
  --attackers FILE        pairs among these nodes (add --reach all for every pair that touches one)
  --random-attackers K    the same for K random nodes, as in the paper's experiments
  --attacker-pairs FILE   exactly these pairs
  --anywhere              every pair, when the attacker is unknown
In Python the keywords are attackers, random_attackers, attacker_pairs and anywhere."""


def method_for(graph: Graph, settings: Settings, *, encoding: str | None = None) -> Smoothing:
    """`encoding` is that of the attacker files."""
    threat = _threat(graph, settings, encoding)
    noise = Noise.of(settings.beta, settings.p_add, settings.p_del, threat_kind=threat.kind)
    detector = detector_for(
        settings.detector, settings.resolution, settings.detector_seed, settings.detector_graph
    )
    if graph.weights is not None:
        warn_if_weights_are_ignored(detector)
    if detector.name == "warm-louvain" and threat.kind == "anywhere":
        raise InputError(
            "warm-louvain starts from the edges that no attacker can change, and with --anywhere there "
            "are none. Use --detector louvain."
        )
    for note in graph.notes:
        log.info(note)
    checkpoint = None if settings.checkpoint is None else Path(settings.checkpoint)
    resumed = saved_implementation(checkpoint) if checkpoint and checkpoint.is_file() else None
    if resumed:
        detector = detector.as_recorded(resumed)
    running = Running(
        backend=settings.backend,
        jobs=settings.jobs,
        batch_size=settings.batch_size,
        checkpoint=checkpoint,
        implementation=resumed,
        scheduler=settings.scheduler,
    )
    return Smoothing(
        graph=graph,
        threat=threat,
        detector=detector,
        running=running,
        seed=settings.seed,
        noise=noise,
        samples=settings.samples,
        alpha=settings.alpha,
        correction=settings.correction,
    )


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
