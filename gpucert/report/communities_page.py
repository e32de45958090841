"""Certified communities as a self-contained page, and as a view in a notebook."""

from collections import Counter
from heapq import nsmallest
from typing import Any

from gpucert.core.results.communities import CommunitiesRecord
from gpucert.report import membership
from gpucert.report.colours import of_community
from gpucert.report.drawing.communities import close_up, overview
from gpucert.report.methods import words_of
from gpucert.report.pages import render
from gpucert.report.plots import radius_plot
from gpucert.report.set_table import set_table

_WEAKEST_LISTED, _LISTED_IN_A_VIEW, _MOST_FOLDED = 10, 10, 2000


def communities_page(found: CommunitiesRecord) -> str:
    certificate, table = found.certificate, found.community_table
    listed = membership.shortlist(found, membership.MOST_LISTED)
    numbers = {each.community for each in listed}
    rest = [each for each in table if each.community not in numbers]
    others = "The other community" if len(rest) == 1 else f"The other {len(rest):,} communities"
    if len(rest) > _MOST_FOLDED:
        others = f"{_MOST_FOLDED:,} of the other {len(rest):,} communities (the JSON file has them all)"
    return render(
        "communities.html",
        certificate,
        **_common(found),
        headline=membership.finding(found),
        statuses=Counter(member.status for member in found.members),
        communities=membership.table_of(found, listed),
        colours=[of_community(each.community) for each in listed],
        others=rest and others,
        rest=membership.table_of(found, rest[:_MOST_FOLDED]),
        close_up=close_up(found),
        plot=radius_plot(certificate),
        table=set_table(
            certificate,
            membership.attachment,
            {each.representative: membership.title(each) for each in table},
        ),
    )


def communities_view(found: CommunitiesRecord) -> str:
    listed = membership.shortlist(found, _LISTED_IN_A_VIEW)
    return render(
        "communities_view.html",
        found.certificate,
        **_common(found),
        headline=membership.headline(found),
        communities=membership.table_of(found, listed),
        others=len(listed) < len(found.community_table),
    )


def _common(found: CommunitiesRecord) -> dict[str, Any]:
    weakest = nsmallest(_WEAKEST_LISTED, found.certificate.results, key=membership.attachment)
    return {
        "explanation": membership.explanation(found),
        "scene": overview(found),
        "columns": words_of(found.certificate).after_the_verdict(),
        "listed": [(result, "") for result in weakest],
    }
