"""Groups, certified communities and attacks, for the terminal."""

from rich.console import Console
from rich.table import Table
from rich.text import Text

from gpucert.core.advice import advice
from gpucert.core.results.attack import AttackRecord
from gpucert.core.results.certificate import CertificateRecord, Result
from gpucert.core.results.communities import CommunitiesRecord
from gpucert.report import groups, membership, wording
from gpucert.report.attacks import outcome
from gpucert.report.caution import caution
from gpucert.report.evidence import named
from gpucert.report.guarantee import guarantee
from gpucert.report.methods import words_of
from gpucert.report.provenance import settings_of
from gpucert.report.terminal import facts, new_table, node_list, print_caution, verdict_text
from gpucert.report.text import printable

_ROWS, _MEMBERS_NAMED = 10, 3


def print_communities(console: Console, found: CommunitiesRecord) -> None:
    certificate = found.certificate
    print_caution(console, caution(certificate))
    console.print(facts(settings_of(certificate)), "")
    console.print(f"{membership.headline(found)}.\n\n{membership.explanation(found)}\n")
    listed = membership.shortlist(found, _ROWS)
    if len(listed) < len(found.community_table):
        console.print(f"The largest and the tightest communities ({advice(out='FILE.html')} has all):\n")
    headings, rows = membership.table_of(found, listed)
    table = new_table(*headings, numeric=headings[2:5])
    for row in rows:
        table.add_row(*(Text(printable(cell)) for cell in row))
    console.print(table, "")

    if weakest := membership.weakest(found, _ROWS):
        console.print(f"The most fragile nodes ({advice(out='FILE.csv')} lists all):\n")
        console.print(_nodes_table(found, weakest), "")
    console.print(Text(printable(guarantee(certificate))), membership.sets_certified(found))


def _nodes_table(found: CommunitiesRecord, positions: list[int]) -> Table:
    columns = words_of(found.certificate).after_the_verdict()
    headings = [column.heading for column in columns]
    numeric = [column.heading for column in columns if column.rank]
    table = new_table("Node", "Representative", "Verdict", *headings, numeric=numeric)
    for at in positions:
        if row := found._results[at]:
            names = (node_list([node]) for node in (found.members[at].node, found.members[at].representative))
            table.add_row(*names, verdict_text(row), *(column.text(row) for column in columns))
    return table


def print_groups(console: Console, found: CertificateRecord) -> None:
    print_caution(console, caution(found))
    style = "bold green" if found.results else "bold yellow"
    console.print(
        Text.assemble((f"{groups.headline(found)}.", style), f"\n{printable(groups.summary(found))}\n")
    )
    if found.results:
        if len(found.results) > _ROWS:
            console.print(f"The {_ROWS} tightest ({advice(out='FILE.csv')} has all, with every member):\n")
        console.print(_groups_table(found), "", groups.TIGHTNESS, "", sep="\n")
    console.print(facts(settings_of(found)))
    if found.results:
        console.print(Text(f"\n{printable(guarantee(found))}"))


def _groups_table(found: CertificateRecord) -> Table:
    columns = groups.columns(found)
    headings = [column.heading.replace(" ", "\n") for column in columns]
    numeric = ["No.", *(heading for heading, column in zip(headings, columns, strict=True) if column.rank)]
    table = new_table("No.", "Members", *headings, numeric=numeric)
    for position, row in enumerate(found.results[:_ROWS], start=1):
        members = Text(printable(named(row.nodes, _MEMBERS_NAMED)))
        table.add_row(str(position), members, *(column.text(row) for column in columns))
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
