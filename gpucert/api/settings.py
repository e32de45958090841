"""The settings of a run. Each field is a keyword of `gpucert.certify` and the flag of the same name."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, fields
from math import inf
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias, cast, get_args

from gpucert.core.checks import MOST_SAMPLES, checked_alpha, number_in, one_of, whole_number
from gpucert.core.detector import GRAPH_KINDS
from gpucert.core.options import option
from gpucert.core.results.certificate import MethodName
from gpucert.errors import InputError
from gpucert.read.options import Wanted

FilePath: TypeAlias = str | PathLike[str]

CORRECTIONS = ("outcome", "paper", "family")
METHODS = get_args(MethodName)
SAMPLES, ALPHA, CORRECTION, PARTS = 10_000, 0.001, "outcome", 5
# Their fields default to None, so that a method can refuse one that is given and of no use to it.
SMOOTHING_DEFAULTS = {"reach": "among", "samples": SAMPLES, "alpha": ALPHA, "correction": CORRECTION}
BACKENDS = ("auto", "cpu", "cugraph", "cuda")
ATTACK_TRIES = 24

_THREAT, _NOISE, _DETECTOR, _RUNNING = "Threat (choose one)", "Smoothing", "Detector", "Running"
_METHOD = "Method"


@dataclass(frozen=True, kw_only=True)
class Settings:
    attackers: FilePath | Iterable[Hashable] | None = option(
        None, "The attacker's nodes, one a line.", panel=_THREAT, kind=Path | None, metavar="FILE"
    )
    attackers_column: Wanted = option(
        None, "The column of --attackers that holds them.", panel=_THREAT, kind=str | None, metavar="COLUMN"
    )
    reach: str | None = option(
        None,
        "Which pairs the attackers can flip: those among them (if left out), or all that touch one.",
        panel=_THREAT,
        metavar="among|all",
    )
    random_attackers: int | None = option(None, "Pick K attackers at random.", panel=_THREAT, metavar="K")
    attacker_seed: int = option(0, "Seed that picks the random attackers.", panel=_THREAT, metavar="N")
    attacker_pairs: FilePath | Iterable[Iterable[Hashable]] | None = option(
        None, "The pairs that can be flipped, one a line.", panel=_THREAT, kind=Path | None, metavar="FILE"
    )
    attacker_pairs_columns: Wanted = option(
        None, "The two columns of --attacker-pairs.", panel=_THREAT, kind=str | None, metavar="A,B"
    )
    anywhere: bool = option(False, "Every pair of nodes can be flipped.", panel=_THREAT)
    accounts: bool = option(
        False, "Any accounts can be hijacked, created or deleted, with any number of edges.", panel=_THREAT
    )

    method: str | None = option(
        None,
        "smoothing (if left out) samples noise. The others are exact: holdout for an unknown attacker, vote "
        "(if left out with --accounts) for larger radii, and margin for suspects who rewire their own edges.",
        panel=_METHOD,
        metavar="|".join(METHODS),
    )
    target_radius: int | None = option(
        None,
        "The radius to prove. For groups and holdout it is 1 (if left out), 2 or 3. Smoothing stops as "
        "soon as every set has reached it, or cannot.",
        panel=_METHOD,
        metavar="R",
    )
    parts: int | None = option(
        None, f"Votes to take: an odd number, {PARTS} if left out.", panel=_METHOD, metavar="T"
    )

    beta: float | None = option(
        None,
        "Chance that noise leaves an attackable pair alone; 0.7 unless the threat is --anywhere or "
        "--reach all.",
        panel=_NOISE,
        metavar="P",
    )
    p_add: float | None = option(
        None,
        "Instead of --beta: chance that an absent edge appears; 0 if left out.",
        panel=_NOISE,
        metavar="P",
    )
    p_del: float | None = option(
        None,
        "Instead of --beta: chance that an edge vanishes; 0.6 if left out, 0.9 with --reach all.",
        panel=_NOISE,
        metavar="P",
    )
    attackable_weight: float | None = option(
        None,
        "With --weight and noise that adds edges: the weight of every attackable edge; the median of the "
        "other edges if left out.",
        panel=_NOISE,
        metavar="W",
    )
    samples: int | None = option(
        None, f"Noisy graphs to cluster; {SAMPLES:,} if left out.", panel=_NOISE, metavar="N"
    )
    alpha: float | None = option(
        None, f"Chance that a certificate is wrong; {ALPHA} if left out.", panel=_NOISE, metavar="A"
    )
    correction: str | None = option(
        None,
        "Bound each verdict at alpha/2 (if left out), at alpha as the paper does, or so that all hold at "
        "once.",
        panel=_NOISE,
        metavar="|".join(CORRECTIONS),
    )
    seed: int | None = option(None, "Seed of the noise; fresh if left out.", panel=_NOISE, metavar="N")

    detector: Any = option(
        "louvain",
        "louvain, warm-louvain, leiden, igraph-leiden or MODULE:FUNCTION.",
        panel=_DETECTOR,
        kind=str,
        metavar="NAME",
    )
    detector_graph: str | None = option(
        None,
        "What a function of your own is given; scipy if left out.",
        panel=_DETECTOR,
        metavar="|".join(GRAPH_KINDS),
    )
    resolution: float = option(1.0, "Higher gives smaller communities.", panel=_DETECTOR, metavar="R")
    detector_seed: int = option(0, "Seed of the detector's vertex order.", panel=_DETECTOR, metavar="N")

    backend: str = option("auto", "Where the detector runs.", panel=_RUNNING, metavar="|".join(BACKENDS))
    jobs: int | None = option(
        None, "Threads, or local Dask workers; all usable cores if left out.", panel=_RUNNING, metavar="N"
    )
    batch_size: int | None = option(
        None, "The most samples in one step. It never changes a result.", panel=_RUNNING, metavar="N"
    )
    checkpoint: FilePath | None = option(
        None, "Save progress here, and resume from it.", panel=_RUNNING, kind=Path | None, metavar="FILE"
    )
    scheduler: Any = option(
        None,
        "Spread the samples over Dask: a scheduler's address, local or local-cuda.",
        panel=_RUNNING,
        kind=str | None,
        metavar="ADDRESS",
    )

    def __post_init__(self) -> None:
        if self.attackers is None and self.attackers_column is not None:
            raise InputError("--attackers-column goes with --attackers.")
        if self.attacker_pairs is None and self.attacker_pairs_columns is not None:
            raise InputError("--attacker-pairs-columns goes with --attacker-pairs.")
        one_of("backend", self.backend, BACKENDS)
        for name, choices in ("reach", ("among", "all")), ("correction", CORRECTIONS), ("method", METHODS):
            if getattr(self, name) is not None:
                one_of(name, getattr(self, name), choices)
        for name in "anywhere", "accounts":
            if not isinstance(getattr(self, name), bool):
                raise InputError(f"{name} must be True or False, not {getattr(self, name)!r}.")
        checked: dict[str, float] = {
            "attacker_seed": whole_number("attacker_seed", self.attacker_seed, 0, 2**64 - 1)
        }
        if self.alpha is not None:
            checked["alpha"] = checked_alpha(self.alpha)
        if self.attackable_weight is not None:
            checked["attackable_weight"] = number_in("attackable_weight", self.attackable_weight, 0, inf)
        optional = [
            ("samples", 1, MOST_SAMPLES),
            ("target_radius", 0, 10**6),
            ("parts", 1, 9999),
            ("seed", 0, 2**64 - 1),
            ("jobs", 1, 4096),
            ("batch_size", 1, None),
            ("random_attackers", 1, None),
        ]
        for name, low, high in optional:
            if getattr(self, name) is not None:
                checked[name] = whole_number(name, getattr(self, name), low, high)
        for name, value in checked.items():
            object.__setattr__(self, name, value)  # NumPy's scalars would not survive JSON
        if self.parts is not None and self.parts % 2 == 0:
            raise InputError(f"parts must be odd, so that no vote is tied, not {self.parts}.")

    @property
    def method_name(self) -> MethodName:
        return cast(MethodName, self.method or ("vote" if self.accounts else "smoothing"))


NOT_FOR_GROUPS = frozenset(
    field.name
    for field in fields(Settings)
    if field.metadata["flag"].panel not in (_DETECTOR, _RUNNING)
    and field.name not in ("accounts", "target_radius")
)
