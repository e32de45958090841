"""Prove how many edges an attacker must add or remove before a community verdict can change."""

import importlib
from typing import TYPE_CHECKING, Any

from gpucert._version import __version__
from gpucert.errors import GpucertError, GpucertWarning, InputError

if TYPE_CHECKING:
    from gpucert.bounds.solver import certified_radius, is_certified
    from gpucert.certificate import Certificate, Result
    from gpucert.certification import certify
    from gpucert.io.certificates import load
    from gpucert.io.graphs import read_graph
    from gpucert.studies.attack import attack
    from gpucert.studies.communities import communities
    from gpucert.studies.evaluation.experiment import evaluate
    from gpucert.studies.evaluation.result import Evaluation
    from gpucert.studies.verification import verify

__all__ = [
    "Certificate",
    "Evaluation",
    "GpucertError",
    "GpucertWarning",
    "InputError",
    "Result",
    "__version__",
    "attack",
    "certified_radius",
    "certify",
    "communities",
    "evaluate",
    "is_certified",
    "load",
    "read_graph",
    "verify",
]

# Imported on first use, so that the command line starts without NumPy, SciPy or Numba.
_HOMES = {
    "Certificate": "certificate",
    "Evaluation": "studies.evaluation.result",
    "Result": "certificate",
    "certified_radius": "bounds.solver",
    "certify": "certification",
    "evaluate": "studies.evaluation.experiment",
    "is_certified": "bounds.solver",
    "load": "io.certificates",
    "read_graph": "io.graphs",
    "attack": "studies.attack",
    "communities": "studies.communities",
    "verify": "studies.verification",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
