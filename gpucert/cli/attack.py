"""`gpucert attack`."""

from typing import Annotated

import typer

from gpucert.api.settings import ATTACK_TRIES, NOT_FOR_ATTACK, Settings
from gpucert.cli import inputs, outputs
from gpucert.cli.console import print_json, stdout
from gpucert.cli.flags import GraphArgument, JsonFlag, with_flags
from gpucert.read.options import ReadOptions, VictimColumns
from gpucert.report import formats


@with_flags(without=NOT_FOR_ATTACK)
def attack(
    graph: GraphArgument,
    settings: Settings,
    reading: ReadOptions,
    table: VictimColumns,
    victims: inputs.VictimsFlag = None,
    sets: inputs.SetFlag = None,
    budget: Annotated[
        int | None,
        typer.Option(metavar="K", help="The most changes for each set; its certified radius if left out."),
    ] = None,
    tries: Annotated[
        int, typer.Option(metavar="N", help="Candidates to test for each change.")
    ] = ATTACK_TRIES,
    out: Annotated[outputs.Paths, outputs.out_option("the attacks", formats.ATTACKS)] = None,
    as_json: JsonFlag = False,
) -> None:
    """Search for edge changes that fool the detector, and certify the attacked graph."""
    inputs.require_victims(victims, sets, table)
    outputs.check_out(out, formats.ATTACKS, graph, victims, settings, reading)

    from gpucert.api.results import AttackReport, cautioned, published
    from gpucert.report.studies import print_attacks
    from gpucert.studies.attack import attack_sets

    with inputs.stdout_reserved():
        method, chosen, _ = inputs.read_question(graph, victims, sets, settings, reading, table)
        report = published(AttackReport, attack_sets(method, chosen, budget, tries))
    with outputs.saved_first((out, report.save)):
        if as_json:
            print_json(cautioned(report).to_json())
        else:
            print_attacks(stdout(), report)
