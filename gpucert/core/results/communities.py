"""The result of certifying every node's community."""

from dataclasses import dataclass
from typing import Literal

from gpucert.core.results.certificate import CertificateRecord, Node


@dataclass(frozen=True, slots=True)
class Membership:
    """Whether a node provably stays with its community's representative, and against how many flips."""

    node: Node
    community: int
    representative: Node
    verdict: Literal["together", "apart", "abstain", "representative"]
    radius: int | None


@dataclass(frozen=True, repr=False)
class CommunitiesRecord:
    """One `Membership` per node, and the certificate of the (node, representative) pairs behind them."""

    members: tuple[Membership, ...]
    modularity: float
    certificate: CertificateRecord
