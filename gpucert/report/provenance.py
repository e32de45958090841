"""A run's settings in words, and what else a page records so that the run can be repeated."""

from gpucert.core.detector import BUILT_IN, REVISION, Detector
from gpucert.core.names import counted
from gpucert.core.results.certificate import ThreatRecord
from gpucert.report.methods import words_of
from gpucert.report.wording import Described, confidence_setting, where

_MOST_MEMBERS = 2000
_DETECTOR_NOTES = {"warm-louvain": "; starts from the fixed graph's communities, so it is not louvain"}


def settings_of(run: Described) -> dict[str, str]:
    graph, detector = run.graph, run.detector
    edges = counted(graph["edges"], "weighted edge" if graph.get("weighted") else "edge")
    threat = f"edges {where(run)} ({counted(run.threat['pairs'], 'pair')})"
    return {
        "Graph": f"{counted(graph['nodes'], 'node')}, {edges}{_rows_read(run)}",
        "Threat": "any accounts outside the set, with any edges" if run.unit == "accounts" else threat,
        **words_of(run).settings(),
        "Detector": f"{detector['name']} on {run.backend} (resolution {detector['resolution']:g}, "
        f"seed {detector['seed']}{_detector_notes(run)})",
    }


def _rows_read(run: Described) -> str:
    return f", from the rows where {' and '.join(run.graph['where'])}" if "where" in run.graph else ""


def _detector_notes(run: Described) -> str:
    name, implementation = run.detector["name"], run.detector["implementation"]
    is_old = name in BUILT_IN and Detector(name).as_recorded(implementation).revision < REVISION
    return _DETECTOR_NOTES.get(name, "") + f"; by {implementation}, not today's {name}" * is_old


def origin(run: Described) -> str:
    """Which data a page is about, and from when."""
    size = f"{counted(run.graph['nodes'], 'node')} and {counted(run.graph['edges'], 'edge')}"
    source = f"{run.graph_file}, with {size}" if run.graph_file else f"a graph of {size}"
    source += _rows_read(run)
    return f"From {source}. Certified on {run.date}." if run.date else f"From {source}."


def provenance(run: Described) -> dict[str, str]:
    lines = {
        "Confidence": confidence_setting(run),
        "Implementation": run.detector["implementation"],
        "Versions": ", ".join(f"{name} {version}" for name, version in run.versions.items()),
        "Graph's SHA-256": run.graph["sha256"],
    }
    return {label: value for label, value in lines.items() if value}


def threat_members(threat: ThreatRecord) -> list[str]:
    """The attackers or the attackable pairs: all of them, or the first of a great many."""
    members = [*map(str, threat.get("attackers", ()))]
    members += [f"{one} \N{EN DASH} {other}" for one, other in threat.get("attacker_pairs", ())]
    if len(members) > _MOST_MEMBERS:
        members[_MOST_MEMBERS:] = [f"and {len(members) - _MOST_MEMBERS:,} more"]
    return members
