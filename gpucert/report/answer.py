"""One set's result for a reader who knows none of the terms."""

from collections.abc import Sequence
from typing import NamedTuple

from gpucert.core.names import counted
from gpucert.core.results.certificate import CertificateRecord, Node, Result
from gpucert.report import wording
from gpucert.report.methods import words_of
from gpucert.report.text import printable

_NAMED = 3
_CLAUSES = {
    "against": ("contradicts the plain detector", "contradict the plain detector"),
    "together": ("is certified together", "are certified together"),
    "apart": ("is certified apart", "are certified apart"),
    "fragile": ("is fragile", "are fragile"),
    "abstain": ("is too close to call", "are too close to call"),
}


class Answer(NamedTuple):
    result: Result
    finding: str
    strength: str
    reason: str


def answer(certificate: CertificateRecord, result: Result) -> Answer:
    reason = f"{of_absent(certificate, result)} {words_of(certificate).explanation(result)}".strip()
    return Answer(result, finding(result), _strength(certificate, result), reason)


def of_absent(certificate: CertificateRecord, result: Result) -> str:
    """Which of a set's members have left the graph; empty if none has."""
    absent = [node for node in result.nodes if str(node) in certificate.absent]
    return (
        f"{in_a_sentence(absent)} {'is' if len(absent) == 1 else 'are'} not in the graph." if absent else ""
    )


def answers(certificate: CertificateRecord) -> list[Answer]:
    """None of many sets, which a table serves better."""
    return [answer(certificate, row) for row in certificate.results] if wording.is_few(certificate) else []


def headline(certificate: CertificateRecord) -> str:
    results = certificate.results
    return finding(results[0]) if len(results) == 1 else wording.tally(certificate)


def opening(certificate: CertificateRecord) -> str:
    """The headline as a sentence, for a page."""
    if len(certificate.results) == 1:
        return headline(certificate)
    kinds = wording.kinds_of(certificate)
    clauses = [
        f"{kinds[kind]:,} {singular if kinds[kind] == 1 else plural}"
        for kind, (singular, plural) in _CLAUSES.items()
        if kinds[kind]
    ]
    listing = " and ".join(filter(None, [", ".join(clauses[:-1]), clauses[-1]]))
    return f"{'In doubt: of' if kinds['against'] else 'Of'} {len(certificate.results):,} sets, {listing}"


def in_a_sentence(nodes: Sequence[Node]) -> str:
    names = [printable(node) for node in nodes[: _NAMED + 1]]
    if len(nodes) > _NAMED + 1:
        names[_NAMED] = f"{len(nodes) - _NAMED:,} others"
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def finding(result: Result) -> str:
    names = in_a_sentence(result.nodes)
    if result.verdict == "abstain":
        return f"Nothing is proved about {names}"
    if result.fragile:
        return f"Fragile: whether {names} are in one community hangs on part of the graph"
    if result.contradicts_plain:
        return f"In doubt: {names} are certified {result.verdict}, but the plain detector disagrees"
    if result.verdict == "apart":
        return f"{names} are not {'all ' * (len(result.nodes) > 2)}in one community"
    is_ring = result.margin is not None and result.margin.test == "ring"
    return f"{names} {'form a tight group' if is_ring else 'are in one community'}"


def _fragility(certificate: CertificateRecord, result: Result) -> str:
    seen = (
        f"They are together in {result.together_count} of {certificate.samples} views, and the plain "
        f'detector says "{result.plain_verdict}". {wording.FRAGILE}'
    )
    if not result.radius:
        return seen
    covered = wording.changes(certificate, result.radius)
    return f'{seen} The certified verdict, "{result.verdict}", does hold even if {covered}.'


def _strength(certificate: CertificateRecord, result: Result) -> str:
    if result.radius is None:
        together, samples = result.together_count or 0, certificate.samples or 0
        return f"They were together in {together:,} of {counted(samples, 'noisy sample')}: too close to call."
    if result.fragile:
        return _fragility(certificate, result)
    if result.is_unbounded:
        extent = wording.changes(certificate, None)
    elif result.radius:
        extent = f"even if {wording.changes(certificate, result.radius)}"
    else:
        noun = "other account" if certificate.unit == "accounts" else "edge"
        extent = f"on the data as it is, but is not proved to survive a change to even one {noun}"
    certainty = "The proof has no chance of error."
    if certificate.alpha is not None:
        certainty = f"The confidence is {wording.confidence(certificate.alpha, certificate.correction)}."
    capped = " More samples could prove more." * wording.is_capped(certificate, result)
    subject = "The certified verdict" if result.contradicts_plain else "That"
    limit = " Changes to other edges are not covered." * (
        certificate.threat["kind"] not in ("anywhere", "accounts")
    )
    return f"{subject} holds {extent}.{limit} {certainty}{capped}"
