"""Certified communities and attacks, for the terminal."""

from collections import Counter
from heapq import nsmallest

from rich.console import Console
from rich.text import Text

from gpucert.core.names import counted
from gpucert.core.results.attack import Attack, AttackRecord
from gpucert.core.results.certificate import Result
from gpucert.core.results.communities import CommunitiesRecord
from gpucert.report import wording
from gpucert.report.caution import caution
from gpucert.report.columns import number
from gpucert.report.evidence import named
from gpucert.report.guarantee import guarantee
from gpucert.report.terminal import facts, new_table, node_list, print_caution, verdict_text
from gpucert.report.text import printable

_ROWS = 10


def print_communities(console: Console, found: CommunitiesRecord) -> None:
    certificate = found.certificate
    sizes = Counter(member.community for member in found.members)
    staying = [member for member in found.members if member.verdict == member.plain_verdict == "together"]
    held = Counter(member.community for member in staying)
    safe = Counter(member.community for member in staying if member.radius)
    change = "account" if certificate.unit == "accounts" else "flip"
    against = wording.overruled(certificate)
    chiefs = {member.community: member.representative for member in found.members}
    print_caution(console, caution(certificate))
    console.print(facts(wording.settings(certificate)), "")
    console.print(
        f"{len(sizes):,} communities, modularity {found.modularity:.3f}. Of the {len(certificate.results):,} "
        f"nodes that are not representatives, {held.total():,} provably stay with theirs, "
        f"{safe.total():,} of them against at least one {change}."
        + f" Another {against:,} have a verdict against the plain detector's (!)." * (against > 0)
        + "\n"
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
    for row in nsmallest(_ROWS, certificate.results, key=_attachment):
        names = (node_list([node]) for node in row.nodes)
        table.add_row(
            *names, verdict_text(row), wording.radius_text(certificate, row), number(row.together_count)
        )
    console.print(table, "")
    console.print(Text(printable(guarantee(certificate))), "Each set here is a node and its representative.")


def _attachment(row: Result) -> float:
    if row.together_count is not None:
        return row.together_count
    return ((row.radius or 0) + 1) * (1 if row.verdict == "together" else -1)


def print_attacks(console: Console, report: AttackRecord) -> None:
    print_caution(console, caution(report.certificate))
    console.print(facts(wording.settings(report.certificate)), "")
    for attack in report.attacks:
        console.print(Text.assemble((f"{attack.goal.capitalize()} ", "bold"), node_list(attack.before.nodes)))
        console.print(Text(printable(outcome(attack, report.certificate.unit))))
        for flip in attack.flips:
            console.print(Text.assemble(f"  {flip.action:<7}", node_list(flip.nodes)))
        table = new_table(
            "Graph", "Plain", wording.verdict_heading(report.certificate), "Radius", numeric=["Radius"]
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


def outcome(attack: Attack, unit: str) -> str:
    if attack.target == "margin" and attack.before.is_unbounded:
        return "No attack of any size can change this verdict."
    if not attack.flips:
        within = counted(attack.budget, "account" if unit == "accounts" else "flip")
        effort = f", in {counted(attack.detector_runs, 'detector run')}" * (attack.target == "plain")
        return f"No attack found within {within}{effort}. That is no proof that none exists."
    flips, size = counted(len(attack.flips), "flip"), len(attack.accounts or attack.flips)
    if attack.accounts:
        flips += f" by {counted(size, 'account')} ({named(attack.accounts)})"
    if not attack.succeeded:
        return f"{flips} worked in the search but not in the replay, so the detector is not deterministic:"
    radius = attack.before.radius
    if attack.target == "margin":
        return f"The margin verdict fell to {flips}{', so its radius is tight' * (size - 1 == radius)}:"
    inside = radius is not None and size <= radius
    return f"The plain detector fell to {flips}, {'within' if inside else 'beyond'} the certified radius:"
