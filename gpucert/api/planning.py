"""Turns settings into the method that they describe, reading the files that they name."""

import logging
from pathlib import Path
from typing import Any

from gpucert.api.settings import ALPHA, CORRECTION, PARTS, SAMPLES, Settings
from gpucert.api.threats import threat_for
from gpucert.core.detector import REVISION
from gpucert.core.graph import Graph
from gpucert.core.names import counted
from gpucert.core.noise import Noise
from gpucert.core.running import Running
from gpucert.detectors.choice import detector_for, warn_if_weights_are_ignored
from gpucert.errors import InputError
from gpucert.methods.margin import Margin
from gpucert.methods.method import Method
from gpucert.methods.smoothing import Smoothing
from gpucert.methods.vote import Vote
from gpucert.runs.checkpoint import saved_implementation

log = logging.getLogger(__name__)

_SMOOTHING_ONLY = (
    "beta", "p_add", "p_del", "attackable_weight", "samples", "target_radius", "alpha", "correction", "seed",
)  # fmt: skip
_UNUSABLE = {
    "smoothing": ("parts", "accounts"),
    "vote": _SMOOTHING_ONLY,
    "margin": (*_SMOOTHING_ONLY, "parts", "accounts", "checkpoint", "batch_size"),
}
_WHY_NOT = {
    "smoothing": "That is for --method vote.",
    "vote": "It has no noise and no chance of error; --parts sets the number of votes.",
    "margin": "It clusters one graph, with no noise and no chance of error.",
}


def method_for(graph: Graph, settings: Settings, *, encoding: str | None = None) -> Method:
    """`encoding` is that of the attacker files."""
    _refuse_unusable(settings)
    threat = threat_for(graph, settings, encoding)
    detector = detector_for(
        settings.detector, settings.resolution, settings.detector_seed, settings.detector_graph
    )
    if graph.weights is not None:
        warn_if_weights_are_ignored(detector)
    if detector.name == "warm-louvain" and threat.is_everywhere:
        raise InputError(
            "warm-louvain starts from the edges that no attacker can change, and with "
            f"--{threat.kind} there are none. Use --detector louvain."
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
    if settings.method_name == "smoothing":
        return _smoothing(settings, common)
    if (settings.backend, detector.name) == ("cugraph", "leiden"):
        raise InputError(
            f"cuGraph's Leiden does not repeat its answer, which --method {settings.method_name} needs. "
            "Use --detector louvain, or another --backend."
        )
    return Margin(**common) if settings.method == "margin" else Vote(**common, parts=settings.parts or PARTS)


def _smoothing(settings: Settings, common: dict[str, Any]) -> Smoothing:
    method = Smoothing(
        **common,
        seed=settings.seed,
        noise=Noise.of(settings.beta, settings.p_add, settings.p_del, threat_kind=common["threat"].kind),
        samples=settings.samples or SAMPLES,
        alpha=settings.alpha or ALPHA,
        correction=settings.correction or CORRECTION,
        target_radius=settings.target_radius,
        attackable_weight=settings.attackable_weight,
    )
    if settings.attackable_weight and method.stated_weight is None:
        raise InputError("--attackable-weight goes with --weight, under noise that adds edges.")
    if (settings.target_radius or 0) > method.threat.pairs.size:
        raise InputError(
            f"no radius can exceed the threat's {counted(method.threat.pairs.size, 'pair')}. Lower "
            "--target-radius."
        )
    return method


def _refuse_unusable(settings: Settings) -> None:
    method = settings.method_name
    for name in _UNUSABLE[method]:
        if (value := getattr(settings, name)) is not None and value is not False:
            why = _WHY_NOT["smoothing" if name in _UNUSABLE["smoothing"] else method]
            raise InputError(f"--method {method} cannot use --{name.replace('_', '-')}. {why}")
