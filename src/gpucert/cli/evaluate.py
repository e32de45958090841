"""`gpucert evaluate`."""

from pathlib import Path
from typing import Annotated

import typer

from gpucert.cli import inputs
from gpucert.cli.console import stdout, tell
from gpucert.cli.flags import with_flags
from gpucert.io.options import ReadOptions
from gpucert.settings import Settings
from gpucert.studies.evaluation.design import PAPER_DEFAULTS, Design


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
    from gpucert.report.evaluation.folder import prepare_folder
    from gpucert.report.evaluation.summary import print_evaluation
    from gpucert.studies.evaluation.experiment import run_evaluation

    threat_files = settings.attackers, settings.attacker_pairs
    prepare_folder(out, [graph, design.communities, reading.nodes, settings.checkpoint, *threat_files])
    with inputs.stdout_reserved():
        evaluation = run_evaluation(graph, design, settings, reading)
    try:
        evaluation.save(out)
        tell("saved", f"{out / 'report.html'}, with curves.csv and the figures beside it", "green")
    finally:  # a full disk must not cost the user the result
        print_evaluation(stdout(), evaluation)
