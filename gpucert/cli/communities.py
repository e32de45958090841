"""`gpucert communities`."""

from typing import Annotated

import typer

from gpucert.api.settings import Settings
from gpucert.cli import inputs, outputs
from gpucert.cli.console import print_json, stdout
from gpucert.cli.flags import GraphArgument, JsonFlag, with_flags
from gpucert.core.checks import CONSENSUS_SAMPLES
from gpucert.read.options import ReadOptions
from gpucert.report import formats


@with_flags()
def communities(
    graph: GraphArgument,
    settings: Settings,
    reading: ReadOptions,
    consensus_samples: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            help=f"Further samples, from which the partition is chosen; {CONSENSUS_SAMPLES} if left out.",
        ),
    ] = None,
    out: Annotated[outputs.Paths, outputs.out_option("every node", formats.COMMUNITIES)] = None,
    certificate: Annotated[
        outputs.Paths, outputs.out_option("their certificate", formats.CERTIFICATE)
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Find communities, and certify each node's place in its own."""
    outputs.check_out(out, formats.COMMUNITIES, graph, certificate, settings, reading)
    outputs.check_out(certificate, formats.CERTIFICATE, graph, settings, reading)

    from gpucert.api.results import CertifiedCommunities, cautioned, published
    from gpucert.report.studies import print_communities
    from gpucert.studies.communities import certify_communities

    with inputs.stdout_reserved():
        method = inputs.read_method(graph, settings, reading)
        found = published(CertifiedCommunities, certify_communities(method, consensus_samples))
    with outputs.saved_first((out, found.save), (certificate, found.certificate.save)):
        if as_json:
            print_json(cautioned(found).to_json())
        else:
            print_communities(stdout(), found)
