"""The settings of a run. Each field is a keyword of `gpucert.certify` and the flag of the same name."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

from gpucert.core.checks import MOST_SAMPLES, checked_alpha, one_of, whole_number
from gpucert.core.detector import GRAPH_KINDS
from gpucert.core.options import option
from gpucert.errors import InputError

FilePath: TypeAlias = str | PathLike[str]

CORRECTIONS = ("outcome", "paper", "family")
BACKENDS = ("auto", "cpu", "cugraph", "cuda")
CONSENSUS_SAMPLES = 200
ATTACK_TRIES = 24

_THREAT, _NOISE, _DETECTOR, _RUNNING = "Threat (choose one)", "Noise and confidence", "Detector", "Running"


@dataclass(frozen=True, kw_only=True)
class Settings:
    attackers: FilePath | Iterable[Hashable] | None = option(
        None, "The attacker's nodes, one a line.", panel=_THREAT, kind=Path | None, metavar="FILE"
    )
    reach: str = option(
        "among",
        "Which pairs the attackers can flip: those among them, or all that touch one.",
        panel=_THREAT,
        metavar="among|all",
    )
    random_attackers: int | None = option(None, "Pick K attackers at random.", panel=_THREAT, metavar="K")
    attacker_seed: int = option(0, "Seed that picks the random attackers.", panel=_THREAT, metavar="N")
    attacker_pairs: FilePath | Iterable[Iterable[Hashable]] | None = option(
        None, "The pairs that can be flipped, one a line.", panel=_THREAT, kind=Path | None, metavar="FILE"
    )
    anywhere: bool = option(False, "Every pair of nodes can be flipped.", panel=_THREAT)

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
    samples: int = option(10_000, "Noisy graphs to cluster.", panel=_NOISE, metavar="N")
    alpha: float = option(0.001, "Chance that a certificate is wrong.", panel=_NOISE, metavar="A")
    correction: str = option(
        "outcome",
        "Bound each verdict at alpha/2, at alpha as the paper does, or so that all hold at once.",
        panel=_NOISE,
        metavar="|".join(CORRECTIONS),
    )
    seed: int | None = option(None, "Seed of the noise; fresh if left out.", panel=_NOISE, metavar="N")

    detector: Any = option(
        "louvain",
        "louvain, warm-louvain, leiden or MODULE:FUNCTION.",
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
        one_of("reach", self.reach, ("among", "all"))
        one_of("correction", self.correction, CORRECTIONS)
        one_of("backend", self.backend, BACKENDS)
        if not isinstance(self.anywhere, bool):
            raise InputError(f"anywhere must be True or False, not {self.anywhere!r}.")
        checked: dict[str, float] = {
            "alpha": checked_alpha(self.alpha),
            "samples": whole_number("samples", self.samples, 1, MOST_SAMPLES),
            "attacker_seed": whole_number("attacker_seed", self.attacker_seed, 0, 2**64 - 1),
        }
        optional = [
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
