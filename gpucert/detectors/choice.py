"""From a detector's name, or a user's function, to the `Detector` that is certified."""

from collections.abc import Callable
from typing import Any

from gpucert.core.checks import number_in, whole_number
from gpucert.core.detector import BUILT_IN, Detector
from gpucert.detectors import functions
from gpucert.detectors.fingerprint import sources_of
from gpucert.errors import InputError


def detector_for(choice: str | Callable[[Any], Any], resolution: float = 1.0, seed: int = 0) -> Detector:
    resolution = number_in("resolution", resolution, 0.001, 1000, "[]")
    seed = whole_number("detector_seed", seed, 0, 2**64 - 1)
    if isinstance(choice, str) and choice in BUILT_IN:
        return Detector(choice, resolution, seed)
    if not callable(choice) and not (isinstance(choice, str) and ":" in choice):
        raise InputError(f"detector must be {', '.join(BUILT_IN)} or MODULE:FUNCTION, not {choice!r}.")
    if resolution != 1 or seed != 0:
        raise InputError(
            "resolution and detector_seed apply to the built-in detectors; set them inside your own."
        )
    function = choice if callable(choice) else functions.import_function(choice)
    name = functions.name_of(choice) if callable(choice) else choice
    return Detector(name, function=function, sources=sources_of(function))
