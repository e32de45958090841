"""A certificate in plain words, for every kind of output."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from heapq import nsmallest
from typing import TypeAlias

from gpucert.core.names import counted
from gpucert.core.results.certificate import CertificateRecord, Result
from gpucert.core.results.evaluation import EvaluationRecord
from gpucert.core.results.traits import traits_of

Described: TypeAlias = CertificateRecord | EvaluationRecord  # both record their run under the same names

FEW_SETS = 6
FRAGILE = (
    "The verdict changes when part of the graph is left out, so it is no finding. That does not show "
    "that a small attack exists."
)

_LISTED_IN_FULL, _WEAKEST_LISTED = 30, 10
_USUAL_KINDS = "together", "apart", "fragile", "abstain"


def is_few(certificate: CertificateRecord) -> bool:
    """Whether each set is worth a sentence of its own."""
    return len(certificate.results) <= FEW_SETS


def verdict_text(result: Result) -> str:
    return result.verdict + {"against": " (!)", "fragile": " (fragile)"}.get(result.kind, "")


def kinds_of(certificate: CertificateRecord) -> Counter[str]:
    return Counter(result.kind for result in certificate.results)


def tally(certificate: CertificateRecord) -> str:
    """Verdicts against the plain detector's come first, and are not counted with the others."""
    kinds = kinds_of(certificate)
    usual = ", ".join(f"{kinds[each]:,} {each}" for each in _USUAL_KINDS if kinds[each])
    against = f"{kinds['against']:,} against the plain detector" if kinds["against"] else ""
    sets = counted(len(certificate.results), "group" if certificate.found_groups else "set")
    return ": ".join(filter(None, [sets, "; ".join(filter(None, [against, usual]))]))


def confidence(alpha: float, correction: str | None = None) -> str:
    """What is assured, never rounded up. Under the paper's accounting, either of two bounds can fail."""
    error = Decimal(repr(alpha)) * (2 if correction == "paper" else 1)
    return f"{(100 - 100 * error).normalize():f}%" if alpha >= 1e-12 else f"1 - {float(error):g}"


def confidence_setting(run: Described) -> str:
    if run.alpha is None:
        return "certain, as nothing is sampled"
    return f"{confidence(run.alpha, run.correction)} (alpha {run.alpha:g}, correction {run.correction})"


def foe(run: Described) -> str:
    return "suspect" if traits_of(run.method).needs_suspects else "attacker"


def where(run: Described) -> str:
    threat = run.threat
    attackers = _the(len(threat.get("attackers", ())), foe(run))
    return {
        "among": f"among {attackers}",
        "touching": f"that touch {attackers}",
        "pairs": f"on {_the(threat['pairs'], 'listed pair')}",
    }.get(threat["kind"], "anywhere in the graph")


def _the(count: int, noun: str) -> str:
    return f"the {noun if count == 1 else counted(count, noun)}"


def changes(run: Described, radius: int | None) -> str:
    """What a radius of at least 1 covers. None is one without bound."""
    some = "however many" if radius is None else "one" if radius == 1 else f"up to {radius:,}"
    plural, verb = ("", "is") if radius == 1 else ("s", "are")
    if run.unit == "accounts":
        return f"{some} other account{plural} {verb} hijacked, created or deleted"
    place = where(run) if plural else where(run).replace("that touch", "that touches")
    return f"{some} edge{plural} {place} {verb} added or removed"


def is_asymmetric(run: Described) -> bool:
    """Whether additions and deletions are certified differently."""
    return run.noise is not None and run.noise["beta"] is None


def radius_text(certificate: CertificateRecord, result: Result) -> str:
    if result.radius is None:
        return "-"
    if result.is_unbounded:
        return "any"
    return f"at least {result.radius:,}" if is_capped(certificate, result) else f"{result.radius:,}"


def is_capped(certificate: CertificateRecord, result: Result) -> bool:
    """Whether all samples agree, and only their number keeps the radius from being larger."""
    noise, radius = certificate.noise, result.radius or 0
    if noise is None or result.together_count not in (0, certificate.samples):
        return False
    low, high = sorted([noise["p_add"], noise["p_del"]])
    return radius < certificate.threat["pairs"] and (low > 0 or high ** (radius + 1) > 0.5)


def bound(p_lower: float | None) -> str:
    """Five decimals, rounded down like the bound itself."""
    return "-" if p_lower is None else f"{int(Decimal(p_lower).scaleb(5)) / 1e5:.5f}"


def strength(result: Result) -> float:
    """Orders one certificate's results from the weakest up."""
    return (result.radius or 0) if result.p_lower is None else result.p_lower


def listed_results(certificate: CertificateRecord) -> Sequence[Result]:
    """What a short table shows: every result, or only the weakest of many."""
    if len(certificate.results) <= _LISTED_IN_FULL:
        return certificate.results
    return nsmallest(_WEAKEST_LISTED, certificate.results, key=strength)


def overruled(certificate: CertificateRecord) -> int:
    """On how many sets the certified verdict contradicts the plain one, and is not just fragile."""
    return sum(result.kind == "against" for result in certificate.results)
