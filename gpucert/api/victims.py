"""Reads the victim sets, which may be saved groups and may have lost members, and makes their method."""

import logging
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from gpucert.api.planning import method_for
from gpucert.api.settings import Settings
from gpucert.api.threats import threats_named
from gpucert.core.absent import with_absent
from gpucert.core.advice import setting
from gpucert.core.graph import Graph
from gpucert.core.results.certificate import CertificateRecord
from gpucert.core.sets import NodeSets, victim_set
from gpucert.errors import InputError, warn
from gpucert.methods.known import AnyMethod
from gpucert.read.node_lists import read_victims, read_victims_and_absent
from gpucert.read.options import VictimColumns
from gpucert.read.values import is_path
from gpucert.store.certificates import is_certificate, read_certificate

log = logging.getLogger(__name__)


class Question(NamedTuple):
    """A method and its victim sets, with the certificate that those came from if they are saved groups."""

    method: AnyMethod
    victims: NodeSets
    groups: CertificateRecord | None = None

    def certify(self) -> CertificateRecord:
        return self.method.certify(self.victims, on_start=self._compare)

    def _compare(self, run: Mapping[str, Any]) -> None:
        if self.groups and (differences := "; ".join(_differences(self.groups, run))):
            warn(
                f"this run certifies another function than the one that found the groups: {differences}. "
                "So a verdict can differ even on the same graph."
            )


def question_of(
    graph: Graph,
    source: Any,
    settings: Settings,
    table: VictimColumns,
    *,
    require: str | None = None,
    encoding: str | None = None,
) -> Question:
    """A member that has left the graph is alone: in saved groups, and in a file that must be together."""
    reading: dict[str, Any] = {"encoding": encoding, "columns": table.victims_columns, "by": table.victims_by}
    rows: Sequence[Sequence[Hashable]]
    if groups := _saved_groups(source):
        if table != VictimColumns():
            raise InputError(f"saved groups take no {setting('victims_columns')} or {setting('victims_by')}.")
        rows, settings = [row.nodes for row in groups.results], _as_saved(settings, groups)
    elif require == "together" and is_path(source):
        known, unknown = read_victims_and_absent(source, graph, **reading)
        rows = [
            [*(graph.names[node] for node in nodes), *dict.fromkeys(names)]
            for nodes, names in zip(known, unknown, strict=True)
        ]
    else:
        return Question(
            method_for(graph, settings, encoding=encoding), read_victims(source, graph, **reading)
        )
    graph, absent = with_absent(graph, (node for row in rows for node in row))
    victims = NodeSets.of([victim_set(graph, row, f"set {at:,}") for at, row in enumerate(rows, start=1)])
    return Question(replace(method_for(graph, settings, encoding=encoding), absent=absent), victims, groups)


def _saved_groups(source: Any) -> CertificateRecord | None:
    if is_path(source) and is_certificate(Path(source)):
        source = read_certificate(Path(source))
    if not isinstance(source, CertificateRecord):
        return None
    if not source.found_groups:
        raise InputError(
            "the victims are a certificate, but not one of groups. List its sets in their place."
        )
    if not source.results:
        raise InputError("the saved search found no groups, so there is nothing to certify again.")
    return source


def _as_saved(settings: Settings, groups: CertificateRecord) -> Settings:
    """Without a threat of their own, the settings take that of the groups, and by default their method."""
    if threats_named(settings):
        return settings
    settings = replace(settings, anywhere=groups.unit == "edges", accounts=groups.unit == "accounts")
    if settings.method not in (None, groups.method):
        return settings
    radius = groups.target_radius if settings.target_radius is None else settings.target_radius
    return replace(settings, method=groups.method, target_radius=radius)


def _differences(groups: CertificateRecord, run: Mapping[str, Any]) -> Iterator[str]:
    then, now = _function(vars(groups)), _function(run)
    return (f"the {key} was {then[key]}, and is now {now[key]}" for key in then if then[key] != now[key])


def _function(run: Mapping[str, Any]) -> dict[str, Any]:
    detector = run["detector"]
    return {
        "method": run["method"],
        "target radius": run.get("target_radius") or "none",
        "threat": run["threat"]["kind"],
        "detector": f"{detector['name']} ({detector['implementation']})",
        "resolution": detector["resolution"],
        "detector seed": detector["seed"],
        "graph": "weighted" if run["graph"].get("weighted") else "unweighted",
    }
