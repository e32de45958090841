"""What this machine can run, and whether it runs it correctly."""

import re
from dataclasses import dataclass
from importlib import metadata

from gpucert.backends.devices import Obstacle, obstacle
from gpucert.backends.driver import Driver, find_driver
from gpucert.backends.engine import OFFERS
from gpucert.backends.selftest import Check, self_test
from gpucert.core.results import records

# Wheels carry their CUDA version in their names, and conda's packages do not.
_OPTIONAL = re.compile(r"(igraph|dask|dask-cuda|numba-cuda|cupy|cudf|rmm|pylibcugraph)(-cu\d+|-cuda\d+x)?")


@dataclass(frozen=True)
class Finding:
    """One back end: what keeps it from running, or else the results of its self-test."""

    obstacle: Obstacle | None = None
    checks: tuple[Check, ...] = ()

    @property
    def usable(self) -> bool:
        return self.obstacle is None and all(check.passed for check in self.checks)

    @property
    def faulty(self) -> bool:
        """A GPU or a library that is merely absent is no fault."""
        return self.obstacle.kind == "not working" if self.obstacle else not self.usable


@dataclass(frozen=True)
class Diagnosis:
    versions: dict[str, str]
    driver: Driver | None
    backends: dict[str, Finding]


def diagnose() -> Diagnosis:
    return Diagnosis(versions(), find_driver(), {name: _examine(name) for name in OFFERS})


def _examine(backend: str) -> Finding:
    if backend == "cpu":
        return Finding()
    found = obstacle(backend)
    return Finding(found) if found else Finding(checks=tuple(self_test(backend)))


def versions() -> dict[str, str]:
    installed = {(each.name or "").replace("_", "-"): each.version for each in metadata.distributions()}
    return records.versions() | {
        name: installed[name] for name in sorted(installed) if _OPTIONAL.fullmatch(name)
    }
