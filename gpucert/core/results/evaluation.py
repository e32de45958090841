"""The result of an evaluation."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, TypeAlias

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
    """The settings of one curve. What the method lacks is None, as is `beta` under separate noise."""

    set_size: int
    beta: float | None
    samples: int | None
    alpha: float | None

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
    against_plain
        How many sets have each certified verdict against the plain detector's.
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
        return Point(self.set_size, self.noise["beta"] if self.noise else None, self.samples, self.alpha)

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
