"""What the commands that sample have in common: reading their inputs, and guarding their outputs."""

import os
import sys
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, redirect_stdout
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from gpucert.cli.console import tell
from gpucert.errors import GpucertError, InputError
from gpucert.io.options import ReadOptions
from gpucert.settings import Settings

if TYPE_CHECKING:
    from gpucert.graph import Graph
    from gpucert.plan import Plan
    from gpucert.sets import NodeSets

_PANEL = "Victim sets"
VictimsFlag = Annotated[
    Path | None, typer.Option("--victims", metavar="FILE", help="One set a line.", rich_help_panel=_PANEL)
]
SetFlag = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="A,B,...", help="One set; may be repeated.", rich_help_panel=_PANEL),
]


def read_plan(source: str, settings: Settings, reading: ReadOptions) -> "Plan":
    from gpucert.io.graphs import read_graph
    from gpucert.plan import Plan

    return Plan.of(read_graph(source, **asdict(reading)), settings, encoding=reading.encoding)


def require_victims(file: Path | None, sets: list[str] | None) -> None:
    if (file is None) == (not sets):
        raise InputError(
            "name the victim sets with either --victims FILE or --set A,B (which may be repeated)."
        )


def read_victim_flags(
    graph: "Graph", file: Path | None, sets: list[str] | None, encoding: str | None
) -> "NodeSets":
    from gpucert.io.node_lists import read_victims, split_set
    from gpucert.sets import NodeSets, victim_set

    if sets:
        return NodeSets.of([victim_set(graph, split_set(text, graph), f"--set {text}") for text in sets])
    return read_victims(file, graph, encoding=encoding)


def check_out(out: Path | None, suffixes: Collection[str], settings: Settings, inputs: Iterable[Any]) -> None:
    """Refuse, before any work, an output that cannot be written or that would replace an input."""
    from gpucert.report.saving import check_destination

    if out is None:
        return
    check_destination(out, suffixes)
    for source in (*inputs, settings.attackers, settings.attacker_pairs, settings.checkpoint):
        if isinstance(source, str | Path) and os.path.realpath(source) == os.path.realpath(out):
            raise InputError(f"writing {out} would overwrite another file of this run. Name another.")


def stdout_reserved() -> AbstractContextManager[Any]:
    """Whatever a user's detector prints goes to stderr, so that stdout holds the result alone."""
    return redirect_stdout(sys.stderr)


@contextmanager
def saved_first(*outputs: tuple[Path | None, Callable[[Path], None]]) -> Iterator[None]:
    """Save the files, then print the result. A full disk is reported last, so the result is not lost."""
    failure = None
    for path, save in outputs:
        try:
            if path:
                save(path)
                tell("saved", path, "green")
        except GpucertError as error:
            failure = error
    yield
    if failure:
        raise GpucertError(failure)
