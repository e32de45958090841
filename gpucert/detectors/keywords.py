"""Gives the run's seed and resolution to a library, under the names that it has for them."""

from collections.abc import Collection, Mapping
from typing import Any

from gpucert.core.advice import setting
from gpucert.core.detector import Detector
from gpucert.errors import InputError

SEEDS = "seed", "random_state", "random_seed"
RESOLUTIONS = "resolution", "resolution_parameter", "modularity_resolution"

_LARGEST_SEED = 2**31 - 1  # that every library takes


def completed(bound: Mapping[str, Any], parameters: Collection[str], detector: Detector) -> dict[str, Any]:
    """`bound` with the detector's settings, for those of the `parameters` that the user has left open."""
    keywords = dict(bound)
    seed, resolution = (
        next((name for name in names if name in parameters), None) for names in (SEEDS, RESOLUTIONS)
    )
    if seed and keywords.get(seed) is None:
        if detector.seed > _LARGEST_SEED:
            raise InputError(
                f"{setting('detector_seed')} must be at most {_LARGEST_SEED:,} for {detector.name}."
            )
        keywords[seed] = detector.seed
    elif seed and detector.seed not in (0, keywords[seed]):
        raise _twice(detector, seed, "detector_seed")
    if detector.resolution != 1:
        if not resolution:
            raise InputError(f"{detector.name} has no resolution to set.")
        if keywords.get(resolution, 1) == 1:
            keywords[resolution] = detector.resolution
        elif keywords[resolution] != detector.resolution:
            raise _twice(detector, resolution, "resolution")
    return keywords


def _twice(detector: Detector, own: str, ours: str) -> InputError:
    return InputError(f"{detector.name} already has its {own} set; leave out {setting(ours)}, or the other.")
