"""Groups as a self-contained page, and as a view in a notebook."""

from typing import Any

from gpucert.core.results.certificate import CertificateRecord
from gpucert.report import groups as words
from gpucert.report.certificate_page import require_showable
from gpucert.report.drawing.groups import groups_scene
from gpucert.report.pages import render
from gpucert.report.set_table import groups_table

_LISTED = 10


def groups_page(groups: CertificateRecord) -> str:
    table = {"table": groups_table(groups, words.columns(groups))} if groups.results else {}
    return render("groups.html", groups, **_common(groups), **table)


def groups_view(groups: CertificateRecord) -> str:
    return render("groups_view.html", groups, **_common(groups))


def _common(groups: CertificateRecord) -> dict[str, Any]:
    require_showable(groups)
    return {
        "headline": words.headline(groups),
        "summary": words.summary(groups),
        "tightness": words.TIGHTNESS,
        "columns": words.columns(groups),
        "listed": groups.results[:_LISTED],
        "scene": groups_scene(groups),
    }
