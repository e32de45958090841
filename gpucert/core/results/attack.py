"""The result of a search for attacks."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from gpucert.core.graph import Graph
from gpucert.core.results.certificate import CertificateRecord, Node, Result

Target: TypeAlias = Literal["plain", "margin"]  # whose verdict an attack is after


@dataclass(frozen=True)
class Flip:
    """One edge that an attack adds or deletes.

    Attributes
    ----------
    action : {"add", "delete"}
        What happens to the edge.
    nodes : tuple of str or int
        Its two ends.

    Examples
    --------
    >>> import gpucert, networkx as nx
    >>> club = nx.karate_club_graph().edges
    >>> report = gpucert.attack(club, [(32, 33)], attackers=[32], method="margin")
    >>> report.attacks[0].flips[0]
    Flip(action='delete', nodes=(8, 32))
    """

    action: Literal["add", "delete"]
    nodes: tuple[Node, Node]


@dataclass(frozen=True, kw_only=True)
class Attack:
    """The search for an attack on one victim set. One that failed proves nothing.

    Attributes
    ----------
    goal : {"split", "merge"}
        What the search tried to do to the set.
    target : {"plain", "margin"}
        Whose verdict it tried to change: the detector's own, or that of the method margin.
    succeeded : bool
        Whether that verdict changed.
    flips : tuple of Flip
        The edges that the attack adds and deletes.
    accounts : tuple of str or int
        The hijacked nodes that make those changes, if the threat is `accounts`.
    budget : int
        The most edges, or accounts, that the search could change.
    detector_runs : int
        The number of times that it ran the detector.
    before : Result
        The set's result on the graph as it is.
    after : Result or None
        Its result on the attacked graph, certified afresh. It is None if no attack was found.
    after_samples : int or None
        Under smoothing with a `target_radius`, the number of samples behind `after`.

    Examples
    --------
    >>> import gpucert, networkx as nx
    >>> club = nx.karate_club_graph().edges
    >>> report = gpucert.attack(club, [(32, 33)], attackers=[32], method="margin")
    >>> found = report.attacks[0]
    >>> found.goal, found.before.verdict, found.after.verdict
    ('split', 'together', 'apart')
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
    after_samples: int | None = None


@dataclass(frozen=True)
class AttackRecord:
    """One `Attack` per victim set, and the certificate of the input."""

    attacks: tuple[Attack, ...]
    certificate: CertificateRecord
    _graph: Graph = field(kw_only=True, compare=False, repr=False)  # the input, for drawings
