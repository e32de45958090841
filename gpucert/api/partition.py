"""Which partition `communities` certifies."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gpucert.core.advice import setting
from gpucert.core.checks import CONSENSUS_SAMPLES, goes_with
from gpucert.core.options import option
from gpucert.errors import InputError
from gpucert.read.options import Wanted

_PANEL = "Partition"


@dataclass(frozen=True, kw_only=True)
class PartitionChoice:
    """Each field is a keyword of `gpucert.communities` and the flag of the same name."""

    partition: Any = option(
        None,
        "Your own: a node and its label a line, or one community a line. It must not come from the samples "
        "that certify it.",
        panel=_PANEL,
        kind=Path | None,
        metavar="FILE",
    )
    partition_layout: str | None = option(
        None, "Which of the two that file is; guessed if left out.", panel=_PANEL, metavar="labels|lines"
    )
    partition_columns: Wanted = option(
        None,
        "That file's columns of nodes and of labels.",
        panel=_PANEL,
        kind=str | None,
        metavar="NODE,LABEL",
    )
    partition_attribute: str | None = option(
        None, "Instead of a file: the node attribute that holds the labels.", panel=_PANEL, metavar="NAME"
    )
    consensus_samples: int | None = option(
        None,
        f"Without either: the further samples that choose the partition; {CONSENSUS_SAMPLES} if left out.",
        panel=_PANEL,
        metavar="N",
    )

    def __post_init__(self) -> None:
        if self.partition is not None and self.partition_attribute is not None:
            raise InputError(f"give either {setting('partition')} or {setting('partition_attribute')}.")
        goes_with(self, "partition", "partition_layout", "partition_columns")
