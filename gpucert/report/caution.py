"""Says when a verdict contradicts the plain detector's, with its likely cause (soundness rule 10)."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from gpucert.core.results.certificate import CertificateRecord
from gpucert.report.methods import words_of
from gpucert.report.wording import Described


class Caution(NamedTuple):
    """One line, and the likely cause with what to use instead."""

    line: str
    details: str


def caution(run: Described) -> str | None:
    parts = caution_in_parts(run)
    return parts and " ".join(parts)


def caution_in_parts(run: Described) -> Caution | None:
    if isinstance(run, CertificateRecord):
        rows = [row for row in run.results if row.kind == "against"]
        against, total = Counter[str](row.verdict for row in rows), len(run.results)
        attackers = set(map(str, run.threat.get("attackers", ())))
        of_suspects = {
            verdict: 2
            * sum(row.verdict == verdict and not attackers.isdisjoint(map(str, row.nodes)) for row in rows)
            >= count
            for verdict, count in against.items()
        }
    else:
        curves = [curve for curve in run.curves if curve.point == run.point]
        against = sum((Counter(curve.against_plain) for curve in curves), Counter[str]())
        total, of_suspects = sum(curve.accuracy.sets for curve in curves), {}
    return _spelt_out(run, against, total, of_suspects) if against else None


def _spelt_out(run: Described, against: Counter[str], total: int, of_suspects: Mapping[str, bool]) -> Caution:
    count = against.total()
    which = "The certified verdict" if total == 1 else f"{count:,} of the {total:,} certified verdicts"
    words = words_of(run)
    verb = "contradicts" if count == 1 else "contradict"
    line = f"{which} {verb} the plain detector's."
    sentences = [f"That may say more about {words.artefact} than about the data."]
    causes: list[str] = []
    remedies: dict[str, None] = {}
    for verdict, sets in against.most_common():
        plain = "apart" if verdict == "together" else "together"
        cause, remedy = words.cause(verdict, of_suspects.get(verdict, False))
        reason = "for the same reason" if cause in causes else f"because {cause}"
        causes.append(cause)
        subject = "It is" if count == 1 else f"{sets:,} {'is' if sets == 1 else 'are'}"
        sentences.append(f'{subject} "{verdict}" where the plain detector says "{plain}", likely {reason}.')
        remedies[remedy] = None
    return Caution(line, " ".join([*sentences, *remedies]))
