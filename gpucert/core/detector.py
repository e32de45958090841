"""The function being certified: which algorithm, with which settings."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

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
