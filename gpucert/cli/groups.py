"""`gpucert groups`."""

from dataclasses import asdict
from typing import Annotated

from gpucert.api.settings import NOT_FOR_GROUPS, Settings
from gpucert.cli import inputs, outputs
from gpucert.cli.console import print_json, stdout
from gpucert.cli.flags import GraphArgument, JsonFlag, with_flags
from gpucert.read.options import ReadOptions
from gpucert.report import formats


@with_flags(without=NOT_FOR_GROUPS)
def groups(
    graph: GraphArgument,
    settings: Settings,
    reading: ReadOptions,
    out: Annotated[outputs.Paths, outputs.out_option("the groups", formats.GROUPS)] = None,
    as_json: JsonFlag = False,
) -> None:
    """Find the sets of nodes that provably stay together, tightest first."""
    outputs.check_out(out, formats.GROUPS, graph, settings, reading)

    from gpucert.api.groups import groups_of
    from gpucert.api.results import cautioned
    from gpucert.read.graphs import read_graph
    from gpucert.report.studies import print_groups

    with inputs.stdout_reserved():
        found = groups_of(read_graph(graph, **asdict(reading)), settings)
    with outputs.saved_first((out, found.save)):
        if as_json:
            print_json(cautioned(found).to_json())
        else:
            print_groups(stdout(), found)
