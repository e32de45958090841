"""Fills the HTML templates. Every value is escaped, and a page can load and run nothing but itself."""

import base64
import hashlib
from functools import cache
from importlib.resources import files
from typing import Any

import jinja2
from markupsafe import Markup

from gpucert.report import wording
from gpucert.report.caution import caution_in_parts
from gpucert.report.columns import number
from gpucert.report.drawing.layout import FONT_SIZE, for_a_page
from gpucert.report.evidence import standings
from gpucert.report.guarantee import condition, glossary, guarantee
from gpucert.report.methods import words_of
from gpucert.report.plots import Plot
from gpucert.report.provenance import origin, provenance, settings_of, threat_members
from gpucert.report.text import printable


def render(template: str, run: wording.Described, **values: Any) -> str:
    """Every page and view says what was run and what that promises; `values` add to that, or replace it."""
    common = {
        "run": run,
        "caution": caution_in_parts(run),
        "guarantee": guarantee(run),
        "glossary": glossary(run),
        "condition": condition(run),
        "settings": settings_of(run),
        "origin": origin(run),
        "provenance": provenance(run),
        "threat_members": threat_members(run.threat),
    }
    return render_alone(template, **common | values)


def render_alone(template: str, **values: Any) -> str:
    """A page that is about no run."""
    return _environment().get_template(template).render(values)


def _asset(name: str) -> Markup:
    return Markup((files("gpucert.report") / "templates" / name).read_text(encoding="utf-8"))


def _fingerprint(source: str) -> str:
    """How a Content Security Policy names one inline script or style."""
    return f"'sha256-{base64.b64encode(hashlib.sha256(source.encode()).digest()).decode()}'"


def _image_url(plot: Plot, **options: bool) -> str:
    return f"data:image/svg+xml;base64,{base64.b64encode(plot.render('svg', **options)).decode()}"


def _without_controls(value: Any) -> Any:
    return printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("gpucert.report"),
        autoescape=True,
        finalize=_without_controls,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals |= {
        "asset": _asset,
        "wording": wording,
        "words_of": words_of,
        "standings": standings,
        "label_size": FONT_SIZE,
    }
    environment.filters |= {
        "fingerprint": _fingerprint,
        "image_url": _image_url,
        "number": number,
        "placed": for_a_page,
    }
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment
