"""What an evaluation takes besides a run's settings: its ground truth, its victim sets and its sweeps."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, SupportsFloat, TypeAlias

from gpucert.core.checks import LARGEST_SET, whole_number
from gpucert.core.options import option
from gpucert.read.options import Wanted

SweepChoice: TypeAlias = str | Iterable[str] | Mapping[str, Iterable[SupportsFloat] | None] | None

PAPER_ATTACKERS = 100

_TRUTH, _EXPERIMENT = "Ground truth", "Experiment"


@dataclass(frozen=True, kw_only=True)
class Design:
    """Each field is a keyword of `gpucert.evaluate` and the flag of the same name."""

    communities: Any = option(
        None,
        "A node and its label a line, or one community a line.",
        panel=_TRUTH,
        kind=Path | None,
        metavar="FILE",
    )
    communities_layout: str | None = option(
        None, "Which of the two that file is; guessed if left out.", panel=_TRUTH, metavar="labels|lines"
    )
    communities_columns: Wanted = option(
        None,
        "That file's columns of nodes and of labels.",
        panel=_TRUTH,
        kind=str | None,
        metavar="NODE,LABEL",
    )
    communities_attribute: str | None = option(
        None, "Instead of a file: the node attribute that holds the labels.", panel=_TRUTH, metavar="NAME"
    )
    dataset: str | None = option(
        None,
        "Instead of GRAPH: one of the paper's graphs, downloaded from SNAP once.",
        panel=_TRUTH,
        metavar="email|dblp|amazon",
    )

    sweep: SweepChoice = option(
        None,
        "Vary set-size, beta, samples or alpha, or all of them; may be repeated. "
        "NAME=A,B,... chooses the values.",
        panel=_EXPERIMENT,
        kind=list[str] | None,
        metavar="NAME",
    )
    set_size: int = option(2, "Nodes in a victim set.", panel=_EXPERIMENT, metavar="K")
    merging_sets: int = option(1000, "Victim sets for the merging attack.", panel=_EXPERIMENT, metavar="M")
    victim_seed: int = option(0, "Seed that picks the victim sets.", panel=_EXPERIMENT, metavar="N")

    def __post_init__(self) -> None:
        limits = [("set_size", 2, LARGEST_SET), ("merging_sets", 1, 10**7), ("victim_seed", 0, 2**64 - 1)]
        for name, low, high in limits:
            object.__setattr__(self, name, whole_number(name, getattr(self, name), low, high))
