"""A certificate as a self-contained page, and as a view in a notebook."""

from typing import Any

from gpucert.core.results.certificate import CertificateRecord
from gpucert.errors import InputError
from gpucert.report import wording
from gpucert.report.answer import answers, headline, opening
from gpucert.report.drawing.sets import certificate_scene
from gpucert.report.methods import words_of
from gpucert.report.pages import render
from gpucert.report.plots import radius_plot
from gpucert.report.set_table import set_table

_LARGEST_NUMBER = 2**53  # that a page's script can hold


def certificate_page(certificate: CertificateRecord) -> str:
    require_showable(certificate)
    return render(
        "certificate.html",
        certificate,
        **_common(certificate),
        headline=opening(certificate),
        kinds=wording.kinds_of(certificate),
        plot=None if wording.is_few(certificate) else radius_plot(certificate),
        scene=certificate_scene(certificate),
        table=set_table(certificate),
    )


def certificate_view(certificate: CertificateRecord) -> str:
    require_showable(certificate)
    scene = certificate_scene(certificate) if wording.is_few(certificate) else None
    return render(
        "certificate_view.html",
        certificate,
        **_common(certificate),
        headline=headline(certificate),
        scene=scene,
    )


def _common(certificate: CertificateRecord) -> dict[str, Any]:
    listed, is_few = wording.listed_results(certificate), wording.is_few(certificate)
    return {
        "answers": answers(certificate),
        "columns": words_of(certificate).after_the_verdict(),
        "listed": [
            (result, "" if is_few else words_of(certificate).explanation(result)) for result in listed
        ],
    }


def require_showable(certificate: CertificateRecord) -> None:
    """Refuse numbers that no run gives. Whether the others are true is for `gpucert verify` to say."""
    for position, result in enumerate(certificate.results, start=1):
        numbers = result.together_count, result.radius, result.max_added, result.max_deleted
        if not (0 <= (result.p_lower or 0) <= 1 and all(0 <= (n or 0) <= _LARGEST_NUMBER for n in numbers)):
            raise InputError(f"the certificate is damaged: result {position:,} has a number out of range.")
    if certificate.alpha is not None and not 0 < certificate.alpha < 1:
        raise InputError(f"the certificate is damaged: its alpha is {certificate.alpha}.")
    for graph in certificate.small_graph, certificate.neighbourhood:
        if graph and not all(0 <= end < len(graph["nodes"]) for edge in graph["edges"] for end in edge):
            raise InputError("the certificate is damaged: an edge kept for drawing has no node at one end.")
