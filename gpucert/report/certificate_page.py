"""A certificate as a self-contained page, and as a table in a notebook."""

from collections import Counter
from math import inf
from typing import Any

from gpucert.core.results.accuracy import Accuracy
from gpucert.core.results.certificate import CertificateRecord
from gpucert.errors import InputError
from gpucert.report import wording
from gpucert.report.caution import caution
from gpucert.report.columns import after_the_verdict
from gpucert.report.drawing import drawing_of
from gpucert.report.evidence import explanation
from gpucert.report.guarantee import guarantee
from gpucert.report.pages import render
from gpucert.report.plots import ACCOUNTS, ANY_MIX, BLUE, GREEN, GREY, ONLY_ADDED, ONLY_DELETED, Plot
from gpucert.report.provenance import provenance, threat_members
from gpucert.report.set_table import packed

_LARGEST_NUMBER = 2**53  # that a page's script can hold


def certificate_page(certificate: CertificateRecord) -> str:
    _require_showable(certificate)
    results = certificate.results
    return render(
        "certificate.html",
        **_common(certificate),
        verdicts=Counter(result.verdict for result in results if not result.contradicts_plain),
        overruled=wording.overruled(certificate),
        plot=_radius_plot(certificate),
        drawing=drawing_of(certificate),
        table=packed(results, with_frontiers=wording.is_asymmetric(certificate)),
        provenance=provenance(certificate),
        members=threat_members(certificate.threat),
    )


def certificate_view(certificate: CertificateRecord) -> str:
    """A fragment with no script and no style sheet, which would leak into the notebook around it."""
    _require_showable(certificate)
    return render("certificate_view.html", **_common(certificate))


def _common(certificate: CertificateRecord) -> dict[str, Any]:
    listed = wording.listed_results(certificate)
    return {
        "certificate": certificate,
        "guarantee": guarantee(certificate),
        "caution": caution(certificate),
        "verdict_heading": wording.verdict_heading(certificate),
        "columns": after_the_verdict(certificate),
        "headline": wording.headline(certificate),
        "settings": wording.settings(certificate),
        "asymmetric": wording.is_asymmetric(certificate),
        "listed": [(result, explanation(result)) for result in listed],
    }


def _radius_plot(certificate: CertificateRecord) -> Plot:
    budgets = {ACCOUNTS if certificate.unit == "accounts" else ANY_MIX: "radius"}
    if wording.is_asymmetric(certificate):
        budgets |= {ONLY_ADDED: "max_added", ONLY_DELETED: "max_deleted"}
    groups = {"either": ("together", "apart"), "together": ("together",), "apart": ("apart",)}
    panels = {
        axis: {
            label: Accuracy.of(
                (inf if result.is_unbounded else getattr(result, budget))
                if result.verdict in verdicts
                else None
                for result in certificate.results
            )
            for label, verdicts in groups.items()
        }
        for axis, budget in budgets.items()
    }
    title = "Verdicts that provably survive an attack"
    return Plot(title, "Share of all victim sets", "Verdict", panels, (GREY, GREEN, BLUE), least_inches=8)


def _require_showable(certificate: CertificateRecord) -> None:
    """Refuse numbers that no run gives. Whether the others are true is for `gpucert verify` to say."""
    for position, result in enumerate(certificate.results, start=1):
        numbers = result.together_count, result.radius, result.max_added, result.max_deleted
        if not (0 <= (result.p_lower or 0) <= 1 and all(0 <= (n or 0) <= _LARGEST_NUMBER for n in numbers)):
            raise InputError(f"the certificate is damaged: result {position:,} has a number out of range.")
    if certificate.alpha is not None and not 0 < certificate.alpha < 1:
        raise InputError(f"the certificate is damaged: its alpha is {certificate.alpha}.")
    graph = certificate.small_graph
    if graph and not all(0 <= end < len(graph["nodes"]) for edge in graph["edges"] for end in edge):
        raise InputError("the certificate is damaged: an edge of its small graph has no node at one end.")
