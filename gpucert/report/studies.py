"""Certified communities and attacks, for the terminal."""

from rich.console import Console
from rich.table import Table
from rich.text import Text

from gpucert.core.results.attack import AttackRecord
from gpucert.core.results.certificate import Result
from gpucert.core.results.communities import CommunitiesRecord
from gpucert.report import membership, wording
from gpucert.report.attacks import outcome
from gpucert.report.caution import caution
from gpucert.report.columns import number
from gpucert.report.guarantee import guarantee
from gpucert.report.methods import words_of
from gpucert.report.provenance import settings_of
from gpucert.report.terminal import facts, new_table, node_list, print_caution, verdict_text
from gpucert.report.text import printable

_ROWS = 10


def print_communities(console: Console, found: CommunitiesRecord) -> None:
    certificate = found.certificate
    print_caution(console, caution(certificate))
    console.print(facts(settings_of(certificate)), "")
    console.print(f"{membership.headline(found)}.\n\n{membership.explanation(found)}\n")
    largest = [each for each in membership.communities_of(found)[:_ROWS] if each.size > 1]
    numeric = ["Nodes", "Firm", "Fragile", *["Against plain (!)"] * (wording.overruled(certificate) > 0)]
    table = new_table("Community", "Representative", *numeric, numeric=numeric)
    for each in largest:
        counts = [each.size, each.firm, each.fragile, each.against][: len(numeric)]
        table.add_row(node_list([each.title]), node_list([each.representative]), *map(number, counts))
    console.print(table, "")

    if weakest := membership.weakest(found, _ROWS):
        console.print("The most fragile nodes (--out FILE.csv lists all):\n")
        console.print(_nodes_table(found, weakest), "")
    console.print(Text(printable(guarantee(certificate))), "Each set here is a node and its representative.")


def _nodes_table(found: CommunitiesRecord, positions: list[int]) -> Table:
    nodes = [found.members[at].node for at in positions]
    results = {row.nodes[0]: row for row in found.certificate.results if row.nodes[0] in nodes}
    columns = words_of(found.certificate).after_the_verdict()
    headings = [column.heading for column in columns]
    numeric = [column.heading for column in columns if column.rank]
    table = new_table("Node", "Representative", "Verdict", *headings, numeric=numeric)
    for row in (results[node] for node in nodes):
        names = (node_list([node]) for node in row.nodes)
        table.add_row(*names, verdict_text(row), *(column.text(row) for column in columns))
    return table


def print_attacks(console: Console, report: AttackRecord) -> None:
    print_caution(console, caution(report.certificate))
    console.print(facts(settings_of(report.certificate)), "")
    for attack in report.attacks:
        console.print(Text.assemble((f"{attack.goal.capitalize()} ", "bold"), node_list(attack.before.nodes)))
        console.print(Text(printable(outcome(attack, report.certificate.unit))))
        for flip in attack.flips:
            console.print(Text.assemble(f"  {flip.action:<7}", node_list(flip.nodes)))
        table = new_table(
            "Graph", "Plain", words_of(report.certificate).heading, "Radius", numeric=["Radius"]
        )
        graphs: list[tuple[str, Result | None]] = [("input", attack.before), ("attacked", attack.after)]
        for name, result in graphs:
            if result:
                table.add_row(
                    name,
                    result.plain_verdict,
                    verdict_text(result),
                    wording.radius_text(report.certificate, result),
                )
        console.print("", table, "")
    console.print(Text(printable(guarantee(report.certificate))))
