"""Why margin gave a verdict, and which members stray, in plain words."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from gpucert.core.names import counted
from gpucert.core.results.certificate import MarginEvidence, Node, Result
from gpucert.report.columns import number

_NAMED, _MEMBERS_LISTED = 6, 20


class Standings(NamedTuple):
    """Margin's counts, from the weakest member up. All but the first two columns are numbers."""

    headings: list[str]
    rows: list[list[str]]
    more: int


def named(nodes: Sequence[Node]) -> str:
    more = f" and {len(nodes) - _NAMED:,} more" if len(nodes) > _NAMED else ""
    return ", ".join(map(str, nodes[:_NAMED])) + more


def explanation(result: Result) -> str:
    """Empty if there is nothing to add to the verdict."""
    sentences = [_test(result, result.margin)] if result.margin else []
    if result.strays and len(result.strays) >= len(result.nodes) - 1 and not result.margin:
        sentences.append("No group of its members stays together.")
    elif result.strays:
        verb = "does not belong" if len(result.strays) == 1 else "do not belong"
        if not result.margin:
            verb = f"stray{'s' * (len(result.strays) == 1)} from the others"
        sentences.append(f"Member{'s' * (len(result.strays) > 1)} {named(result.strays)} {verb}.")
    if sentences and result.contradicts_plain and not result.margin:  # no finding about the data (rule 10)
        sentences.append(f"That is so in the {'votes' if result.p_lower is None else 'noisy samples'} only.")
    return " ".join(sentences)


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


def _test(result: Result, evidence: MarginEvidence) -> str:
    home = (
        f"a trusted community of {counted(evidence.home_size, 'node')}"
        if evidence.home_size
        else "a trusted community"
    )
    if evidence.test == "trusted":
        held = f"{home} holds" if result.verdict == "together" else "no one trusted community holds"
        return f"It has no suspect, and {held} it all, whatever edges the suspects have."
    lead = next((member.lead for member in evidence.members if member.node == evidence.weakest), None)
    weakest = f"The weakest member is {evidence.weakest}, with a lead of {lead}."
    if result.verdict == "together" and evidence.test == "home":
        return f"It passes the home test: each suspect links more to {home} than to any other. {weakest}"
    if result.verdict == "together":
        return (
            "It passes the ring test: each member has more links inside the set than into any trusted "
            "community, "
            f"and it takes {counted(evidence.connectivity or 0, 'cut')} to split it. {weakest}"
        )
    nearest = f"the home test, with {home}" if evidence.test == "home" else "the ring test"
    pieces = " Its members are not all connected." * (evidence.connectivity == 0)
    never = " No change to the suspects' edges can make it pass either." * evidence.unbounded
    return f"It fails both tests, and comes nearest to {nearest}.{pieces}{never}"
