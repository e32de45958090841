"""Checks someone else's certificate against the graph."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import islice
from typing import Any, Literal

import numpy as np

from gpucert.bounds import exact
from gpucert.bounds.confidence import alpha_per_bound
from gpucert.bounds.frontier import frontiers
from gpucert.bounds.outcomes import Outcome
from gpucert.core.graph import Graph
from gpucert.core.names import counted
from gpucert.core.results import records
from gpucert.core.results.certificate import CertificateRecord, Result
from gpucert.core.sets import NodeSets
from gpucert.errors import GpucertError
from gpucert.methods.smoothing import Smoothing
from gpucert.studies.resampling import recount

_BOUND_TOLERANCE = 1e-11  # SciPy's releases differ in the last digits; one count moves a bound far more
_PROBLEMS_LISTED = 5

_SUMMARIES = {
    None: "The samples were not redrawn, so the counts are taken on trust; --resample checks them too.",
    "exactly": "All samples were redrawn, and every count is the same.",
    "statistically": "All samples were redrawn. This detector does not repeat bit for bit, so the counts "
    "were compared statistically: they differ by no more than chance allows.",
}


@dataclass(frozen=True)
class Verification:
    """A passed check.

    `resampled` says how the counts were compared, if they were redrawn at all. `weaker` is the number
    of sets for which the new counts prove less than the certificate states; chance alone causes some.
    """

    sets: int
    resampled: Literal["exactly", "statistically"] | None
    weaker: int = 0

    def __str__(self) -> str:
        weaker = f" For {counted(self.weaker, 'set')}, the new counts alone prove less than is stated."
        return (
            f"The graph is the certified one, and the bounds and radii of {counted(self.sets, 'victim set')} "
            f"follow from their counts in exact arithmetic. {_SUMMARIES[self.resampled]}"
            f"{weaker if self.weaker else ''}"
        )


def check(
    certificate: CertificateRecord, method: Smoothing, victims: NodeSets, *, resample: bool
) -> Verification:
    """`method` and `victims` restate the certificate's run."""
    _reject(_setting_problems(certificate, method))
    _reject(_result_problems(certificate, method))
    if not resample:
        return Verification(len(victims), None)
    how, counts, problems = recount(certificate, method, victims)
    _reject(problems)
    proved = method.outcomes(counts, len(victims))
    weaker = sum(map(_proves_less, (proved[count] for count in counts.tolist()), certificate.results))
    return Verification(len(victims), how, weaker)


def _proves_less(outcome: Outcome, stated: Result) -> bool:
    if stated.radius is None:
        return False
    return (
        outcome.frontier is None
        or outcome.verdict != stated.verdict
        or outcome.frontier.radius < stated.radius
    )


def _reject(problems: Iterator[str]) -> None:
    if found := list(islice(problems, _PROBLEMS_LISTED + 1)):
        more = ["and more."] if len(found) > _PROBLEMS_LISTED else []
        raise GpucertError(
            "\n  ".join(["the certificate does not verify:", *found[:_PROBLEMS_LISTED], *more])
        )


def check_graph(certificate: CertificateRecord, graph: Graph) -> None:
    _reject(_graph_problems(certificate, graph))


def _graph_problems(certificate: CertificateRecord, graph: Graph) -> Iterator[str]:
    stated = certificate.graph
    if (stated["sha256"], stated["nodes"], stated["edges"]) != (
        graph.sha256,
        graph.node_count,
        len(graph.edges),
    ):
        yield (
            f"it is for another graph: {stated['nodes']:,} nodes, {stated['edges']:,} edges and hash "
            f"{stated['sha256'][:12]}, where this one has {graph.node_count:,}, {len(graph.edges):,} and "
            f"{graph.sha256[:12]}."
        )
    elif (drawn := certificate.small_graph) and (
        _as_text(drawn["nodes"]) != [*graph.names] or [*map(list, drawn["edges"])] != graph.edges.tolist()
    ):
        yield "the copy of the graph that it holds for drawing is not this graph."


def _setting_problems(certificate: CertificateRecord, method: Smoothing) -> Iterator[str]:
    stated = {**certificate.threat, **certificate.noise}
    actual = {
        **records.threat_record(method.threat, method.graph.names),
        **records.noise_record(method.noise),
    }
    for key in ("pairs", "beta"):
        if stated[key] != actual[key]:
            yield f"it gives {key} as {stated[key]}, but its other settings make that {actual[key]}."
    for key in ("attackers", "attacker_pairs"):
        if _as_text(stated.get(key)) != _as_text(actual.get(key)):
            yield f"its list of {key} is not the sorted list that a threat of its kind has."


def _as_text(nodes: Any) -> Any:
    return [*map(_as_text, nodes)] if isinstance(nodes, list | tuple) else str(nodes)


def _result_problems(certificate: CertificateRecord, method: Smoothing) -> Iterator[str]:
    samples, results = certificate.samples, certificate.results
    if not all(0 <= row.together_count <= samples for row in results):
        yield f"a count lies outside 0 to {samples:,}."
        return
    recomputed = method.outcomes([row.together_count for row in results], len(results))
    stated = sorted({row.p_lower for row in results if 0 <= row.p_lower < 1})
    certified = dict(
        zip(stated, frontiers(np.array(stated), method.noise, method.threat.pairs.size), strict=True)
    )
    majorities = {(max(row.together_count, samples - row.together_count), row.p_lower) for row in results}
    alpha = alpha_per_bound(certificate.alpha, certificate.correction, len(results))
    unproven = set(exact.unproven_bounds(majorities, samples, alpha))
    thresholds = exact.Thresholds(*method.noise.realised)

    @cache
    def problem(claim: Result) -> str | None:
        count, outcome = claim.together_count, recomputed[claim.together_count]
        if not abs(claim.p_lower - outcome.p_lower) <= _BOUND_TOLERANCE or claim.p_lower not in certified:
            return f"a count of {count:,} gives p_lower {outcome.p_lower:.12g}, not {claim.p_lower:.12g}"
        if (max(count, samples - count), claim.p_lower) in unproven:
            return f"p_lower {claim.p_lower!r} is above the exact bound for a count of {count:,}"
        for name, value in Outcome(outcome.verdict, claim.p_lower, certified[claim.p_lower]).fields().items():
            if getattr(claim, name) != value:
                return f"its {name} should be {value}, not {getattr(claim, name)}"
        if claim.radius is not None:
            for budget in thresholds.failing(claim.p_lower, claim.radius, claim.frontier):
                return f"the budget (added, deleted) = {budget} fails in exact arithmetic"
        return None

    for position, row in enumerate(results, start=1):
        if found := problem(replace(row, nodes=())):
            yield f"victim set {position:,}: {found}."
