"""`gpucert certify`."""

from pathlib import Path
from typing import Annotated

import typer

from gpucert.cli import inputs
from gpucert.cli.console import print_json, stdout
from gpucert.cli.flags import GraphArgument, JsonFlag, with_flags
from gpucert.io.options import ReadOptions
from gpucert.settings import Settings


@with_flags()
def certify(
    graph: GraphArgument,
    settings: Settings,
    reading: ReadOptions,
    victims: inputs.VictimsFlag = None,
    sets: inputs.SetFlag = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Save as .json, .csv or .html.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Prove how many edge changes each victim set's verdict survives."""
    inputs.require_victims(victims, sets)
    inputs.check_out(out, (".json", ".csv", ".html"), settings, [graph, victims, reading.nodes])

    from gpucert.certification import certify_sets
    from gpucert.report.terminal import print_certificate

    with inputs.stdout_reserved():
        plan = inputs.read_plan(graph, settings, reading)
        certificate = certify_sets(
            plan, inputs.read_victim_flags(plan.graph, victims, sets, reading.encoding)
        )
    with inputs.saved_first((out, certificate.save)):
        if as_json:
            print_json(certificate.to_json())
        else:
            print_certificate(stdout(), certificate)
