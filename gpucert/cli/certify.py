"""`gpucert certify`."""

from typing import Annotated

from gpucert.api.requirement import Requirement
from gpucert.api.settings import Settings
from gpucert.cli import inputs, outputs
from gpucert.cli.console import print_json, stdout
from gpucert.cli.flags import GraphArgument, JsonFlag, with_flags
from gpucert.read.options import ReadOptions, VictimColumns
from gpucert.report import formats


@with_flags()
def certify(
    graph: GraphArgument,
    settings: Settings,
    wanted: Requirement,
    reading: ReadOptions,
    table: VictimColumns,
    victims: inputs.VictimsFlag = None,
    sets: inputs.SetFlag = None,
    out: Annotated[outputs.Paths, outputs.out_option("the certificate", formats.CERTIFICATE)] = None,
    as_json: JsonFlag = False,
) -> None:
    """Prove how many edge changes each victim set's verdict survives."""
    inputs.require_victims(victims, sets, table)
    outputs.check_out(out, formats.CERTIFICATE, graph, victims, settings, reading)

    from gpucert.api.results import Certificate, cautioned, published
    from gpucert.report.terminal import print_certificate

    with inputs.stdout_reserved():
        question = inputs.read_question(graph, victims, sets, settings, reading, table, wanted.require)
        certificate = published(Certificate, question.certify())
    with outputs.saved_first((out, certificate.save)):
        if as_json:
            print_json(cautioned(certificate).to_json())
        else:
            print_certificate(stdout(), certificate)
    certificate.check(require=wanted.require, min_radius=wanted.min_radius)
