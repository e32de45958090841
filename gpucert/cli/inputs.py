"""What the commands that sample have in common: reading their inputs."""

import sys
from contextlib import AbstractContextManager, redirect_stdout
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from gpucert.api.settings import Settings
from gpucert.errors import InputError
from gpucert.read.options import ReadOptions, VictimColumns

if TYPE_CHECKING:
    from gpucert.core.graph import Graph
    from gpucert.core.sets import NodeSets
    from gpucert.methods.known import AnyMethod

_PANEL = "Victim sets"
VictimsFlag = Annotated[
    Path | None, typer.Option("--victims", metavar="FILE", help="One set a line.", rich_help_panel=_PANEL)
]
SetFlag = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="A,B,...", help="One set; may be repeated.", rich_help_panel=_PANEL),
]


def read_method(source: str, settings: Settings, reading: ReadOptions) -> "AnyMethod":
    from gpucert.api.planning import method_for
    from gpucert.read.graphs import read_graph

    return method_for(read_graph(source, **asdict(reading)), settings, encoding=reading.encoding)


def require_victims(file: Path | None, sets: list[str] | None, table: VictimColumns) -> None:
    if file is None and table != VictimColumns():
        raise InputError("--victims-columns and --victims-by go with --victims.")
    if (file is None) == (not sets):
        raise InputError(
            "name the victim sets with either --victims FILE or --set A,B (which may be repeated)."
        )


def read_victim_flags(
    graph: "Graph", file: Path | None, sets: list[str] | None, table: VictimColumns, encoding: str | None
) -> "NodeSets":
    from gpucert.core.sets import NodeSets, victim_set
    from gpucert.read.node_lists import read_victims, split_set

    if sets:
        return NodeSets.of([victim_set(graph, split_set(text, graph), f"--set {text}") for text in sets])
    return read_victims(file, graph, encoding=encoding, columns=table.victims_columns, by=table.victims_by)


def stdout_reserved() -> AbstractContextManager[Any]:
    """Whatever a user's detector prints goes to stderr, so that stdout holds the result alone."""
    return redirect_stdout(sys.stderr)
