"""`gpucert report`."""

import os
from pathlib import Path
from typing import Annotated

import typer

from gpucert.cli import outputs
from gpucert.cli.console import stdout, tell
from gpucert.errors import InputError
from gpucert.report import formats

_FORMATS = [suffix for suffix in reversed(formats.CERTIFICATE) if suffix != ".json"]


def report(
    certificate: Annotated[
        Path, typer.Argument(metavar="CERTIFICATE", help="A certificate that was saved as JSON.")
    ],
    out: Annotated[
        outputs.Paths, outputs.out_option("it", _FORMATS, " The certificate's name in .html if left out.")
    ] = None,
) -> None:
    """Turn a saved certificate into a page to read in a browser. It does not check the claims."""
    from gpucert.api.results import load

    loaded = load(certificate)
    out = out or [certificate.with_suffix(".html")]
    outputs.check_out(out, _FORMATS)
    if os.path.realpath(certificate) in map(os.path.realpath, out):
        raise InputError(f"{certificate} is the certificate itself. Name another file with --out.")
    for path in outputs.distinct(out):
        loaded.save(path)
        tell("saved", path, "green")
    stdout().print(loaded.headline)
