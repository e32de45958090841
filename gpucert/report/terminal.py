"""A certificate as tables for the terminal."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from gpucert.core.results.certificate import CertificateRecord, Result
from gpucert.report import wording
from gpucert.report.text import printable

_NODES_LISTED, _RADII_LISTED = 6, 16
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


def node_list(nodes: Sequence[object]) -> Text:
    more = f" and {len(nodes) - _NODES_LISTED:,} more" if len(nodes) > _NODES_LISTED else ""
    return Text(", ".join(map(printable, nodes[:_NODES_LISTED])) + more)


def verdict_text(verdict: str) -> Text:
    return Text(verdict, _STYLES[verdict])


def number(value: int | None) -> str:
    return "-" if value is None else f"{value:,}"


def print_certificate(console: Console, certificate: CertificateRecord) -> None:
    console.print(facts(wording.settings(certificate)), "")
    listed = wording.listed_results(certificate)
    if len(listed) < len(certificate.results):
        overruled = wording.overruled(certificate)
        console.print(f"{wording.headline(certificate)}. The plain detector disagrees on {overruled:,}.\n")
        console.print(by_radius(certificate.results), "")
        console.print(f"The {len(listed)} weakest sets (--out FILE.csv lists all):\n")
    console.print(_results(certificate, listed), "")
    console.print(Text(printable(wording.guarantee(certificate))))


def by_radius(results: Sequence[Result]) -> Table:
    """How many sets hold each verdict to at least each radius."""
    counts = Counter((result.verdict, result.radius) for result in results if result.radius is not None)
    largest = max((radius for _, radius in counts), default=0)
    headers = "Radius at least", "Together", "Apart"
    table = new_table(*headers, numeric=headers)
    for least in sorted({*range(0, largest, largest // _RADII_LISTED + 1), largest}):
        sums = (
            sum(count for (verdict, radius), count in counts.items() if verdict == wanted and radius >= least)
            for wanted in ("together", "apart")
        )
        table.add_row(number(least), *map(number, sums))
    return table


def _results(certificate: CertificateRecord, results: Sequence[Result]) -> Table:
    one_sided = ["Only\nadded", "Only\ndeleted"] if certificate.noise["beta"] is None else []
    numeric = ["Radius", *one_sided, "Together", "p_lower"]
    table = new_table("Victim set", "Plain", "Smoothed", *numeric, numeric=numeric)
    for result in results:
        budgets = [result.radius, result.max_added, result.max_deleted][: 1 + len(one_sided)]
        table.add_row(
            node_list(result.nodes),
            result.plain_verdict,
            verdict_text(result.verdict),
            *map(number, budgets),
            number(result.together_count),
            wording.bound(result.p_lower),
        )
    return table
