"""Certified communities and attacks, for the terminal."""

from collections import Counter

from rich.console import Console
from rich.text import Text

from gpucert.core.names import counted
from gpucert.core.results.attack import Attack, AttackRecord
from gpucert.core.results.certificate import Result
from gpucert.core.results.communities import CommunitiesRecord
from gpucert.report import wording
from gpucert.report.terminal import facts, new_table, node_list, number, verdict_text
from gpucert.report.text import printable

_ROWS = 10


def print_communities(console: Console, found: CommunitiesRecord) -> None:
    certificate = found.certificate
    sizes = Counter(member.community for member in found.members)
    held = Counter(member.community for member in found.members if member.verdict == "together")
    safe = Counter(
        member.community for member in found.members if member.verdict == "together" and member.radius
    )
    chiefs = {member.community: member.representative for member in found.members}
    console.print(facts(wording.settings(certificate)), "")
    console.print(
        f"{len(sizes):,} communities, modularity {found.modularity:.3f}. Of the {len(certificate.results):,} "
        f"nodes that are not representatives, {held.total():,} provably stay with theirs, "
        f"{safe.total():,} of them against at least one flip.\n"
    )
    numeric = "Community", "Nodes", "Together", "Radius 1 or more"
    table = new_table(numeric[0], "Representative", *numeric[1:], numeric=numeric)
    for label in range(min(sum(size > 1 for size in sizes.values()), _ROWS)):
        table.add_row(
            str(label), node_list([chiefs[label]]), *(number(of[label]) for of in (sizes, held, safe))
        )
    console.print(table, "")

    console.print("The most fragile nodes (--out FILE.csv lists all):\n")
    numeric_too = "Radius", "Together"
    table = new_table("Node", "Representative", "Verdict", *numeric_too, numeric=numeric_too)
    for row in sorted(certificate.results, key=lambda row: row.together_count)[:_ROWS]:
        names = (node_list([node]) for node in row.nodes)
        table.add_row(*names, verdict_text(row.verdict), number(row.radius), number(row.together_count))
    console.print(table, "")
    console.print(
        Text(printable(wording.guarantee(certificate))), "Each set here is a node and its representative."
    )


def print_attacks(console: Console, report: AttackRecord) -> None:
    console.print(facts(wording.settings(report.certificate)), "")
    for attack in report.attacks:
        console.print(Text.assemble((f"{attack.goal.capitalize()} ", "bold"), node_list(attack.before.nodes)))
        console.print(_outcome(attack))
        for flip in attack.flips:
            console.print(Text.assemble(f"  {flip.action:<7}", node_list(flip.nodes)))
        table = new_table("Graph", "Plain", "Smoothed", "Radius", numeric=["Radius"])
        graphs: list[tuple[str, Result | None]] = [("input", attack.before), ("attacked", attack.after)]
        for name, result in graphs:
            if result:
                table.add_row(name, result.plain_verdict, verdict_text(result.verdict), number(result.radius))
        console.print("", table, "")
    console.print(Text(printable(wording.guarantee(report.certificate))))


def _outcome(attack: Attack) -> str:
    if not attack.flips:
        return (
            f"No attack found within {counted(attack.budget, 'flip')}, in "
            f"{counted(attack.detector_runs, 'detector run')}. That is no proof that none exists."
        )
    flips = counted(len(attack.flips), "flip")
    if not attack.succeeded:
        return f"{flips} worked in the search but not in the replay, so the detector is not deterministic:"
    inside = attack.before.radius is not None and len(attack.flips) <= attack.before.radius
    return f"The plain detector fell to {flips}, {'within' if inside else 'beyond'} the certified radius:"
