"""The result of an evaluation."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, SupportsFloat, SupportsIndex, TypeAlias, TypedDict, Unpack

from gpucert.core.arrays import Int32
from gpucert.core.results.accuracy import Accuracy
from gpucert.core.results.certificate import (
    DetectorRecord,
    GraphRecord,
    MethodName,
    Node,
    NoiseRecord,
    ThreatRecord,
    Unit,
)
from gpucert.errors import InputError

Sweeps: TypeAlias = dict[str, tuple[float, ...]]  # a field of Point, and its values in rising order
Attack: TypeAlias = Literal["splitting", "merging"]
Victims: TypeAlias = dict[tuple[Attack, int], Int32]  # by attack and set size; a set is a row


@dataclass(frozen=True)
class Point:
    """The settings of one curve.

    Attributes
    ----------
    set_size : int
        The number of nodes in a victim set.
    beta : float or None
        The setting `beta`. It is None without noise, or if `p_add` and `p_del` differ.
    samples : int or None
        The number of noisy graphs, views or votes.
    alpha : float or None
        Under smoothing, the probability of error.

    Examples
    --------
    >>> import gpucert, networkx as nx
    >>> graph, truth = nx.barbell_graph(6, 0), [range(6), range(6, 12)]
    >>> evaluation = gpucert.evaluate(graph, truth, attackers=[0, 1, 6, 7], samples=1000, seed=1)
    >>> evaluation.curve("merging").point
    Point(set_size=2, beta=0.7, samples=1000, alpha=0.001)
    """

    set_size: int
    beta: float | None
    samples: int | None
    alpha: float | None

    def varied(self, **changes: Any) -> "Point":
        return replace(self, **changes)


class Varied(TypedDict, total=False):
    """The fields of `Point`, as keywords."""

    set_size: SupportsIndex
    beta: SupportsFloat | None
    samples: SupportsIndex | None
    alpha: SupportsFloat | None


@dataclass(frozen=True, kw_only=True)
class Curve:
    """Certified accuracy against one attack, at one choice of the settings.

    Attributes
    ----------
    attack : {"splitting", "merging"}
        Sets from one true community face splitting, and sets from different ones face merging.
    point : Point
        The settings.
    accuracy : Accuracy
        The curve itself. Call it with a number of changes.
    only_added, only_deleted : Accuracy
        The same against an attacker who only adds edges, or only deletes them. With `beta`, all three agree.
    abstained : float
        The share of sets without a verdict.
    plain_accuracy : float
        The share of sets that one run of the detector gets right. It carries no guarantee.
    against_plain : mapping
        For each certified verdict, the number of sets on which it contradicts the detector's own.

    Examples
    --------
    >>> import gpucert, networkx as nx
    >>> graph, truth = nx.barbell_graph(6, 0), [range(6), range(6, 12)]
    >>> evaluation = gpucert.evaluate(graph, truth, attackers=[0, 1, 6, 7], samples=1000, seed=1)
    >>> curve = evaluation.curve("merging")
    >>> curve.plain_accuracy, curve.accuracy(3), curve.accuracy(100)
    (1.0, 1.0, 0.0)
    """

    attack: Attack
    point: Point
    accuracy: Accuracy
    only_added: Accuracy
    only_deleted: Accuracy
    abstained: float
    plain_accuracy: float
    against_plain: Mapping[str, int] = field(default_factory=dict, hash=False)


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class EvaluationRecord:
    """The curves, and everything that they depend on. The settings are those that no sweep has varied."""

    name: str
    method: MethodName = "smoothing"
    unit: Unit = "edges"
    graph: GraphRecord
    communities: int
    threat: ThreatRecord
    noise: NoiseRecord | None
    detector: DetectorRecord
    backend: str
    versions: dict[str, str]
    seed: int | None
    victim_seed: int
    set_size: int
    samples: int | None
    alpha: float | None
    correction: str | None
    target_radius: int | None = None
    graph_file: str | None = None
    date: str | None = None
    sweeps: Sweeps
    curves: tuple[Curve, ...]
    _victims: Victims
    _nodes: Sequence[Node]

    @property
    def point(self) -> Point:
        """The run's own settings, which a sweep varies one at a time."""
        return Point(self.set_size, self.noise["beta"] if self.noise else None, self.samples, self.alpha)

    def curve(self, attack: Attack | str, **varied: Unpack[Varied]) -> Curve:
        """Pick one curve, as in ``curve("splitting")`` or ``curve("merging", beta=0.8)``.

        Parameters
        ----------
        attack : {"splitting", "merging"}
            The attack.
        **varied
            A value of `set_size`, `beta`, `samples` or `alpha` that a sweep took. The other settings are the
            run's own.

        Returns
        -------
        Curve
            The curve at those settings.

        Raises
        ------
        InputError
            If the evaluation has no such curve.
        """
        point = self.point.varied(**varied)
        for curve in self.curves:
            if (curve.attack, curve.point) == (attack, point):
                return curve
        raise InputError(f"this evaluation has no {attack} curve at {point}. Its sweeps are {self.sweeps}.")

    def victim_sets(self) -> dict[tuple[Attack, int], list[tuple[Node, ...]]]:
        """List the victim sets behind the curves.

        Returns
        -------
        dict
            For each pair of an attack and a set size, its sets, as `certify` takes them.
        """
        nodes = self._nodes
        return {
            key: [tuple([nodes[member] for member in members]) for members in rows.tolist()]
            for key, rows in self._victims.items()
        }
