"""Prove how many edges an attacker must add or remove before a community verdict can change.

Start with `groups`, which finds the sets of nodes that provably stay together, or with `certify`, which tests
sets of your own.
"""

import importlib
from typing import TYPE_CHECKING

from gpucert._version import __version__
from gpucert.errors import GpucertError, GpucertWarning, InputError

__all__ = [
    "Accuracy",
    "Attack",
    "AttackReport",
    "Certificate",
    "CertifiedCommunities",
    "CertifiedGroups",
    "Community",
    "Curve",
    "Evaluation",
    "Flip",
    "GpucertError",
    "GpucertWarning",
    "Graph",
    "InputError",
    "MarginEvidence",
    "Membership",
    "Point",
    "RequirementError",
    "Result",
    "Standing",
    "Verification",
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
_MODULES = {
    "api.attack": ["attack"],
    "api.certify": ["certify"],
    "api.communities": ["communities"],
    "api.evaluate": ["evaluate"],
    "api.groups": ["groups"],
    "api.results": [
        "AttackReport",
        "Certificate",
        "CertifiedCommunities",
        "CertifiedGroups",
        "Evaluation",
        "RequirementError",
        "Verification",
        "load",
    ],
    "api.verify": ["verify"],
    "bounds.solver": ["certified_radius", "is_certified"],
    "core.graph": ["Graph"],
    "core.results.accuracy": ["Accuracy"],
    "core.results.attack": ["Attack", "Flip"],
    "core.results.certificate": ["MarginEvidence", "Result", "Standing"],
    "core.results.communities": ["Community", "Membership"],
    "core.results.evaluation": ["Curve", "Point"],
    "read.graphs": ["read_graph"],
}

if TYPE_CHECKING:
    from gpucert.api.attack import attack
    from gpucert.api.certify import certify
    from gpucert.api.communities import communities
    from gpucert.api.evaluate import evaluate
    from gpucert.api.groups import groups
    from gpucert.api.results import (
        AttackReport,
        Certificate,
        CertifiedCommunities,
        CertifiedGroups,
        Evaluation,
        RequirementError,
        Verification,
        load,
    )
    from gpucert.api.verify import verify
    from gpucert.bounds.solver import certified_radius, is_certified
    from gpucert.core.graph import Graph
    from gpucert.core.results.accuracy import Accuracy
    from gpucert.core.results.attack import Attack, Flip
    from gpucert.core.results.certificate import MarginEvidence, Result, Standing
    from gpucert.core.results.communities import Community, Membership
    from gpucert.core.results.evaluation import Curve, Point
    from gpucert.read.graphs import read_graph
else:  # a type checker that saw this function would accept any name

    def __getattr__(name: str) -> object:
        for module, names in _MODULES.items():
            if name in names:
                return getattr(importlib.import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
