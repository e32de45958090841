"""The result of a run."""

from dataclasses import dataclass
from typing import Literal, NotRequired, TypeAlias, TypedDict

FORMAT = 1

Node: TypeAlias = str | int


class GraphRecord(TypedDict):
    nodes: int
    edges: int
    sha256: str
    notes: list[str]


class ThreatRecord(TypedDict):
    kind: Literal["among", "touching", "pairs", "anywhere"]
    pairs: int
    attackers: NotRequired[list[Node]]
    attacker_pairs: NotRequired[list[tuple[Node, Node]]]


class NoiseRecord(TypedDict):
    beta: float | None
    p_add: float
    p_del: float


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


@dataclass(frozen=True, slots=True, kw_only=True)
class Result:
    """What was proved about one victim set.

    Attributes
    ----------
    verdict
        The smoothed detector's verdict: "together" is safe from splitting and "apart" from merging.
        On "abstain" the radius and the budgets are None, and the frontier is empty.
    p_lower
        A lower bound on the probability of the majority verdict under noise.
    radius
        The most flips, in any mix of additions and deletions, that cannot change the verdict.
    max_added, max_deleted
        The same for an attacker who only adds, or only deletes.
    frontier
        The largest certified budgets (added, deleted).
    plain_verdict
        The detector's verdict on the input itself, without noise. It carries no guarantee.
    """

    nodes: tuple[Node, ...]
    together_count: int
    verdict: Literal["together", "apart", "abstain"]
    p_lower: float
    radius: int | None
    max_added: int | None
    max_deleted: int | None
    frontier: tuple[tuple[int, int], ...]
    plain_verdict: Literal["together", "apart"]


@dataclass(frozen=True, kw_only=True, repr=False)
class CertificateRecord:
    """The results, one per victim set in the order given, and everything that they depend on."""

    format: int = FORMAT
    graph: GraphRecord
    threat: ThreatRecord
    noise: NoiseRecord
    detector: DetectorRecord
    backend: str
    versions: dict[str, str]
    seed: int
    samples: int
    alpha: float
    correction: Literal["outcome", "paper", "family"]
    small_graph: SmallGraph | None = None
    results: tuple[Result, ...]
