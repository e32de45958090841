"""`gpucert verify`."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from gpucert.cli.console import stdout
from gpucert.cli.flags import GraphArgument, with_flags
from gpucert.cli.inputs import stdout_reserved
from gpucert.read.options import ReadOptions


@with_flags()
def verify(
    certificate: Annotated[Path, typer.Argument(metavar="CERTIFICATE", help="A certificate saved as JSON.")],
    graph: GraphArgument,
    reading: ReadOptions,
    resample: Annotated[
        bool, typer.Option("--resample", help="Also redraw the samples and recount.")
    ] = False,
    detector: Annotated[
        str | None,
        typer.Option(metavar="MODULE:FUNCTION", help="Your own detector, if the certificate is for one."),
    ] = None,
    backend: Annotated[
        str | None, typer.Option(metavar="cpu|cugraph|cuda", help="Where to run again.")
    ] = None,
    jobs: Annotated[int | None, typer.Option(metavar="N", help="Threads to run again on.")] = None,
) -> None:
    """Check a certificate against its graph. One by holdout, vote or margin is run again in full."""
    from gpucert.api import verify as verification
    from gpucert.api.graphs import graph_as_recorded
    from gpucert.api.results import load
    from gpucert.report.verification import print_verification

    claimed = load(certificate)
    with stdout_reserved():
        read = graph_as_recorded(claimed.graph, graph, **asdict(reading))
        passed = verification.verify(
            claimed, read, resample=resample, detector=detector, backend=backend, jobs=jobs
        )
    print_verification(stdout(), passed)
