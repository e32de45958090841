"""The result of certifying every node's community."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from gpucert.core.graph import Graph
from gpucert.core.results.certificate import CertificateRecord, Node, Result

Source: TypeAlias = Literal["consensus", "trusted", "given"]
Status: TypeAlias = Literal["firm", "fragile", "against plain", "representative"]


@dataclass(frozen=True, slots=True)
class Membership:
    """Whether a node provably stays with its community's representative, and against how many flips.

    `label` is the community's own, if it came with a partition of the user's. The fields before it are
    those of the `Result` for the node and its representative. Its `status` is "firm" if they provably stay
    together against at least one change, as the plain detector has it too.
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
    status: Status = "fragile"


@dataclass(frozen=True, slots=True, kw_only=True)
class Community:
    """How well one community holds together, and whether it provably stays apart from its rival.

    Attributes
    ----------
    community, label, representative
        As in each member's `Membership`.
    size, firm, fragile, against_plain
        Its nodes, and those of each status. The representative has none of the three.
    firm_share
        The share of its other nodes that are firm; 0 if it has none.
    tightness
        As for a group: it ranks communities, and proves nothing.
    rival
        The neighbouring community with which it shares the most edges beyond what their degrees predict.
    distinct
        Whether the two representatives are certified apart at a radius of at least 1. A community that no
        edge leaves has no rival, and counts as distinct.
    rival_verdict, rival_radius, rival_plain_verdict
        The result for the two representatives. The family correction takes these as a family of their own.
    """

    community: int
    label: str | None
    representative: Node
    size: int
    firm: int
    fragile: int
    against_plain: int
    firm_share: float
    tightness: float
    rival: int | None
    distinct: bool
    rival_verdict: Literal["together", "apart", "abstain"] | None
    rival_radius: int | None
    rival_plain_verdict: Literal["together", "apart"] | None


@dataclass(frozen=True, repr=False)
class CommunitiesRecord:
    """One `Membership` per node, the certificate of the sets behind them, and a row for each community."""

    members: tuple[Membership, ...]
    modularity: float
    certificate: CertificateRecord
    source: Source = "consensus"
    community_table: tuple[Community, ...] = field(kw_only=True)
    _graph: Graph = field(kw_only=True, compare=False)  # for drawings and exports; members are in its order
    _results: tuple[Result | None, ...] = field(kw_only=True, compare=False)  # the one behind each member
