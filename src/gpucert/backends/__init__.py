"""Where the detector runs. A back end has one duty: together-counts for a range of samples."""

import importlib
from dataclasses import dataclass
from typing import Protocol

from gpucert.arrays import Int64
from gpucert.detectors import Detector
from gpucert.detectors.communities import Communities
from gpucert.errors import GpucertError, InputError
from gpucert.job import Job

# None stands for a user's function.
OFFERS = {
    "cpu": ("louvain", "warm-louvain", "leiden", None),
    "cuda": ("louvain", "warm-louvain"),
    "cugraph": ("louvain", "leiden"),  # tried last, as importing cuDF replaces the allocator that cuda uses
}


class Engine(Protocol):
    """A job made ready on one back end."""

    def count(self, samples: range) -> Int64:
        """In how many of these samples each victim set is together."""

    def cluster(self, noisy: Int64) -> Communities:
        """The detector's answer when the attackable pairs with these sorted indices are edges."""

    def preferred_batch(self) -> int:
        """How many samples the engine works on at once; a shorter range would leave it part idle."""


@dataclass(frozen=True)
class Backend:
    """A usable back end. Its module has the functions `implementation(detector)` and `start(job)`.

    Runs with equal `implementation` certify the same function, so their counts may be added.
    """

    name: str
    implementation: str
    reason: str = ""

    def start(self, job: Job) -> Engine:
        return importlib.import_module(f"{__name__}.{self.name}").start(job)


def choose(requested: str, detector: Detector) -> Backend:
    """The back end for a request on this machine. It never falls back from one that was asked for."""
    from gpucert.backends.devices import obstacle

    kind = None if detector.function else detector.name
    name, reason = requested, ""
    if requested == "auto":
        if kind not in OFFERS["cugraph"]:
            name, reason = "cpu", f"cuGraph does not offer {detector.name}"
        elif found := obstacle("cugraph", detector.name):
            name, reason = "cpu", found.cause
        else:
            name, reason = "cugraph", "a GPU works here"
    elif kind not in OFFERS[requested]:
        offered = "; ".join(
            f"{backend} runs {', '.join(each or 'MODULE:FUNCTION' for each in kinds)}"
            for backend, kinds in OFFERS.items()
        )
        raise InputError(f"the {requested} back end cannot run {detector.name}. {offered}.")
    elif requested != "cpu" and (found := obstacle(requested, detector.name)):
        raise GpucertError(f"the {requested} back end cannot run here: {found.cause}. {found.remedy}")
    return Backend(name, importlib.import_module(f"{__name__}.{name}").implementation(detector), reason)
