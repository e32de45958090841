"""What the commands that sample have in common: reading their inputs, and guarding their outputs."""

import os
import sys
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, redirect_stdout
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from gpucert.api.settings import Settings
from gpucert.cli.console import tell
from gpucert.errors import GpucertError, InputError
from gpucert.read.options import ReadOptions

if TYPE_CHECKING:
    from gpucert.core.graph import Graph
    from gpucert.core.sets import NodeSets
    from gpucert.methods.smoothing import Smoothing

_PANEL = "Victim sets"
VictimsFlag = Annotated[
    Path | None, typer.Option("--victims", metavar="FILE", help="One set a line.", rich_help_panel=_PANEL)
]
SetFlag = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="A,B,...", help="One set; may be repeated.", rich_help_panel=_PANEL),
]


def read_method(source: str, settings: Settings, reading: ReadOptions) -> "Smoothing":
    from gpucert.api.planning import method_for
    from gpucert.read.graphs import read_graph

    return method_for(read_graph(source, **asdict(reading)), settings, encoding=reading.encoding)


def require_victims(file: Path | None, sets: list[str] | None) -> None:
    if (file is None) == (not sets):
        raise InputError(
            "name the victim sets with either --victims FILE or --set A,B (which may be repeated)."
        )


def read_victim_flags(
    graph: "Graph", file: Path | None, sets: list[str] | None, encoding: str | None
) -> "NodeSets":
    from gpucert.core.sets import NodeSets, victim_set
    from gpucert.read.node_lists import read_victims, split_set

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
