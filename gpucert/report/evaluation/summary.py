"""An evaluation in words and in a few numbers, for the terminal and for pages."""

from typing import NamedTuple

from rich.console import Console

from gpucert.core.names import counted
from gpucert.core.results.accuracy import Accuracy
from gpucert.core.results.evaluation import EvaluationRecord
from gpucert.report import wording
from gpucert.report.caution import caution
from gpucert.report.columns import number
from gpucert.report.evaluation.sections import Section, sections_of
from gpucert.report.guarantee import guarantee as guarantee_of
from gpucert.report.provenance import settings_of
from gpucert.report.terminal import facts, new_table, print_caution
from gpucert.report.text import printable


class Summary(NamedTuple):
    header: list[str]
    numeric: list[str]
    rows: list[list[str]]


def headline(evaluation: EvaluationRecord) -> str:
    sets = {(curve.attack, curve.point.set_size): curve.accuracy.sets for curve in evaluation.curves}
    curves = counted(len(evaluation.curves), "curve")
    return f"{curves} of certified accuracy over {counted(sum(sets.values()), 'victim set')}"


def finding(evaluation: EvaluationRecord) -> str:
    """The run's own curves at one change, in a sentence."""
    curves = [curve for curve in evaluation.curves if curve.point == evaluation.point]
    shares = " and ".join(f"{curve.accuracy(1):.0%} against {curve.attack}" for curve in curves)
    doubt = "In doubt: certified" if caution(evaluation) else "Certified"
    change = "one changed account" if evaluation.unit == "accounts" else "one changed edge"
    place = f" on {evaluation.name}" if evaluation.name else ""
    return f"{doubt} accuracy{place} is {shares}, after {change}"


def settings(evaluation: EvaluationRecord) -> dict[str, str]:
    communities = (
        f"{evaluation.communities:,} ground-truth communit{'y' if evaluation.communities == 1 else 'ies'}"
    )
    victims = f"sets of {evaluation.set_size:,} nodes from {communities}, seed {evaluation.victim_seed}"
    return settings_of(evaluation) | {
        "Victims": victims,
        "Confidence": wording.confidence_setting(evaluation),
    }


def summary_of(section: Section) -> Summary:
    """Each curve at a few sizes. Under asymmetric noise, also its reach for each kind of flip."""
    largest = max(curve.accuracy.largest or 0 for _, curve in section.curves)
    sizes = sorted({0, largest // 4, largest // 2, largest})
    reaches = {"Max radius": "accuracy"}
    if (point := section.curves[0][1].point).beta is None and point.alpha is not None:
        reaches |= {"Added": "only_added", "Deleted": "only_deleted"}
    swept = [section.legend] if section.legend else []
    numeric = [*swept, "Sets", "Plain", *(f"CA({size})" for size in sizes), *reaches]
    rows = [
        [
            curve.attack,
            *([label] if swept else []),
            number(curve.accuracy.sets),
            *(f"{share:.3f}" for share in (curve.plain_accuracy, *map(curve.accuracy, sizes))),
            *(_reach(getattr(curve, budget)) for budget in reaches.values()),
        ]
        for label, curve in section.curves
    ]
    return Summary(["Attack", *numeric], numeric, rows)


def _reach(accuracy: Accuracy) -> str:
    return "any" if accuracy.unbounded else number(accuracy.largest)


def guarantee(evaluation: EvaluationRecord) -> str:
    swept = any(curve.point.alpha != evaluation.alpha for curve in evaluation.curves)
    exception = " A curve of the confidence sweep has the confidence of its label." * swept
    return guarantee_of(evaluation, family="all sets of one curve") + exception


def explanation(evaluation: EvaluationRecord) -> str:
    changes = "changed accounts" if evaluation.unit == "accounts" else "edge changes"
    one_sided = "; Added and Deleted are the same for one kind of change" * wording.is_asymmetric(evaluation)
    return (
        "Certified accuracy, CA(l), is the share of victim sets whose certified verdict agrees with the "
        f"ground truth and provably survives l {changes}. "
        f"Max radius is the most that any of them survives{one_sided}. "
        "Plain is the detector's accuracy on the input itself, which has no guarantee."
    )


def print_evaluation(console: Console, evaluation: EvaluationRecord) -> None:
    print_caution(console, caution(evaluation))
    console.print(facts(settings(evaluation)))
    for section in sections_of(evaluation):
        summary = summary_of(section)
        table = new_table(*summary.header, numeric=summary.numeric)
        for row in summary.rows:
            table.add_row(*row)
        console.print()
        console.print(table)
    console.print(f"\n{explanation(evaluation)}\n\n{printable(guarantee(evaluation))}")
