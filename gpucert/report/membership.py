"""How firmly the nodes hold their places in certified communities."""

from collections import Counter
from heapq import nsmallest
from math import inf
from typing import Literal, NamedTuple, TypeAlias

from gpucert.core.names import counted
from gpucert.core.results.certificate import Node, Result
from gpucert.core.results.communities import CommunitiesRecord, Membership
from gpucert.report.wording import changes

Status: TypeAlias = Literal["firm", "fragile", "against plain", "representative"]

MOST_LISTED = 30


class Community(NamedTuple):
    number: int
    label: str | None
    representative: Node
    size: int
    firm: int
    fragile: int
    against: int

    @property
    def title(self) -> str:
        return str(self.number) if self.label is None else self.label


def status_of(member: Membership) -> Status:
    """A firm node provably stays with its representative against one change, as the plain detector has it."""
    if member.verdict == "representative":
        return "representative"
    if member.verdict not in ("abstain", member.plain_verdict):
        return "against plain"
    return "firm" if member.verdict == "together" and member.radius else "fragile"


def communities_of(found: CommunitiesRecord) -> list[Community]:
    """From the largest down."""
    counts = Counter((member.community, status_of(member)) for member in found.members)
    communities = []
    for chief in found.members:
        if chief.verdict == "representative":
            kinds: tuple[Status, ...] = "firm", "fragile", "against plain"
            held = [counts[chief.community, kind] for kind in kinds]
            communities.append(Community(chief.community, chief.label, chief.node, 1 + sum(held), *held))
    return sorted(communities)


def headline(found: CommunitiesRecord) -> str:
    """Verdicts against the plain detector's come first, and are not counted with the others."""
    counts = Counter(map(status_of, found.members))
    chiefs, against = counts["representative"], counts["against plain"]
    return (
        f"{counted(len(found.members), 'node')} in {chiefs:,} communit{'y' if chiefs == 1 else 'ies'}: "
        + f"{against:,} against the plain detector; " * (against > 0)
        + f"{counts['firm']:,} firm, {counts['fragile']:,} fragile"
    )


def explanation(found: CommunitiesRecord) -> str:
    source = {
        "consensus": "The partition is the consensus of many clusterings",
        "trusted": "The partition is that of the graph without the suspects, who then join their homes",
        "given": "The partition is your own",
    }[found.source]
    return (
        f"{source}, and has modularity {found.modularity:.3f}. Each node is certified in a set with its "
        "community's representative. It is firm if they provably stay together when "
        f"{changes(found.certificate, 1)}, and fragile if that is not proved."
    )


def attachment(row: Result | Membership) -> float:
    """Orders the nodes from the most loosely attached up."""
    if row.together_count is not None:
        return row.together_count
    return inf if row.radius is None else (row.radius + 1) * (1 if row.verdict == "together" else -1)


def weakest(found: CommunitiesRecord, most: int) -> list[int]:
    """The positions of the most loosely attached nodes that are not firm."""
    members = found.members
    loose = (at for at, each in enumerate(members) if status_of(each) in ("fragile", "against plain"))
    return nsmallest(most, loose, key=lambda at: attachment(members[at]))
