"""The results that users hold: the plain records, with methods that save and show them."""

from gpucert.api.results.attack import AttackReport
from gpucert.api.results.certificate import Certificate, RequirementError
from gpucert.api.results.communities import CertifiedCommunities
from gpucert.api.results.evaluation import Evaluation
from gpucert.api.results.groups import CertifiedGroups
from gpucert.api.results.publishing import cautioned, load, published
from gpucert.api.results.verification import Verification

__all__ = [
    "AttackReport",
    "Certificate",
    "CertifiedCommunities",
    "CertifiedGroups",
    "Evaluation",
    "RequirementError",
    "Verification",
    "cautioned",
    "load",
    "published",
]
