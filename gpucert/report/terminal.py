"""A certificate as tables for the terminal."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from math import inf

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from gpucert.core.results.certificate import CertificateRecord, MarginEvidence, Node, Result
from gpucert.report import wording
from gpucert.report.caution import caution
from gpucert.report.columns import after_the_verdict, number
from gpucert.report.evidence import explanation, named
from gpucert.report.guarantee import guarantee
from gpucert.report.text import printable

_RADII_LISTED, _EXPLAINED, _MEMBERS_LISTED = 16, 5, 20
_STYLES = {"together": "green", "apart": "cyan", "abstain": "yellow"}


def new_table(*headers: str, numeric: Iterable[str] = ()) -> Table:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False, collapse_padding=True)
    for header in headers:
        table.add_column(header, justify="right" if header in numeric else "left", overflow="fold")
    return table


def facts(lines: Mapping[str, str]) -> Table:
    grid = Table.grid(padding=(0, 2))
    grid.add_column(style="bold")
    grid.add_column(overflow="fold")
    for label, value in lines.items():
        grid.add_row(label, Text(printable(value)))
    return grid


def node_list(nodes: Sequence[Node]) -> Text:
    return Text(printable(named(nodes)))


def verdict_text(result: Result) -> Text:
    if result.contradicts_plain:
        return Text(f"{result.verdict} (!)", "bold red")
    return Text(result.verdict, _STYLES[result.verdict])


def print_caution(console: Console, text: str | None) -> None:
    if text:
        console.print(Text.assemble(("Caution (!): ", "bold red"), printable(text), "\n"))


def print_certificate(console: Console, certificate: CertificateRecord) -> None:
    print_caution(console, caution(certificate))
    console.print(facts(wording.settings(certificate)), "")
    listed = wording.listed_results(certificate)
    if len(listed) < len(certificate.results) or wording.overruled(certificate):
        console.print(f"{wording.headline(certificate)}.\n")
    if len(listed) < len(certificate.results):
        console.print(by_radius(certificate.results), "")
        console.print(f"The {len(listed)} weakest sets (--out FILE.csv lists all):\n")
    console.print(_results(certificate, listed), "")
    explained = [(result, text) for result in listed if (text := explanation(result))]
    for result, text in explained[:_EXPLAINED]:
        console.print(Text.assemble((printable(named(result.nodes)), "bold"), f": {printable(text)}\n"))
        if result.margin and result.margin.members:
            console.print(_standings(result.margin), "")
    if len(explained) > _EXPLAINED:
        console.print("--out FILE.json explains the other sets too.\n")
    console.print(Text(printable(guarantee(certificate))))
    if any(wording.radius_text(certificate, result).startswith("at least") for result in listed):
        console.print('"At least": all samples agree, so only their number limits that radius.')


def by_radius(results: Sequence[Result]) -> Table:
    """How many sets hold each verdict to at least each radius."""
    counts = Counter(
        ("against" if row.contradicts_plain else row.verdict, inf if row.is_unbounded else row.radius)
        for row in results
        if row.radius is not None
    )
    kinds = {"together": "Together", "apart": "Apart"}
    if any(kind == "against" for kind, _ in counts):
        kinds["against"] = "Against plain (!)"
    largest = int(max((radius for _, radius in counts if radius != inf), default=0))
    steps: list[float] = sorted({*range(0, largest, largest // _RADII_LISTED + 1), largest})
    headers = "Radius at least", *kinds.values()
    table = new_table(*headers, numeric=headers)
    for least in steps + [inf] * any(radius == inf for _, radius in counts):
        sums = (
            sum(count for (kind, radius), count in counts.items() if kind == wanted and radius >= least)
            for wanted in kinds
        )
        table.add_row("any" if least == inf else f"{least:,}", *map(number, sums))
    return table


def _results(certificate: CertificateRecord, results: Sequence[Result]) -> Table:
    columns = after_the_verdict(certificate)
    headings = [column.heading.replace(" ", "\n") for column in columns]
    numeric = [heading for heading, column in zip(headings, columns, strict=True) if column.is_numeric]
    table = new_table("Set", "Plain", wording.verdict_heading(certificate), *headings, numeric=numeric)
    for row in results:
        cells = (column.text(row) for column in columns)
        table.add_row(node_list(row.nodes), row.plain_verdict, verdict_text(row), *cells)
    return table


def _standings(evidence: MarginEvidence) -> Table:
    numeric = "Links home" if evidence.test == "home" else "Links inside", "To strongest rival", "Lead"
    table = new_table("Member", "Role", *numeric, numeric=numeric)
    ranked = sorted(evidence.members, key=lambda member: inf if member.lead is None else member.lead)
    for member in ranked[:_MEMBERS_LISTED]:
        counts = member.links, member.rival_links, member.lead
        table.add_row(
            node_list([member.node]), "suspect" if member.suspect else "trusted", *map(number, counts)
        )
    if len(ranked) > _MEMBERS_LISTED:
        table.add_row(f"and {len(ranked) - _MEMBERS_LISTED:,} more")
    return table
