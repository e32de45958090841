"""`gpucert report`."""

import os
from pathlib import Path
from typing import Annotated

import typer

from gpucert.cli.console import stdout, tell
from gpucert.errors import InputError


def report(
    certificate: Annotated[
        Path, typer.Argument(metavar="CERTIFICATE", help="A certificate that was saved as JSON.")
    ],
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Save as .html or .csv; the certificate's name in .html if left out."
        ),
    ] = None,
) -> None:
    """Turn a saved certificate into a page to read in a browser. It does not check the claims."""
    from gpucert.api.results import load
    from gpucert.report.saving import check_destination
    from gpucert.report.wording import headline

    loaded = load(certificate)
    out = out or certificate.with_suffix(".html")
    check_destination(out, (".html", ".csv"))
    if os.path.realpath(out) == os.path.realpath(certificate):
        raise InputError(f"{out} is the certificate itself. Name another file with --out.")
    loaded.save(out)
    tell("saved", out, "green")
    stdout().print(headline(loaded))
