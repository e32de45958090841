"""What a page records so that its run can be repeated."""

from gpucert.core.results.certificate import ThreatRecord
from gpucert.report.wording import Described, confidence_setting

_MOST_MEMBERS = 2000


def provenance(run: Described) -> dict[str, str]:
    lines = {
        "Confidence": confidence_setting(run),
        "Implementation": run.detector["implementation"],
        "Versions": ", ".join(f"{name} {version}" for name, version in run.versions.items()),
        "Graph's SHA-256": run.graph["sha256"],
        "Input": " ".join(run.graph["notes"]),
    }
    return {label: value for label, value in lines.items() if value}


def threat_members(threat: ThreatRecord) -> list[str]:
    """The attackers or the attackable pairs: all of them, or the first of a great many."""
    members = [*map(str, threat.get("attackers", ()))]
    members += [f"{one} \N{EN DASH} {other}" for one, other in threat.get("attacker_pairs", ())]
    if len(members) > _MOST_MEMBERS:
        members[_MOST_MEMBERS:] = [f"and {len(members) - _MOST_MEMBERS:,} more"]
    return members
