"""Says when a verdict contradicts the plain detector's, with its likely cause (soundness rule 10)."""

from collections import Counter
from collections.abc import Mapping

from gpucert.core.results.certificate import CertificateRecord
from gpucert.report.wording import Described

_SUSPECTS = "To ask where suspects belong, use --method margin."


def caution(run: Described) -> str | None:
    if isinstance(run, CertificateRecord):
        rows = [row for row in run.results if row.contradicts_plain]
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


def _spelt_out(run: Described, against: Counter[str], total: int, of_suspects: Mapping[str, bool]) -> str:
    count = against.total()
    which = "The certified verdict" if total == 1 else f"{count:,} of the {total:,} certified verdicts"
    doing = {"smoothing": "the noise", "vote": "the split into parts", "margin": "margin's own tests"}[
        run.method
    ]
    sentences = [
        f"{which} contradict{'s' * (count == 1)} the plain detector's, and may say more about {doing} than "
        "about the data."
    ]
    causes: list[str] = []
    remedies: dict[str, None] = {}
    for verdict, sets in against.most_common():
        plain = "apart" if verdict == "together" else "together"
        cause, remedy = _cause(run, verdict, of_suspects.get(verdict, False))
        reason = "for the same reason" if cause in causes else f"because {cause}"
        causes.append(cause)
        subject = "It is" if count == 1 else f"{sets:,} {'is' if sets == 1 else 'are'}"
        sentences.append(f'{subject} "{verdict}" where the plain detector says "{plain}", likely {reason}.')
        remedies[remedy] = None
    return " ".join([*sentences, *remedies])


def _cause(run: Described, verdict: str, of_suspects: bool) -> tuple[str, str]:
    """The likely cause, and what to use instead."""
    if run.method == "margin" and not of_suspects:
        cause = "the detector draws other borders once the suspects are left out"
        return cause, "--method vote keeps the suspects in, and so gives a second opinion."
    if run.method == "margin":
        cause = (
            "margin wants a strict lead of links from every suspect, and counts none to suspects outside "
            "the set"
            if verdict == "apart"
            else "margin counts a suspect's links into communities that were found without any suspect"
        )
        return cause, "Look at each member's lead; --method vote follows the detector itself."
    if run.noise is None:
        kept = f"1 in {(run.samples or 1) ** (2 if run.unit == 'accounts' else 1):,}"
        edges = (
            "the suspects' own edges"
            if of_suspects
            else "the edges"
            if run.unit == "accounts"
            else "the attackable edges"
        )
        effect = (
            "breaks up sparse communities" if verdict == "apart" else "blurs the borders between communities"
        )
        fewer = "Use fewer --parts; or, if" if (run.samples or 0) > 3 else "If"
        other = f"{fewer} you can name the suspects, use --method margin."
        return (
            f"each vote clusters about {kept} of {edges}, which {effect}",
            _SUSPECTS if of_suspects else other,
        )
    if "attackable_weight" in run.noise and not of_suspects:
        cause = (
            f"every attackable edge is given the weight {run.noise['attackable_weight']:g}, and noise on top"
        )
        return cause, "--p-add 0 and --method vote keep each edge's own weight."
    erased, invented = (f"{100 * share:g}%" for share in (run.noise["p_del"], run.noise["p_add"]))
    if of_suspects and verdict == "apart":
        edges = "their edges" if run.threat["kind"] == "touching" else "their edges to each other"
        also = f" and invents {invented} of the possible ones" * (run.noise["p_add"] > 0)
        return f"members are themselves attackers, and the noise erases {erased} of {edges}{also}", _SUSPECTS
    if of_suspects and run.noise["p_add"]:
        return (
            f"members are themselves attackers, and the noise links {invented} of the attackable pairs at "
            "random",
            _SUSPECTS,
        )
    if run.threat["kind"] == "anywhere":
        other = "Use less noise; or, if you can name the suspects, --method margin."
        effect = (
            "breaks up sparse communities" if verdict == "apart" else "blurs the borders between communities"
        )
        return f"the noise erases {erased} of all edges, which {effect}", other
    cause = (
        f"the plain verdict is a close call, or rests on attackable edges, of which the noise erases {erased}"
    )
    if run.threat["kind"] == "pairs":
        return cause, "--method vote adds no edges, and so gives a second opinion."
    return (
        cause,
        _SUSPECTS if of_suspects else "--method margin adds no noise, and so gives a second opinion.",
    )
