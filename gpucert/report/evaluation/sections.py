"""Sorts an evaluation's curves into sections: the run's own settings, and then one per sweep."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

from gpucert.core.results.evaluation import Curve, EvaluationRecord
from gpucert.report.plots import Plot, x_labels
from gpucert.report.wording import confidence


class _Wording(NamedTuple):
    legend: str
    label: Callable[[Any], str]
    heading: str
    explanation: str


_SWEEPS = {
    "set_size": _Wording(
        "Set size",
        "{:,}".format,
        "Size of the victim sets",
        "Each size has its own victim sets. All sizes share the same clusterings.",
    ),
    "beta": _Wording(
        "Beta",
        str,
        "Noise",
        "Beta is the chance that noise leaves an attackable pair alone. Less noise disturbs the "
        "communities less, and caps the radius lower.",
    ),
    "samples": _Wording(
        "Samples",
        "{:,}".format,
        "Number of samples",
        "A smaller run is the start of a larger one. More samples tighten the bound behind each radius.",
    ),
    "alpha": _Wording(
        "Confidence",
        confidence,
        "Confidence",
        "The same counts, bounded at each alpha. The labels give the confidence that is assured.",
    ),
}


@dataclass(frozen=True)
class Section:
    """`curves` holds each curve under the label of its swept value; `plots` is keyed by file name."""

    name: str
    heading: str
    explanation: str
    legend: str | None
    curves: list[tuple[str, Curve]]
    plots: dict[str, Plot]


def sections_of(evaluation: EvaluationRecord) -> list[Section]:
    sections = [_overview(evaluation), *(_swept(evaluation, field) for field in evaluation.sweeps)]
    return [section for section in sections if section.curves]


def _overview(evaluation: EvaluationRecord) -> Section:
    curves = {str(curve.attack): curve for curve in evaluation.curves if curve.point == evaluation.point}
    plots = {"accuracy": _plot(evaluation, "both attacks", "Attack", curves)}
    explanation = "At the settings listed at the foot of this page."
    return Section("accuracy", "Both attacks", explanation, None, list(curves.items()), plots)


def _swept(evaluation: EvaluationRecord, field: str) -> Section:
    words, name = _SWEEPS[field], field.replace("_", "-")
    label_of = partial(confidence, correction=evaluation.correction) if field == "alpha" else words.label
    labels = {
        evaluation.point.varied(**{field: value}): label_of(value) for value in evaluation.sweeps[field]
    }
    known = {(curve.attack, curve.point): curve for curve in evaluation.curves}
    curves: list[tuple[str, Curve]] = []
    plots = {}
    for attack in ("splitting", "merging"):
        if lines := {
            label: known[attack, point] for point, label in labels.items() if (attack, point) in known
        }:
            curves += lines.items()
            plots[f"{name}-{attack}"] = _plot(evaluation, f"{attack} attack", words.legend, lines)
    return Section(name, words.heading, words.explanation, words.legend, curves, plots)


def _plot(evaluation: EvaluationRecord, subject: str, legend: str, curves: dict[str, Curve]) -> Plot:
    budgets = zip(x_labels(evaluation), ("accuracy", "only_added", "only_deleted"), strict=False)
    panels = {
        axis: {label: getattr(curve, budget) for label, curve in curves.items()} for axis, budget in budgets
    }
    about = ", ".join(filter(None, [evaluation.name, evaluation.detector["name"]]))
    return Plot(f"{about}: {subject}", "Certified accuracy", legend, panels)
