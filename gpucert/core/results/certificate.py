"""The result of a run."""

from dataclasses import dataclass, field
from typing import Literal, NotRequired, TypeAlias, TypedDict

# The newest format. A certificate states the oldest that can hold it, so that older releases read all
# that they understand, and refuse the rest.
FORMAT = 3

# Files leave these keys of a certificate out where they are empty.
OPTIONAL_KEYS = "given_partition", "found_groups", "absent", "graph_file", "date", "neighbourhood"

Node: TypeAlias = str | int
MethodName: TypeAlias = Literal["smoothing", "holdout", "vote", "margin"]
Kind: TypeAlias = Literal["together", "apart", "abstain", "fragile", "against"]
Unit: TypeAlias = Literal["edges", "accounts"]


class GraphRecord(TypedDict):
    nodes: int
    edges: int
    sha256: str
    notes: list[str]
    weighted: NotRequired[bool]
    where: NotRequired[list[str]]


class ThreatRecord(TypedDict):
    kind: Literal["among", "touching", "pairs", "anywhere", "accounts"]
    pairs: int
    attackers: NotRequired[list[Node]]
    attacker_pairs: NotRequired[list[tuple[Node, Node]]]


class NoiseRecord(TypedDict):
    beta: float | None
    p_add: float
    p_del: float
    attackable_weight: NotRequired[float]


class DetectorRecord(TypedDict):
    name: str
    resolution: float
    seed: int
    implementation: str
    graph: NotRequired[Literal["networkx", "igraph"]]  # what a function was given, if not the matrix


class SmallGraph(TypedDict):
    """A graph small enough to draw; `edges` are positions in `nodes`."""

    nodes: list[Node]
    edges: list[tuple[int, int]]


class Neighbourhood(SmallGraph):
    """Members of a few sets in a larger graph, some of their `neighbours`, and all edges between these."""

    neighbours: int


@dataclass(frozen=True, slots=True)
class Standing:
    """One member's edges under a test of the method margin.

    Attributes
    ----------
    node : str or int
        The member.
    suspect : bool
        Whether it is one of the attackers.
    links : int
        Its edges that support the test: those into the home community, or those inside the set.
    rival_links : int
        Its edges into the other community that has most of them.
    lead : int or None
        The difference of the two. It is None under "home" for a member that is no suspect, which no attack
        can move.

    Examples
    --------
    >>> import gpucert, networkx as nx
    >>> club = nx.karate_club_graph().edges
    >>> result = gpucert.certify(club, [(32, 33)], attackers=[32], method="margin").results[0]
    >>> result.margin.members[0]
    Standing(node=32, suspect=True, links=9, rival_links=2, lead=7)
    """

    node: Node
    suspect: bool
    links: int
    rival_links: int
    lead: int | None


@dataclass(frozen=True, slots=True, kw_only=True)
class MarginEvidence:
    """Why the method margin gave its verdict.

    It clusters the graph without the attackers, which it calls suspects. A set is together if it passes
    either of two tests. Under "home", each suspect has more edges into the community of the other members
    than into any other. Under "ring", the set is connected, and each member has more edges inside it than
    into any one community.

    Attributes
    ----------
    test : {"home", "ring", "trusted"}
        The test that a together set passed by more, or that an apart set came nearest to passing.
        "trusted" is for a set without suspects.
    unbounded : bool
        Whether no attack of any size can change the verdict.
    home_size : int or None
        The number of nodes in the community that is, or would be, the set's home.
    connectivity : int or None
        Under "ring", the fewest inner edges whose loss would disconnect the set.
    weakest : str, int or None
        The member with the least lead.
    members : tuple of Standing
        Each member's edges under that test.

    Examples
    --------
    >>> import gpucert, networkx as nx
    >>> club = nx.karate_club_graph().edges
    >>> result = gpucert.certify(club, [(32, 33)], attackers=[32], method="margin").results[0]
    >>> result.margin.test, result.margin.weakest
    ('home', 32)
    """

    test: Literal["trusted", "home", "ring"]
    unbounded: bool = False
    home_size: int | None = None
    connectivity: int | None = None
    weakest: Node | None = None
    members: tuple[Standing, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Result:
    """What was proved about one victim set. A field that the method does not use is None.

    Attributes
    ----------
    nodes : tuple of str or int
        The set. Integers stay integers, and all other nodes appear as text.
    verdict : {"together", "apart", "abstain"}
        The certified verdict. "together" means that one community holds the whole set, and "apart" that none
        does. "abstain" means that smoothing could not tell.
    radius : int or None
        The most edges, or accounts, that an attacker can change without altering the verdict. It is None for
        "abstain", which proves nothing.
    fragile : bool
        Under holdout, whether the verdict hangs on part of the graph, and so is no finding: its radius is 0,
        or it is below the target and contradicts `plain_verdict`. Check this before you use `verdict`.
    plain_verdict : {"together", "apart"}
        The verdict of one run of the detector on the graph itself. It carries no guarantee.
    together_count : int or None
        The number of noisy graphs, views or votes in which the set was together.
    p_lower : float or None
        Under smoothing, a lower bound on the probability of the majority verdict.
    max_added, max_deleted : int or None
        The radius against an attacker who only adds edges, or only deletes them.
    frontier : tuple of (int, int)
        The largest mixed attacks that are covered, as pairs (added, deleted).
    strays : tuple of str or int
        The members that keep the set from being together. They carry no guarantee.
    margin : MarginEvidence or None
        Under margin, the reason for the verdict.
    size, inner_edges, outer_edges : int or None
        For a group: its members, the edges between two of them, and those from one to any other node.
    tightness : float or None
        For a group: its mean inner degree, times its density, times the share of its members' edge ends
        that stay inside. It only ranks the groups.
    inner_weight, outer_weight : float or None
        For a group in a graph with weights: the totals of its inner and its outer edges.

    Examples
    --------
    >>> import gpucert, networkx as nx
    >>> club = nx.karate_club_graph().edges
    >>> certificate = gpucert.certify(club, [(32, 33), (0, 33)], anywhere=True, method="holdout")
    >>> result = certificate.results[0]
    >>> result.nodes, result.verdict, result.radius, result.together_count
    ((32, 33), 'together', 1, 31)
    """

    nodes: tuple[Node, ...]
    together_count: int | None
    verdict: Literal["together", "apart", "abstain"]
    p_lower: float | None
    radius: int | None
    max_added: int | None
    max_deleted: int | None
    frontier: tuple[tuple[int, int], ...]
    plain_verdict: Literal["together", "apart"]
    strays: tuple[Node, ...] = ()
    margin: MarginEvidence | None = None
    fragile: bool = False
    size: int | None = None
    inner_edges: int | None = None
    outer_edges: int | None = None
    tightness: float | None = None
    inner_weight: float | None = None
    outer_weight: float | None = None

    @property
    def contradicts_plain(self) -> bool:
        """Whether the certified verdict is the opposite of the plain detector's."""
        return self.verdict not in ("abstain", self.plain_verdict)

    @property
    def kind(self) -> Kind:
        """How reports count it: as its verdict, unless it is "fragile" or "against" the plain detector's.

        A verdict of the last kind may say more about the method than about the data.
        """
        return "fragile" if self.fragile else "against" if self.contradicts_plain else self.verdict

    @property
    def is_unbounded(self) -> bool:
        """Whether the radius is unlimited. `radius` then holds the number of attackable pairs."""
        return self.margin is not None and self.margin.unbounded


@dataclass(frozen=True, kw_only=True, repr=False)
class CertificateRecord:
    """The results, one per victim set in the order given, and everything that they depend on."""

    format: int = 1
    method: MethodName = "smoothing"
    unit: Unit = "edges"
    graph: GraphRecord
    threat: ThreatRecord
    noise: NoiseRecord | None
    detector: DetectorRecord
    backend: str
    versions: dict[str, str]
    seed: int | None
    samples: int | None
    alpha: float | None
    correction: Literal["outcome", "paper", "family"] | None
    target_radius: int | None = None
    looks: tuple[int, ...] | None = None
    given_partition: bool = False  # whether the sets restate a partition of the user's
    found_groups: bool = False  # whether the sets are all the groups that the run found
    absent: tuple[str, ...] = ()  # members that the input lacks; `graph` counts them, as nodes without edges
    graph_file: str | None = field(default=None, compare=False)  # its name, without the folder
    date: str | None = field(default=None, compare=False)  # of the run, as 2020-04-20
    small_graph: SmallGraph | None = None
    neighbourhood: Neighbourhood | None = None
    results: tuple[Result, ...]
