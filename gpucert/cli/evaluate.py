"""`gpucert evaluate`."""

from pathlib import Path
from typing import Annotated

import typer

from gpucert.api.design import PAPER_DEFAULTS, Design
from gpucert.api.settings import Settings
from gpucert.cli import inputs
from gpucert.cli.console import stdout
from gpucert.cli.flags import with_flags
from gpucert.read.options import ReadOptions


@with_flags(defaults=PAPER_DEFAULTS)
def evaluate(
    design: Design,
    settings: Settings,
    reading: ReadOptions,
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="The folder for curves.csv, the figures and report.html.")
    ],
    graph: Annotated[
        str | None, typer.Argument(metavar="GRAPH", help="A graph file; leave it out with --dataset.")
    ] = None,
) -> None:
    """Measure certified accuracy against ground-truth communities, as the paper does.

    The threat is 100 random attackers unless another is given.
    """
    from gpucert.api.evaluate import evaluate_source
    from gpucert.report.evaluation.folder import claiming
    from gpucert.report.evaluation.summary import print_evaluation

    threat_files = settings.attackers, settings.attacker_pairs
    read = graph, design.communities, reading.nodes, settings.checkpoint, *threat_files
    with claiming(out, read), inputs.stdout_reserved():
        evaluation = evaluate_source(graph, design, settings, reading)
    with inputs.saved_first((out / "report.html", lambda _: evaluation.save(out))):
        print_evaluation(stdout(), evaluation)
