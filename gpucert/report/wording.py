"""A certificate in plain words, for every kind of output."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from typing import TypeAlias

from gpucert.core.names import counted
from gpucert.core.noise import Noise
from gpucert.core.results.certificate import CertificateRecord, Result
from gpucert.core.results.evaluation import EvaluationRecord

Described: TypeAlias = CertificateRecord | EvaluationRecord  # both record their run under the same names

_LISTED_IN_FULL, _WEAKEST_LISTED = 30, 10
_DETECTOR_NOTES = {"warm-louvain": "; starts from the fixed graph's communities, so it is not louvain"}


def headline(certificate: CertificateRecord) -> str:
    verdicts = Counter(result.verdict for result in certificate.results)
    parts = [
        f"{verdicts[verdict]:,} {verdict}"
        for verdict in ("together", "apart", "abstain")
        if verdicts[verdict]
    ]
    return f"{counted(len(certificate.results), 'victim set')}: {', '.join(parts)}"


def guarantee(certificate: Described, family: str = "all sets") -> str:
    """`family` names the sets over which the family correction has split alpha."""
    scope = f"for {family} at once" if certificate.correction == "family" else "for each set"
    caveat = " by the paper's accounting" if certificate.correction == "paper" else ""
    return (
        f"With {confidence(certificate.alpha)} confidence {scope}{caveat}, the smoothed "
        f"{certificate.detector['name']} detector keeps a set's verdict when an attacker adds or removes "
        f"up to its radius in edges {where(certificate)}."
    )


def confidence(alpha: float) -> str:
    """Never rounded up to 100%."""
    return f"{(100 - 100 * Decimal(repr(alpha))).normalize():f}%" if alpha >= 1e-12 else f"1 - {alpha:g}"


def confidence_setting(run: Described) -> str:
    return f"{confidence(run.alpha)} (alpha {run.alpha:g}, correction {run.correction})"


def where(certificate: Described) -> str:
    threat = certificate.threat
    attackers = counted(len(threat.get("attackers", ())), "attacker")
    return {
        "among": f"among the {attackers}",
        "touching": f"that touch the {attackers}",
        "pairs": f"on the {counted(threat['pairs'], 'listed pair')}",
        "anywhere": "anywhere in the graph",
    }[threat["kind"]]


def settings(certificate: Described) -> dict[str, str]:
    graph, detector, noise = certificate.graph, certificate.detector, certificate.noise
    return {
        "Graph": f"{counted(graph['nodes'], 'node')}, {counted(graph['edges'], 'edge')}",
        "Threat": f"edges {where(certificate)} ({counted(certificate.threat['pairs'], 'pair')})",
        "Noise": f"{Noise(noise['p_add'], noise['p_del'])}, {counted(certificate.samples, 'sample')}, "
        f"seed {certificate.seed}",
        "Detector": f"{detector['name']} on {certificate.backend} (resolution {detector['resolution']:g}, "
        f"seed {detector['seed']}{_DETECTOR_NOTES.get(detector['name'], '')})",
    }


def bound(p_lower: float) -> str:
    """Five decimals, rounded down like the bound itself."""
    return f"{int(Decimal(p_lower).scaleb(5)) / 1e5:.5f}"


def listed_results(certificate: CertificateRecord) -> Sequence[Result]:
    """What a short table shows: every result, or only the weakest of many."""
    if len(certificate.results) <= _LISTED_IN_FULL:
        return certificate.results
    return sorted(certificate.results, key=lambda result: result.p_lower)[:_WEAKEST_LISTED]


def overruled(certificate: CertificateRecord) -> int:
    """On how many sets the smoothed detector contradicts the plain one."""
    return sum(result.verdict not in ("abstain", result.plain_verdict) for result in certificate.results)
