"""Writes a result in the format that the file's name asks for."""

import json
import re
from collections.abc import Callable, Collection, Iterable, Sequence
from operator import attrgetter
from pathlib import Path
from typing import Any

import msgspec

from gpucert.core.results.attack import AttackRecord
from gpucert.core.results.certificate import CertificateRecord, Node, Result
from gpucert.core.results.communities import CommunitiesRecord, Membership
from gpucert.core.results.groups import GroupsRecord
from gpucert.core.results.shape import GROUP_FIELDS, WEIGHT_FIELDS, fields_in_use
from gpucert.core.results.traits import traits_of
from gpucert.errors import InputError
from gpucert.report import exports, formats
from gpucert.report.attacks import attack_page
from gpucert.report.caution import caution
from gpucert.report.certificate_page import certificate_page
from gpucert.report.communities_page import communities_page
from gpucert.report.groups_page import groups_page
from gpucert.report.guarantee import condition, guarantee
from gpucert.report.text import csv_text
from gpucert.store.atomic import check_writable, write_all, write_text
from gpucert.store.certificates import encode, header_of

_NEEDS_QUOTES = re.compile(r'[\s"]|^$')
_GRAPH_FILES = {".gexf": exports.as_gexf, ".graphml": exports.as_graphml}
_MARGIN_COLUMNS = "test", "unbounded", "home_size", "connectivity", "weakest"
_SCALAR_COLUMNS = (
    "verdict",
    "radius",
    "plain_verdict",
    "together_count",
    "p_lower",
    "max_added",
    "max_deleted",
)


def check_destination(path: Path, suffixes: Collection[str]) -> None:
    if path.suffix.lower() not in suffixes:
        raise InputError(f"cannot tell the format of {path}: its name must end in {' or '.join(suffixes)}.")
    check_writable(path)


def save_certificate(certificate: CertificateRecord, path: Path) -> None:
    check_destination(path, formats.CERTIFICATE)
    render = {".json": certificate_json, ".csv": _as_csv, ".html": certificate_page}[path.suffix.lower()]
    write_text(path, render(certificate))


def certificate_json(certificate: CertificateRecord) -> str:
    return encode(certificate, caution=caution(certificate), condition=condition(certificate))


def save_communities(found: CommunitiesRecord, path: Path) -> None:
    check_destination(path, formats.COMMUNITIES)
    renderers: dict[str, Callable[[CommunitiesRecord], str]] = {
        ".csv": _members_csv,
        ".json": communities_json,
        ".html": communities_page,
    }
    if render := renderers.get(suffix := path.suffix.lower()):
        write_text(path, render(found))
    else:
        write_all([(path, _GRAPH_FILES[suffix](found._graph, exports.of_communities(found)))])


def save_groups(groups: GroupsRecord, path: Path) -> None:
    check_destination(path, formats.GROUPS)
    renderers = {".json": certificate_json, ".csv": _groups_csv, ".html": groups_page}
    if render := renderers.get(suffix := path.suffix.lower()):
        write_text(path, render(groups))
    elif groups._graph is None:
        raise InputError(
            f"a {suffix} file holds the whole graph, which a loaded certificate lacks. Find the groups "
            "again, or annotate your own copy of the graph."
        )
    else:
        write_all([(path, _GRAPH_FILES[suffix](groups._graph, exports.of_groups(groups)))])


def _groups_csv(certificate: CertificateRecord) -> str:
    facts = [name for name in fields_in_use(certificate) if name in GROUP_FIELDS + WEIGHT_FIELDS]
    names = [*facts, "verdict", "radius", "plain_verdict"]
    rows = (
        [number, _joined(row.nodes), *(getattr(row, name) for name in names)]
        for number, row in enumerate(certificate.results, start=1)
    )
    return csv_text(["group", "nodes", *names], rows)


def save_attacks(report: AttackRecord, path: Path) -> None:
    check_destination(path, formats.ATTACKS)
    write_text(path, {".json": attacks_json, ".html": attack_page}[path.suffix.lower()](report))


def _members_csv(found: CommunitiesRecord) -> str:
    return _table(found.certificate, Membership.__slots__, member_rows(found))


def _table(certificate: CertificateRecord, header: Sequence[str], rows: Iterable[list[Any]]) -> str:
    """A table has no place for a sentence but a cell, so any condition stands in the first row."""
    if note := condition(certificate):
        header = [*header, "note"]
        rows = ([*row, None if at else note] for at, row in enumerate(rows))
    return csv_text(header, rows)


def member_rows(found: CommunitiesRecord) -> list[list[Any]]:
    return [[getattr(member, name) for name in Membership.__slots__] for member in found.members]


def communities_json(found: CommunitiesRecord) -> str:
    return _with_its_run(
        found.certificate,
        source=found.source,
        modularity=found.modularity,
        community_table=found.community_table,
        members=found.members,
    )


def attacks_json(report: AttackRecord) -> str:
    return _with_its_run(report.certificate, attacks=report.attacks)


def _with_its_run(certificate: CertificateRecord, **content: Any) -> str:
    """Results in another shape still say what was certified (soundness rule 9)."""
    left_out = "format", "small_graph", "neighbourhood"
    run = {key: value for key, value in header_of(certificate).items() if key not in left_out}
    return msgspec.json.encode(
        {"caution": caution(certificate), "guarantee": guarantee(certificate), **run, **content}
    ).decode()


def _as_csv(certificate: CertificateRecord) -> str:
    frontiers = {row.frontier for row in certificate.results}
    spelt = {
        frontier: " ".join(f"{added}a{deleted}d" for added, deleted in frontier) for frontier in frontiers
    }
    extras: dict[str, Callable[[Result], Any]] = {}
    if any(row.strays for row in certificate.results):
        extras["strays"] = lambda row: _joined(row.strays)
    if traits_of(certificate.method).can_be_fragile:
        extras["fragile"] = attrgetter("fragile")
    if traits_of(certificate.method).gives_margins:
        extras |= {name: attrgetter(f"margin.{name}") for name in _MARGIN_COLUMNS}
    rows = (
        [
            _joined(row.nodes),
            *[getattr(row, name) for name in _SCALAR_COLUMNS],
            spelt[row.frontier],
            *[extra(row) for extra in extras.values()],
        ]
        for row in certificate.results
    )
    return _table(certificate, ["nodes", *_SCALAR_COLUMNS, "frontier", *extras], rows)


def _joined(nodes: Sequence[Node]) -> str:
    """Names with spaces between them; a name that holds a space or a quote is a JSON string."""
    names = map(str, nodes)
    return " ".join(
        json.dumps(name, ensure_ascii=False) if _NEEDS_QUOTES.search(name) else name for name in names
    )
