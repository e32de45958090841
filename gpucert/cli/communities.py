"""`gpucert communities`."""

from typing import Annotated

from gpucert.api.partition import PartitionChoice
from gpucert.api.settings import Settings
from gpucert.cli import inputs, outputs
from gpucert.cli.console import print_json, stdout
from gpucert.cli.flags import GraphArgument, JsonFlag, with_flags
from gpucert.read.options import ReadOptions
from gpucert.report import formats


@with_flags()
def communities(
    graph: GraphArgument,
    choice: PartitionChoice,
    settings: Settings,
    reading: ReadOptions,
    out: Annotated[outputs.Paths, outputs.out_option("every node", formats.COMMUNITIES)] = None,
    certificate: Annotated[
        outputs.Paths, outputs.out_option("their certificate", formats.CERTIFICATE)
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Certify each node's place in its community: in your own partition, or in one that is found."""
    outputs.check_out(out, formats.COMMUNITIES, graph, certificate, choice, settings, reading)
    outputs.check_out(certificate, formats.CERTIFICATE, graph, choice, settings, reading)

    from gpucert.api.communities import communities_of
    from gpucert.api.results import cautioned
    from gpucert.report.studies import print_communities

    with inputs.stdout_reserved():
        found = communities_of(graph, choice, settings, reading)
    with outputs.saved_first((out, found.save), (certificate, found.certificate.save)):
        if as_json:
            print_json(cautioned(found).to_json())
        else:
            print_communities(stdout(), found)
