"""The result of certifying every node's community."""

from dataclasses import dataclass, field
from typing import Literal

from gpucert.core.graph import Graph
from gpucert.core.results.certificate import CertificateRecord, Node


@dataclass(frozen=True, slots=True)
class Membership:
    """Whether a node provably stays with its community's representative, and against how many flips.

    `label` is the community's own, if it came with a partition of the user's. The fields before it are
    those of the `Result` for the node and its representative.
    """

    node: Node
    community: int
    representative: Node
    verdict: Literal["together", "apart", "abstain", "representative"]
    radius: int | None
    together_count: int | None = None
    p_lower: float | None = None
    plain_verdict: Literal["together", "apart"] | None = None
    label: str | None = None


@dataclass(frozen=True, repr=False)
class CommunitiesRecord:
    """One `Membership` per node, and the certificate of the (node, representative) pairs behind them."""

    members: tuple[Membership, ...]
    modularity: float
    certificate: CertificateRecord
    source: Literal["consensus", "trusted", "given"] = "consensus"
    _graph: Graph = field(kw_only=True, compare=False)  # for drawings and exports; members are in its order
