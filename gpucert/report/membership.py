"""How firmly the nodes hold their places in certified communities, and which communities are distinct."""

from collections import Counter
from heapq import nlargest, nsmallest
from math import inf

from gpucert.core.names import counted
from gpucert.core.results.certificate import Result
from gpucert.core.results.communities import CommunitiesRecord, Community, Membership
from gpucert.report.columns import number
from gpucert.report.wording import changes, foe

MOST_LISTED = 30

_SOURCES = {
    "consensus": "The partition is the consensus of many clusterings.",
    "trusted": "The partition is that of the graph without the suspects, who then form rings or join their "
    "homes.",
    "given": "The partition is your own.",
}


def title(community: Community) -> str:
    return str(community.community) if community.label is None else community.label


def shortlist(found: CommunitiesRecord, most: int) -> list[Community]:
    """The largest communities, and the tightest of the rest, which is where a small ring would be."""
    table = [each for each in found.community_table if each.size > 1]
    tightest = nlargest(most - most // 2, table[most // 2 :], key=lambda each: each.tightness)
    return table[: most // 2] + sorted(tightest, key=lambda each: each.community)


def table_of(found: CommunitiesRecord, communities: list[Community]) -> tuple[list[str], list[list[str]]]:
    """Headings and rows. The first two columns and the last two hold words, and the others numbers."""
    headings = ["Community", "Representative", "Nodes", "Firm", "Tightness", "Rival", "Distinct"]
    rows = [
        [
            title(each),
            str(each.representative),
            number(each.size),
            f"{each.firm_share:.0%}",
            f"{each.tightness:.2f}",
            "none" if each.rival is None else title(found.community_table[each.rival]),
            _distinct(each),
        ]
        for each in communities
    ]
    return headings, rows


def _distinct(community: Community) -> str:
    if community.rival is None:
        return "cut off"
    return "yes (!)" if _is_doubtful(community) else "yes" if community.distinct else "no"


def _in_doubt(found: CommunitiesRecord) -> str:
    """What follows the count of those that are not distinct."""
    doubtful = sum(map(_is_doubtful, found.community_table))
    return f" ({doubtful:,} more in doubt)" if doubtful else ""


def _is_doubtful(community: Community) -> bool:
    return community.distinct and community.rival_plain_verdict == "together"


def headline(found: CommunitiesRecord) -> str:
    """Verdicts against the plain detector's are not counted with the others."""
    counts, table = Counter(member.status for member in found.members), found.community_table
    blurred = sum(not each.distinct for each in table)
    communities = f"{len(table):,} {'community' if len(table) == 1 else 'communities'}"
    against = f"{counts['against plain']:,} against the plain detector; " if counts["against plain"] else ""
    return (
        f"{counted(len(found.members), 'node')} in {communities}, {blurred:,} not distinct"
        f"{_in_doubt(found)}, at modularity {found.modularity:.3f}: "
        f"{against}{counts['firm']:,} firm, {counts['fragile']:,} fragile, "
        f"{counted(counts['representative'], 'representative')}"
    )


def finding(found: CommunitiesRecord) -> str:
    """The headline as a sentence, for a page."""
    counts, table = Counter(member.status for member in found.members), found.community_table
    blurred = sum(not each.distinct for each in table)
    claim = "provably keep their place"
    if _is_narrow(found):
        claim += f" under one change by these {foe(found.certificate)}s"
    doubt = "In doubt: " if counts["against plain"] else ""
    return (
        f"{doubt}{counts['firm']:,} of {counted(len(found.members), 'node')} {claim}, and "
        f"{blurred:,} of {len(table):,} {'community' if len(table) == 1 else 'communities'} "
        f"{'is' if blurred == 1 else 'are'} not distinct{_in_doubt(found)}, "
        f"at modularity {found.modularity:.3f}"
    )


def explanation(found: CommunitiesRecord) -> str:
    certificate = found.certificate
    sentences = [
        _SOURCES[found.source],
        "A node is firm if it provably stays with its community's representative when "
        f"{changes(certificate, 1)}, and fragile if that is not proved.",
        "A community is distinct if its representative provably stays apart, under such a change, from that "
        "of its rival: the community that it is most closely linked to.",
    ]
    if _is_narrow(found):
        sentences.append(
            f"Under so narrow a threat, firm and distinct mean out of these {foe(certificate)}s' reach, if "
            "they make one change. They are no evidence of structure: a random graph has firm nodes too."
        )
    if _has_rings(found):
        sentences.append(
            "A ring is certified whole, so its members share the ring's verdict and radius. Its border is "
            "certified by one member alone, whom a single link can tie to the rival. So a firm ring, and its "
            "rival, need not be distinct."
        )
    if cut_off := sum(each.rival is None for each in found.community_table):
        sentences.append(
            f"A community that no edge leaves is cut off: it has no rival, and counts as distinct without a "
            f"proof. This partition has {cut_off:,}."
        )
    if doubtful := sum(map(_is_doubtful, found.community_table)):
        sentences.append(
            f"For {doubtful:,} of the distinct ones, marked (!), the plain detector joins the two "
            "representatives, so the border may be the method's doing."
        )
    return " ".join(sentences)


def _is_narrow(found: CommunitiesRecord) -> bool:
    return found.certificate.threat["kind"] not in ("anywhere", "accounts")


def _has_rings(found: CommunitiesRecord) -> bool:
    return any(len(row.nodes) > 2 for row in found.certificate.results)


def sets_certified(found: CommunitiesRecord) -> str:
    return (
        f"Each set here is a node and its representative{', or a whole ring' if _has_rings(found) else ''}."
    )


def attachment(row: Result | Membership) -> float:
    """Orders the nodes from the most loosely attached up."""
    if row.together_count is not None:
        return row.together_count
    return inf if row.radius is None else (row.radius + 1) * (1 if row.verdict == "together" else -1)


def weakest(found: CommunitiesRecord, most: int) -> list[int]:
    """The positions of the most loosely attached nodes that are not firm."""
    members = found.members
    loose = (at for at, each in enumerate(members) if each.status in ("fragile", "against plain"))
    return nsmallest(most, loose, key=lambda at: attachment(members[at]))
