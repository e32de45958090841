"""An evaluation as a self-contained page, and as a view in a notebook."""

from gpucert.core.results.evaluation import EvaluationRecord
from gpucert.report.caution import caution
from gpucert.report.evaluation import summary
from gpucert.report.evaluation.sections import sections_of
from gpucert.report.pages import render
from gpucert.report.provenance import provenance, threat_members
from gpucert.report.wording import is_asymmetric


def evaluation_page(evaluation: EvaluationRecord) -> str:
    return render(
        "evaluation.html",
        title=f"Certified accuracy on {evaluation.name}" if evaluation.name else "Certified accuracy",
        caution=caution(evaluation),
        guarantee=summary.guarantee(evaluation),
        explanation=summary.explanation(evaluation),
        sections=[(section, summary.summary_of(section)) for section in sections_of(evaluation)],
        asymmetric=is_asymmetric(evaluation),
        settings=summary.settings(evaluation),
        provenance=provenance(evaluation),
        members=threat_members(evaluation.threat),
    )


def evaluation_view(evaluation: EvaluationRecord) -> str:
    first = sections_of(evaluation)[0]
    return render(
        "evaluation_view.html",
        headline=summary.headline(evaluation),
        caution=caution(evaluation),
        guarantee=summary.guarantee(evaluation),
        plot=next(iter(first.plots.values())),
        summary=summary.summary_of(first),
        settings=summary.settings(evaluation),
    )
