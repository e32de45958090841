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

_WEAKEST_LISTED = 10


def communities_page(found: CommunitiesRecord) -> str:
    certificate, communities = found.certificate, membership.communities_of(found)
    names = {each.representative: each.title for each in communities}
    return render(
        "communities.html",
        certificate,
        **_common(found),
        statuses=Counter(map(membership.status_of, found.members)),
        communities=[each for each in communities[: membership.MOST_LISTED] if each.size > 1],
        community_count=len(communities),
        colour_of=of_community,
        close_up=close_up(found),
        plot=radius_plot(certificate),
        table=set_table(certificate, membership.attachment, names),
    )


def communities_view(found: CommunitiesRecord) -> str:
    return render("communities_view.html", found.certificate, **_common(found))


def _common(found: CommunitiesRecord) -> dict[str, Any]:
    weakest = nsmallest(_WEAKEST_LISTED, found.certificate.results, key=membership.attachment)
    return {
        "headline": membership.headline(found),
        "explanation": membership.explanation(found),
        "scene": overview(found),
        "columns": words_of(found.certificate).after_the_verdict(),
        "listed": [(result, "") for result in weakest],
    }
