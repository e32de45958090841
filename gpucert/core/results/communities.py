"""The result of certifying every node's community."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from gpucert.core.graph import Graph
from gpucert.core.results.certificate import CertificateRecord, Node, Result

Source: TypeAlias = Literal["consensus", "trusted", "given"]
Status: TypeAlias = Literal["firm", "fragile", "against plain", "representative"]


@dataclass(frozen=True, slots=True)
class Membership:
    """Whether a node provably stays with its community's representative, and against how many changes.

    Attributes
    ----------
    node : str or int
        The node.
    community : int
        The number of its community. They are numbered from 0, largest first.
    label : str or None
        The community's label, if it came from a partition of yours.
    representative : str or int
        The member that it is certified against.
    status : {"firm", "fragile", "against plain", "representative"}
        "firm" means that the two provably stay together under at least one change, and that the detector
        itself agrees. "against plain" means that the certified verdict contradicts the detector's own.
        Any other node but the representative is "fragile".
    verdict : {"together", "apart", "abstain", "representative"}
        The certified verdict on the two.
    radius, together_count : int or None
        As in the `Result` for the two.
    p_lower : float or None
        As in the `Result` for the two.
    plain_verdict : {"together", "apart"} or None
        The detector's own verdict on the two. It carries no guarantee.
    in_ring : bool
        True if the node is in a ring of suspects, under margin. The verdicts and the radius are then those of
        the whole ring, and not of the two.

    Examples
    --------
    >>> import gpucert, networkx as nx
    >>> found = gpucert.communities(nx.barbell_graph(6, 1), anywhere=True, method="holdout")
    >>> member = found.members[5]
    >>> member.node, member.status, member.radius
    (5, 'firm', 1)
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
    in_ring: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class Community:
    """How well one community holds together, and whether it provably stays apart from its rival.

    Attributes
    ----------
    community : int
        Its number, as in each member's `Membership`.
    label : str or None
        Its label, if it came from a partition of yours.
    representative : str or int
        The member that the others are certified against.
    size, firm, fragile, against_plain : int
        The number of its nodes, and of those with each status. The representative has none of the three.
    firm_share : float
        The share of its other nodes that are firm, or 0 if it has none.
    tightness : float
        As for a group: it ranks communities, and proves nothing.
    rival : int or None
        The community with which it shares the most edges beyond what their degrees predict.
    distinct : bool
        Whether the two representatives are certified apart at a radius of at least 1. A community that no
        edge leaves has no rival, and counts as distinct.
    rival_verdict, rival_plain_verdict : str or None
        The certified verdict on the two representatives, and the detector's own. Under
        ``correction="family"``, these pairs are a family of their own.
    rival_radius : int or None
        The radius of `rival_verdict`.

    Examples
    --------
    >>> import gpucert, networkx as nx
    >>> found = gpucert.communities(nx.barbell_graph(6, 1), anywhere=True, method="holdout")
    >>> [(each.size, each.firm, each.distinct) for each in found.community_table]
    [(7, 5, True), (6, 5, True)]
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
