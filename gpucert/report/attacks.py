"""Attacks in words, as a self-contained page, and as a view in a notebook."""

from typing import NamedTuple

from gpucert.core.names import counted
from gpucert.core.results.attack import Attack, AttackRecord
from gpucert.report.answer import in_a_sentence
from gpucert.report.drawing.scene import Scene
from gpucert.report.drawing.sets import attack_scene
from gpucert.report.evidence import named
from gpucert.report.pages import render

_DRAWN_IN_A_PAGE, _DRAWN_IN_A_VIEW, _LISTED_IN_A_VIEW = 10, 3, 10


class Case(NamedTuple):
    attack: Attack
    title: str
    outcome: str
    scene: Scene | None


def attack_page(report: AttackRecord) -> str:
    return render(
        "attack.html",
        report.certificate,
        headline=headline(report),
        cases=_cases(report, _DRAWN_IN_A_PAGE),
    )


def attack_view(report: AttackRecord) -> str:
    cases = _cases(report, _DRAWN_IN_A_VIEW)[:_LISTED_IN_A_VIEW]
    return render("attack_view.html", report.certificate, headline=headline(report), cases=cases)


def _cases(report: AttackRecord, drawn: int) -> list[Case]:
    """Those that succeeded come first."""
    cases = []
    for at, attack in enumerate(sorted(report.attacks, key=lambda attack: not attack.succeeded)):
        is_drawn = at < drawn and (attack.flips or len(report.attacks) == 1)
        scene = attack_scene(attack, report.certificate, report._graph) if is_drawn else None
        cases.append(Case(attack, title(attack), outcome(attack, report.certificate.unit), scene))
    return cases


def headline(report: AttackRecord) -> str:
    attacks = report.attacks
    if len(attacks) == 1:
        return title(attacks[0])
    fallen = sum(attack.succeeded for attack in attacks)
    return f"Attacks changed {_target(attacks[0])}'s verdict on {fallen:,} of {counted(len(attacks), 'set')}"


def title(attack: Attack) -> str:
    names = in_a_sentence(attack.before.nodes)
    if attack.before.is_unbounded:
        return f"The suspects' edges cannot {attack.goal} {names}"
    if not attack.succeeded:
        return f"No attack was found that would {attack.goal} {names}"
    flips = len(attack.flips)
    return (
        f"{counted(flips, 'changed edge')} make{'s' * (flips == 1)} {_target(attack)} {attack.goal} {names}"
    )


def _target(attack: Attack) -> str:
    return "margin" if attack.target == "margin" else "the plain detector"


def outcome(attack: Attack, unit: str) -> str:
    if attack.target == "margin" and attack.before.is_unbounded:
        return "No change to the suspects' edges, of any size, can change this verdict."
    if not attack.flips:
        within = counted(attack.budget, "account" if unit == "accounts" else "flip")
        effort = f", in {counted(attack.detector_runs, 'detector run')}" * (attack.target == "plain")
        return f"No attack found within {within}{effort}. That is no proof that none exists."
    flips, size = counted(len(attack.flips), "flip"), len(attack.accounts or attack.flips)
    if attack.accounts:
        flips += f" by {counted(size, 'account')} ({named(attack.accounts)})"
    if not attack.succeeded:
        return f"{flips} worked in the search but not in the replay, so the detector is not deterministic."
    radius = attack.before.radius
    if attack.target == "margin":
        is_largest = size - 1 == radius
        return f"The margin verdict fell to {flips}{', so no larger radius can be proved' * is_largest}."
    inside = radius is not None and size <= radius
    return f"The plain detector fell to {flips}, {'within' if inside else 'beyond'} the certified radius."
