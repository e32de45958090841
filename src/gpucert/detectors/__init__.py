"""The function being certified: which algorithm, with which settings."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from gpucert.checks import number_in, whole_number
from gpucert.errors import InputError

BUILT_IN = ("louvain", "warm-louvain", "leiden")

# Certificates and checkpoints record this. A kernel change that alters any label makes a different
# function, and so needs a new revision.
LOUVAIN_IMPLEMENTATION = "gpucert, revision 1"


@dataclass(frozen=True)
class Detector:
    """A built-in algorithm by name, or a user's `function` under the name MODULE:FUNCTION."""

    name: str
    resolution: float = 1.0
    seed: int = 0
    function: Callable[[Any], Any] | None = None

    @classmethod
    def of(cls, choice: str | Callable[[Any], Any], resolution: float = 1.0, seed: int = 0) -> "Detector":
        resolution = number_in("resolution", resolution, 0.001, 1000, "[]")
        seed = whole_number("detector_seed", seed, 0, 2**64 - 1)
        if isinstance(choice, str) and choice in BUILT_IN:
            return cls(choice, resolution, seed)
        if not callable(choice) and not (isinstance(choice, str) and ":" in choice):
            raise InputError(f"detector must be {', '.join(BUILT_IN)} or MODULE:FUNCTION, not {choice!r}.")
        if resolution != 1 or seed != 0:
            raise InputError(
                "resolution and detector_seed apply to the built-in detectors; set them inside your own."
            )
        from gpucert.detectors import functions

        if callable(choice):
            return cls(functions.name_of(choice), function=choice)
        return cls(choice, function=functions.import_function(choice))
