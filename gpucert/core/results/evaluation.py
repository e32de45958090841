"""The result of an evaluation."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias

from gpucert.core.arrays import Int32
from gpucert.core.results.accuracy import Accuracy
from gpucert.core.results.certificate import DetectorRecord, GraphRecord, Node, NoiseRecord, ThreatRecord
from gpucert.errors import InputError

Sweeps: TypeAlias = dict[str, tuple[float, ...]]  # a field of Point, and its values in rising order
Attack: TypeAlias = Literal["splitting", "merging"]
Victims: TypeAlias = dict[tuple[Attack, int], Int32]  # by attack and set size; a set is a row


@dataclass(frozen=True)
class Point:
    """The settings of one curve. `beta` is None under separate add and delete noise."""

    set_size: int
    beta: float | None
    samples: int
    alpha: float

    def varied(self, **changes: Any) -> "Point":
        return replace(self, **changes)


@dataclass(frozen=True, kw_only=True)
class Curve:
    """Certified accuracy against one attack, at one choice of the settings.

    Attributes
    ----------
    accuracy
        CA(l): call it with the number of flips.
    only_added, only_deleted
        The same for an attacker who only adds, or only deletes. Under symmetric noise all three agree.
    abstained
        The share of sets without a verdict.
    plain_accuracy
        The share of sets that the detector gets right without noise. It carries no guarantee.
    """

    attack: Attack
    point: Point
    accuracy: Accuracy
    only_added: Accuracy
    only_deleted: Accuracy
    abstained: float
    plain_accuracy: float


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class EvaluationRecord:
    """The curves, and everything that they depend on. The settings are those that no sweep has varied."""

    name: str
    graph: GraphRecord
    communities: int
    threat: ThreatRecord
    noise: NoiseRecord
    detector: DetectorRecord
    backend: str
    versions: dict[str, str]
    seed: int
    victim_seed: int
    set_size: int
    samples: int
    alpha: float
    correction: str
    sweeps: Sweeps
    curves: tuple[Curve, ...]
    _victims: Victims
    _nodes: Sequence[Node]

    @property
    def point(self) -> Point:
        return Point(self.set_size, self.noise["beta"], self.samples, self.alpha)

    def curve(self, attack: Attack, **varied: Any) -> Curve:
        """One curve, such as ``curve("splitting")`` or ``curve("merging", beta=0.8)``."""
        point = self.point.varied(**varied)
        for curve in self.curves:
            if (curve.attack, curve.point) == (attack, point):
                return curve
        raise InputError(f"this evaluation has no {attack} curve at {point}. Its sweeps are {self.sweeps}.")

    def victim_sets(self) -> dict[tuple[Attack, int], list[tuple[Node, ...]]]:
        """The sets behind the curves, by attack and set size, as `certify` takes them."""
        nodes = self._nodes
        return {
            key: [tuple([nodes[member] for member in members]) for members in rows.tolist()]
            for key, rows in self._victims.items()
        }
