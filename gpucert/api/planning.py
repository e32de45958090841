"""Turns settings into the method that they describe, reading the files that they name."""

import logging
from pathlib import Path
from typing import Any

from gpucert.api.plans import Plan, plan_of
from gpucert.api.settings import Settings
from gpucert.api.threats import threat_for
from gpucert.backends.engine import repeats_itself
from gpucert.core.advice import advice, setting
from gpucert.core.detector import REVISION
from gpucert.core.graph import Graph
from gpucert.core.results.traits import traits_of
from gpucert.core.running import Running
from gpucert.detectors.choice import detector_for, warn_if_weights_are_ignored
from gpucert.errors import InputError
from gpucert.methods.known import AnyMethod
from gpucert.runs.checkpoint import saved_implementation

log = logging.getLogger(__name__)


def method_for(graph: Graph, settings: Settings, *, encoding: str | None = None) -> AnyMethod:
    """`encoding` is that of the attacker files."""
    plan = plan_of(settings.method_name)
    _refuse_unusable(settings, plan)
    threat = threat_for(graph, settings, encoding)
    detector = detector_for(
        settings.detector, settings.resolution, settings.detector_seed, settings.detector_graph
    )
    if graph.weights is not None:
        warn_if_weights_are_ignored(detector)
    if detector.name == "warm-louvain" and threat.is_everywhere:
        raise InputError(
            "warm-louvain starts from the edges that no attacker can change, and with "
            f"{advice(**{threat.kind: True})} there are none. Use {advice(detector='louvain')}."
        )
    for note in graph.notes:
        log.info(note)
    checkpoint = None if settings.checkpoint is None else Path(settings.checkpoint)
    resumed = saved_implementation(checkpoint) if checkpoint and checkpoint.is_file() else None
    if resumed:
        detector = detector.as_recorded(resumed)
        if detector.revision < REVISION and detector.function is None:
            log.info(
                f"{checkpoint} was begun with an earlier {detector.name} ({resumed}), and goes on with it. "
                "A fresh run certifies another function, whose verdicts can differ."
            )
    running = Running(
        backend=settings.backend,
        jobs=settings.jobs,
        batch_size=settings.batch_size,
        checkpoint=checkpoint,
        implementation=resumed,
        scheduler=settings.scheduler,
    )
    common: dict[str, Any] = {"graph": graph, "threat": threat, "detector": detector, "running": running}
    if not traits_of(settings.method_name).is_sampled and not repeats_itself(settings.backend, detector.name):
        raise InputError(
            f"cuGraph's Leiden does not repeat its answer, which {advice(method=settings.method_name)} "
            f"needs. Use {advice(detector='louvain')}, or another {setting('backend')}."
        )
    return plan.build(settings, common)


def _refuse_unusable(settings: Settings, plan: Plan) -> None:
    for name, why in plan.unusable.items():
        if (value := getattr(settings, name)) is not None and value is not False:
            raise InputError(f"{advice(method=settings.method_name)} cannot use {setting(name)}. {why}")
