"""Prove how many edges an attacker must add or remove before a community verdict can change."""

import importlib
from typing import TYPE_CHECKING, Any

from gpucert._version import __version__
from gpucert.errors import GpucertError, GpucertWarning, InputError, RequirementError

if TYPE_CHECKING:
    from gpucert.api.attack import attack
    from gpucert.api.certify import certify
    from gpucert.api.communities import communities
    from gpucert.api.evaluate import evaluate
    from gpucert.api.groups import groups
    from gpucert.api.results import Certificate, CertifiedGroups, Evaluation, load
    from gpucert.api.verify import verify
    from gpucert.bounds.solver import certified_radius, is_certified
    from gpucert.core.results.certificate import Result
    from gpucert.read.graphs import read_graph

__all__ = [
    "Certificate",
    "CertifiedGroups",
    "Evaluation",
    "GpucertError",
    "GpucertWarning",
    "InputError",
    "RequirementError",
    "Result",
    "__version__",
    "attack",
    "certified_radius",
    "certify",
    "communities",
    "evaluate",
    "groups",
    "is_certified",
    "load",
    "read_graph",
    "verify",
]

# Imported on first use, so that the command line starts without NumPy, SciPy or Numba.
_HOMES = {
    "Certificate": "api.results",
    "CertifiedGroups": "api.results",
    "Evaluation": "api.results",
    "Result": "core.results.certificate",
    "attack": "api.attack",
    "certified_radius": "bounds.solver",
    "certify": "api.certify",
    "communities": "api.communities",
    "evaluate": "api.evaluate",
    "groups": "api.groups",
    "is_certified": "bounds.solver",
    "load": "api.results",
    "read_graph": "read.graphs",
    "verify": "api.verify",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
