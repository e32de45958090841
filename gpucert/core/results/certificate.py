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
    """One member under a margin test: its links for the test, and into its strongest rival community.

    `lead` is their difference, and None for a trusted member under "home", which no attack can move.
    """

    node: Node
    suspect: bool
    links: int
    rival_links: int
    lead: int | None


@dataclass(frozen=True, slots=True, kw_only=True)
class MarginEvidence:
    """Why `margin` gave its verdict.

    Attributes
    ----------
    test
        The test that a together set passed by more, or that an apart set came nearest to passing.
        "trusted" is for a set without suspects.
    unbounded
        Whether no attack of any size can change the verdict.
    home_size
        The number of nodes in the trusted community that is, or would be, the set's home.
    connectivity
        Under "ring", the fewest inner edges whose loss would disconnect the set.
    weakest
        The member with the least lead.
    """

    test: Literal["trusted", "home", "ring"]
    unbounded: bool = False
    home_size: int | None = None
    connectivity: int | None = None
    weakest: Node | None = None
    members: tuple[Standing, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Result:
    """What was proved about one victim set. What its method lacks is None.

    Attributes
    ----------
    verdict
        The certified verdict: "together" is safe from splitting and "apart" from merging.
        On "abstain" the radius and the budgets are None, and the frontier is empty.
    p_lower
        A lower bound on the probability of the majority verdict under noise.
    radius
        The most flips, in any mix of additions and deletions, or the most accounts, that cannot change it.
    max_added, max_deleted
        The same for an attacker who only adds, or only deletes.
    frontier
        The largest certified budgets (added, deleted).
    plain_verdict
        The detector's verdict on the input itself, without noise. It carries no guarantee.
    strays
        The members that keep the set from being together. They carry no guarantee either.
    fragile
        Under holdout, whether the verdict changes when part of the graph is left out, in a way that makes
        it no finding: its radius is 0, or it is below the target and contradicts the plain detector.
    size, inner_edges, outer_edges
        For a group: its members, the edges between two of them, and those from one to any other node.
    tightness
        For a group: its mean inner degree, times its density, times the share of its members' edge ends
        that stay inside. It only ranks the groups.
    inner_weight, outer_weight
        For a group in a graph with weights: the totals of those edges.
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

        A verdict of the last kind may be the method's doing rather than the data's (soundness rule 10).
        """
        return "fragile" if self.fragile else "against" if self.contradicts_plain else self.verdict

    @property
    def is_unbounded(self) -> bool:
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
