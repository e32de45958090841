"""`gpucert communities`."""

from pathlib import Path
from typing import Annotated

import typer

from gpucert.api.settings import CONSENSUS_SAMPLES, Settings
from gpucert.cli import inputs
from gpucert.cli.console import print_json, stdout
from gpucert.cli.flags import GraphArgument, JsonFlag, with_flags
from gpucert.read.options import ReadOptions


@with_flags()
def communities(
    graph: GraphArgument,
    settings: Settings,
    reading: ReadOptions,
    consensus_samples: Annotated[
        int, typer.Option(metavar="N", help="Further samples, from which the partition is chosen.")
    ] = CONSENSUS_SAMPLES,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Save every node as .csv or .json.")
    ] = None,
    certificate: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Save the certificate behind them as .json or .html.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Find communities, and certify each node's place in its own."""
    inputs.check_out(out, (".csv", ".json"), settings, [graph, reading.nodes, certificate])
    inputs.check_out(certificate, (".json", ".html"), settings, [graph, reading.nodes])

    from gpucert.api.results import CertifiedCommunities, published
    from gpucert.report.studies import print_communities
    from gpucert.studies.communities import certify_communities

    with inputs.stdout_reserved():
        method = inputs.read_method(graph, settings, reading)
        found = published(CertifiedCommunities, certify_communities(method, consensus_samples))
    with inputs.saved_first((out, found.save), (certificate, found.certificate.save)):
        if as_json:
            print_json(found.to_json())
        else:
            print_communities(stdout(), found)
