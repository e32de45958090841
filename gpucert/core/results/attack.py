"""The result of a search for attacks."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from gpucert.core.graph import Graph
from gpucert.core.results.certificate import CertificateRecord, Node, Result

Target: TypeAlias = Literal["plain", "margin"]  # whose verdict an attack is after


@dataclass(frozen=True)
class Flip:
    action: Literal["add", "delete"]
    nodes: tuple[Node, Node]


@dataclass(frozen=True, kw_only=True)
class Attack:
    """The search against one victim set.

    `before` is its result on the input, and `after` on the attacked graph, rebuilt and certified
    afresh. If no flips were found, `after` is None: that proves nothing about the `target`, which
    is the verdict under attack. Where `budget` counts accounts, `accounts` are those that make the flips.
    """

    goal: Literal["split", "merge"]
    budget: int
    detector_runs: int
    succeeded: bool
    flips: tuple[Flip, ...]
    before: Result
    after: Result | None
    target: Target = "plain"
    accounts: tuple[Node, ...] = ()
    after_samples: int | None = None  # under a target radius, the replay stops at a look of its own


@dataclass(frozen=True)
class AttackRecord:
    """One `Attack` per victim set, and the certificate of the input."""

    attacks: tuple[Attack, ...]
    certificate: CertificateRecord
    _graph: Graph = field(kw_only=True, compare=False, repr=False)  # the input, for drawings
