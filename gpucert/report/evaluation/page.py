"""An evaluation as a self-contained page, and as a view in a notebook."""

from gpucert.core.results.evaluation import EvaluationRecord
from gpucert.report.evaluation import summary
from gpucert.report.evaluation.sections import sections_of
from gpucert.report.pages import render


def evaluation_page(evaluation: EvaluationRecord) -> str:
    return render(
        "evaluation.html",
        evaluation,
        headline=summary.finding(evaluation),
        guarantee=summary.guarantee(evaluation),
        explanation=summary.explanation(evaluation),
        sections=[(section, summary.summary_of(section)) for section in sections_of(evaluation)],
        settings=summary.settings(evaluation),
    )


def evaluation_view(evaluation: EvaluationRecord) -> str:
    first = sections_of(evaluation)[0]
    return render(
        "evaluation_view.html",
        evaluation,
        headline=summary.headline(evaluation),
        guarantee=summary.guarantee(evaluation),
        plot=next(iter(first.plots.values())),
        summary=summary.summary_of(first),
        settings=summary.settings(evaluation),
    )
