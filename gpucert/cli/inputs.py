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
    from gpucert.api.victims import Question

_PANEL = "Victim sets"
VictimsFlag = Annotated[
    Path | None,
    typer.Option(
        "--victims",
        metavar="FILE",
        help="One set a line, or groups that were saved as JSON.",
        rich_help_panel=_PANEL,
    ),
]
SetFlag = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="A,B,...", help="One set; may be repeated.", rich_help_panel=_PANEL),
]


def require_victims(file: Path | None, sets: list[str] | None, table: VictimColumns) -> None:
    if file is None and table != VictimColumns():
        raise InputError("--victims-columns and --victims-by go with --victims.")
    if (file is None) == (not sets):
        raise InputError(
            "name the victim sets with either --victims FILE or --set A,B (which may be repeated)."
        )


def read_question(
    source: str,
    file: Path | None,
    sets: list[str] | None,
    settings: Settings,
    reading: ReadOptions,
    table: VictimColumns,
    require: str | None = None,
) -> "Question":
    from gpucert.api.planning import method_for
    from gpucert.api.victims import Question, question_of
    from gpucert.core.sets import NodeSets, victim_set
    from gpucert.read.graphs import read_graph
    from gpucert.read.node_lists import split_set

    graph = read_graph(source, **asdict(reading))
    if not sets:
        return question_of(graph, file, settings, table, require=require, encoding=reading.encoding)
    method = method_for(graph, settings, encoding=reading.encoding)
    return Question(
        method, NodeSets.of([victim_set(graph, split_set(text, graph), f"--set {text}") for text in sets])
    )


def stdout_reserved() -> AbstractContextManager[Any]:
    """Whatever a user's detector prints goes to stderr, so that stdout holds the result alone."""
    return redirect_stdout(sys.stderr)
