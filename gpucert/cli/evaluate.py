"""`gpucert evaluate`."""

from contextlib import ExitStack
from pathlib import Path
from typing import Annotated

import typer

from gpucert.api.design import Design
from gpucert.api.settings import Settings
from gpucert.cli import inputs, outputs
from gpucert.cli.console import stdout
from gpucert.cli.flags import with_flags
from gpucert.read.options import ReadOptions


@with_flags()
def evaluate(
    design: Design,
    settings: Settings,
    reading: ReadOptions,
    out: Annotated[
        list[Path],
        typer.Option(
            metavar="DIR", help="The folder for curves.csv, the figures and report.html; may be repeated."
        ),
    ],
    graph: Annotated[
        str | None, typer.Argument(metavar="GRAPH", help="A graph file; leave it out with --dataset.")
    ] = None,
) -> None:
    """Measure certified accuracy against ground-truth communities, as the paper does.

    The threat is 100 random attackers unless another is given, and the correction is the paper's.
    """
    from gpucert.api.evaluate import evaluate_source
    from gpucert.report.evaluation.folder import claiming
    from gpucert.report.evaluation.summary import print_evaluation

    with inputs.stdout_reserved(), ExitStack() as claims:
        for folder in out:
            claims.enter_context(claiming(folder, outputs.files_named(graph, design, settings, reading)))
        evaluation = evaluate_source(graph, design, settings, reading)
    pages = [folder / "report.html" for folder in out]
    with outputs.saved_first((pages, lambda page: evaluation.save(page.parent))):
        print_evaluation(stdout(), evaluation)
