"""Writes a certificate in the format that the file's name asks for."""

import json
import re
from collections.abc import Collection, Sequence
from pathlib import Path

from gpucert.certificate import Certificate, Node
from gpucert.errors import InputError
from gpucert.io.atomic import check_writable, write_text
from gpucert.report.text import csv_text

_NEEDS_QUOTES = re.compile(r'[\s"]|^$')
_SCALAR_COLUMNS = (
    "verdict",
    "radius",
    "plain_verdict",
    "together_count",
    "p_lower",
    "max_added",
    "max_deleted",
)


def check_destination(path: Path, suffixes: Collection[str] = (".json", ".csv", ".html")) -> None:
    if path.suffix.lower() not in suffixes:
        raise InputError(f"cannot tell the format of {path}: its name must end in {' or '.join(suffixes)}.")
    check_writable(path)


def save(certificate: Certificate, path: Path) -> None:
    check_destination(path)
    render = {".json": Certificate.to_json, ".csv": _as_csv, ".html": _as_html}[path.suffix.lower()]
    write_text(path, render(certificate))


def _as_html(certificate: Certificate) -> str:
    from gpucert.report.certificate_page import certificate_page

    return certificate_page(certificate)


def _as_csv(certificate: Certificate) -> str:
    frontiers = {row.frontier for row in certificate.results}
    spelt = {
        frontier: " ".join(f"{added}a{deleted}d" for added, deleted in frontier) for frontier in frontiers
    }
    rows = (
        [_joined(row.nodes), *[getattr(row, name) for name in _SCALAR_COLUMNS], spelt[row.frontier]]
        for row in certificate.results
    )
    return csv_text(["nodes", *_SCALAR_COLUMNS, "frontier"], rows)


def _joined(nodes: Sequence[Node]) -> str:
    """Names with spaces between them; a name that holds a space or a quote is a JSON string."""
    names = map(str, nodes)
    return " ".join(
        json.dumps(name, ensure_ascii=False) if _NEEDS_QUOTES.search(name) else name for name in names
    )
