"""From a detector's name, or a user's function, to the `Detector` that is certified."""

import reprlib
from collections.abc import Mapping
from dataclasses import replace
from numbers import Integral, Real
from typing import Any

from gpucert.core.advice import FILE, command, setting
from gpucert.core.checks import number_in, one_of, whole_number
from gpucert.core.detector import BUILT_IN, GRAPH_KINDS, Detector
from gpucert.detectors import functions
from gpucert.detectors.estimators import is_estimator
from gpucert.detectors.fingerprint import sources_of
from gpucert.detectors.graphs import TITLES
from gpucert.detectors.keywords import RESOLUTIONS, SEEDS
from gpucert.errors import InputError, warn

_RESOLUTIONS, _SEEDS = (0.001, 1000), (0, 2**64 - 1)


def detector_for(choice: Any, resolution: float = 1.0, seed: int = 0, graph: str | None = None) -> Detector:
    """`graph` is the form in which a function wants its graph; None if the user has not said."""
    resolution = number_in("resolution", resolution, *_RESOLUTIONS, "[]")
    seed = whole_number("detector_seed", seed, *_SEEDS)
    if graph is not None:
        one_of("detector_graph", graph, GRAPH_KINDS)
    if isinstance(choice, str) and choice in BUILT_IN:
        if graph is not None:
            raise InputError(f"{setting('detector_graph')} is for a function of your own, not for {choice}.")
        return Detector(choice, resolution, seed)
    name, function = _found(choice)
    detector = Detector(name, resolution, seed, function, graph=graph or "scipy")
    adapter = functions.adapter_for(detector)
    if graph not in (None, adapter.graph):
        raise InputError(f"{name} takes {TITLES[adapter.graph]}; leave out {setting('detector_graph')}.")
    if adapter.subject is function and (resolution != 1 or (seed != 0 and adapter.seed is None)):
        raise InputError(
            f"{setting('resolution' if resolution != 1 else 'detector_seed')} cannot reach a function of "
            "your own; set it inside. Only the built-in detectors and those of known libraries take it."
        )
    return replace(  # records state the values in force, also where the user has bound them
        detector,
        resolution=float(_bound(adapter.keywords, RESOLUTIONS, Real, _RESOLUTIONS, resolution)),
        seed=int(_bound(adapter.keywords, SEEDS, Integral, _SEEDS, seed)),
        graph=adapter.graph,
        sources=sources_of(adapter.subject),
    )


def warn_if_weights_are_ignored(detector: Detector) -> None:
    """For a run on a weighted graph."""
    if detector.function is not None and not functions.adapter_for(detector).takes_weights:
        warn(f"{detector.name} has no parameter for weights, so it may ignore them.")


def _found(choice: Any) -> tuple[str, Any]:
    if isinstance(choice, str) and ":" in choice:
        return choice, functions.import_function(choice)
    if callable(choice) or is_estimator(choice):
        return functions.name_of(choice), choice
    if isinstance(choice, str):
        raise InputError(
            f"{setting('detector')} must be {', '.join(BUILT_IN)} or MODULE:FUNCTION, not {choice!r}."
        )
    raise InputError(
        f"{setting('detector')} must be a name, a function or an estimator, not {reprlib.repr(choice)}. "
        f"Pass the algorithm without calling it; {command('communities', partition=FILE)} certifies a "
        "partition of yours."
    )


def _bound(
    keywords: Mapping[str, Any],
    names: tuple[str, ...],
    kind: type,
    limits: tuple[float, float],
    default: float,
) -> Any:
    values: list[Any] = [keywords[name] for name in names if isinstance(keywords.get(name), kind)]
    return values[0] if values and limits[0] <= values[0] <= limits[1] else default
