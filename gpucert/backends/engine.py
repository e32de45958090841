"""What every back end offers."""

import importlib
from contextlib import suppress
from dataclasses import dataclass
from typing import Protocol

from gpucert.backends.exact import ExactEngine
from gpucert.core.arrays import Floats, Int64
from gpucert.core.detector import Detector, kernel_implementation
from gpucert.core.draws import Subgraphs
from gpucert.core.job import Job
from gpucert.detectors.communities import Communities
from gpucert.errors import InputError

CUGRAPH = "cuGraph"  # how the implementation of that back end's detectors begins

# None stands for a user's function.
OFFERS = {
    "cpu": ("louvain", "warm-louvain", "leiden", "igraph-leiden", None),
    "cuda": ("louvain", "warm-louvain", "leiden"),
    "cugraph": ("louvain", "leiden"),  # tried last, as importing cuDF replaces the allocator that cuda uses
}


def offers(backend: str, detector: Detector) -> bool:
    if backend == "cuda" and detector.is_igraph:
        return False
    return (None if detector.function else detector.name) in OFFERS[backend]


def repeats_itself(backend: str, built_in: str) -> bool:
    """cuGraph's Leiden varies from call to call, despite its seed."""
    return (backend, built_in) != ("cugraph", "leiden")


class Engine(Protocol):
    """A job made ready on one back end."""

    def count(self, samples: range) -> Int64:
        """In how many of these samples each victim set is together."""

    def communities(self, sample: int) -> Communities:
        """The detector's answer on one sample."""

    def cluster(self, noisy: Int64, weights: Floats | None = None) -> Communities:
        """The detector's answer when the attackable pairs with these sorted indices are edges.

        They have these `weights`, or else those that the job gives them.
        """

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

    def give_back(self) -> None:
        """Hand the device the memory that finished engines have left in a cache."""
        if self.name != "cpu":
            with suppress(Exception):  # a device that has failed must not hide how the run ended
                importlib.import_module("gpucert.backends.gpu.memory").leave_device()

    def start(self, job: Job) -> Engine:
        if job.draw.is_exact and not repeats_itself(self.name, job.detector.name):
            raise InputError(
                "cuGraph's Leiden does not repeat its answer, so it proves nothing by an exact method."
            )
        engine: Engine = importlib.import_module(f"gpucert.backends.{self.name}").start(job)
        if isinstance(job.draw, Subgraphs):  # only our own kernels are known to repeat their answers
            is_ours = self.implementation == kernel_implementation(job.detector)
            return ExactEngine(engine, job, job.draw, is_repeatable=is_ours)
        return engine
