"""A certificate as tables for the terminal."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from math import inf

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from gpucert.core.advice import advice
from gpucert.core.results.certificate import CertificateRecord, Node, Result
from gpucert.report import wording
from gpucert.report.answer import answers
from gpucert.report.caution import caution
from gpucert.report.columns import number
from gpucert.report.evidence import Standings, named, standings
from gpucert.report.guarantee import guarantee
from gpucert.report.methods import words_of
from gpucert.report.provenance import settings_of
from gpucert.report.text import printable

_RADII_LISTED, _EXPLAINED = 16, 5
_RARER_KINDS = {"fragile": "Fragile", "against": "Against plain (!)"}
_STYLES = {
    "together": "green",
    "apart": "cyan",
    "abstain": "yellow",
    "fragile": "yellow",
    "against": "bold red",
}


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
    return Text(wording.verdict_text(result), _STYLES[result.kind])


def print_caution(console: Console, text: str | None) -> None:
    if text:
        console.print(Text.assemble(("Caution (!): ", "bold red"), printable(text), "\n"))


def print_certificate(console: Console, certificate: CertificateRecord) -> None:
    print_caution(console, caution(certificate))
    for each in answers(certificate):
        style = f"bold {_STYLES[each.result.kind]}"
        text = printable(f"{each.strength} {each.reason}").strip()
        console.print(Text.assemble((f"{each.finding}.", style), f"\n{text}\n"))
        if members := standings(each.result):
            console.print(_standings(members), "")
    console.print(facts(settings_of(certificate)), "")
    listed = wording.listed_results(certificate)
    if len(listed) < len(certificate.results) or wording.overruled(certificate):
        console.print(f"{wording.tally(certificate)}.\n")
    if len(listed) < len(certificate.results):
        console.print(by_radius(certificate.results), "")
        console.print(f"The {len(listed)} weakest sets ({advice(out='FILE.csv')} lists all):\n")
    console.print(_results(certificate, listed), "")
    if not wording.is_few(certificate):
        _explain_some(console, certificate, listed)
    console.print(Text(printable(guarantee(certificate))))
    if any(wording.is_capped(certificate, result) for result in listed):
        console.print('"At least": all samples agree, so only their number limits that radius.')
    if not wording.is_few(certificate) and any(result.fragile for result in listed):
        console.print(f'"Fragile": {wording.FRAGILE}')


def _explain_some(console: Console, certificate: CertificateRecord, results: Sequence[Result]) -> None:
    explained = [(result, text) for result in results if (text := words_of(certificate).explanation(result))]
    for result, text in explained[:_EXPLAINED]:
        console.print(Text.assemble((printable(named(result.nodes)), "bold"), f": {printable(text)}\n"))
        if members := standings(result):
            console.print(_standings(members), "")
    if len(explained) > _EXPLAINED:
        console.print(f"{advice(out='FILE.html')} explains the other sets too.\n")


def by_radius(results: Sequence[Result]) -> Table:
    """How many sets hold each verdict to at least each radius."""
    counts = Counter(
        (row.kind, inf if row.is_unbounded else row.radius) for row in results if row.radius is not None
    )
    kinds = {"together": "Together", "apart": "Apart"}
    occurring = {kind for kind, _ in counts}
    kinds |= {kind: heading for kind, heading in _RARER_KINDS.items() if kind in occurring}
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
    columns = words_of(certificate).after_the_verdict()
    headings = [column.heading.replace(" ", "\n") for column in columns]
    numeric = [heading for heading, column in zip(headings, columns, strict=True) if column.rank]
    table = new_table("Set", "Plain", words_of(certificate).heading, *headings, numeric=numeric)
    for row in results:
        cells = (column.text(row) for column in columns)
        table.add_row(node_list(row.nodes), row.plain_verdict, verdict_text(row), *cells)
    return table


def _standings(members: Standings) -> Table:
    table = new_table(*members.headings, numeric=members.headings[2:])
    for name, *cells in members.rows:
        table.add_row(node_list([name]), *cells)
    if members.more:
        table.add_row(f"and {members.more:,} more")
    return table
