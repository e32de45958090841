"""Which members stray, and each member's links under margin."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from gpucert.core.results.certificate import Node, Result
from gpucert.report.columns import number

_NAMED, _MEMBERS_LISTED = 6, 20


class Standings(NamedTuple):
    """Margin's counts, from the weakest member up. All but the first two columns are numbers."""

    headings: list[str]
    rows: list[list[str]]
    more: int


def named(nodes: Sequence[Node], most: int = _NAMED) -> str:
    more = f" and {len(nodes) - most:,} more" if len(nodes) > most else ""
    return ", ".join(map(str, nodes[:most])) + more


def of_strays(result: Result, draws: str) -> str:
    """Which members part from the others in the `draws`; empty if none is singled out."""
    if not result.strays:
        return ""
    if len(result.strays) >= len(result.nodes) - 1:
        sentence = "No group of its members stays together."
    elif len(result.strays) == 1:
        sentence = f"Member {named(result.strays)} strays from the others."
    else:
        sentence = f"Members {named(result.strays)} stray from the others."
    if result.contradicts_plain:  # no finding about the data (soundness rule 10)
        return f"{sentence} That is so in the {draws} only."
    return sentence


def standings(result: Result) -> Standings | None:
    if not result.margin or not result.margin.members:
        return None
    links = "Links home" if result.margin.test == "home" else "Links inside"
    ranked = sorted(result.margin.members, key=lambda member: inf if member.lead is None else member.lead)
    rows = [
        [
            str(member.node),
            "suspect" if member.suspect else "trusted",
            *map(number, (member.links, member.rival_links, member.lead)),
        ]
        for member in ranked[:_MEMBERS_LISTED]
    ]
    return Standings(["Member", "Role", links, "To strongest rival", "Lead"], rows, len(ranked) - len(rows))
