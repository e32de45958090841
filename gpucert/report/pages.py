"""Fills the HTML templates. Every value is escaped, and a page can load and run nothing but itself."""

import base64
import hashlib
from functools import cache
from importlib.resources import files
from typing import Any

import jinja2
from markupsafe import Markup

from gpucert.report.columns import number
from gpucert.report.plots import Plot
from gpucert.report.text import printable


def render(template: str, **values: Any) -> str:
    return _environment().get_template(template).render(values)


def _asset(name: str) -> Markup:
    return Markup((files("gpucert.report") / "templates" / name).read_text(encoding="utf-8"))


def _fingerprint(source: str) -> str:
    """How a Content Security Policy names one inline script or style."""
    return f"'sha256-{base64.b64encode(hashlib.sha256(source.encode()).digest()).decode()}'"


def _image_url(plot: Plot) -> str:
    return f"data:image/svg+xml;base64,{base64.b64encode(plot.render('svg')).decode()}"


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
    environment.globals["asset"] = _asset
    environment.filters |= {"fingerprint": _fingerprint, "image_url": _image_url, "number": number}
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment
