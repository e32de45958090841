"""Checks someone else's certificate against the graph."""

import logging
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import islice
from typing import assert_never, cast

import numpy as np

from gpucert.bounds import exact
from gpucert.bounds.frontier import frontiers
from gpucert.bounds.outcomes import Outcome
from gpucert.core.advice import advice, setting
from gpucert.core.excerpt import edges_between, neighbours_of
from gpucert.core.graph import Graph
from gpucert.core.names import counted
from gpucert.core.results import records
from gpucert.core.results.certificate import CertificateRecord, Neighbourhood, Result
from gpucert.core.results.groups import DRAWN_GROUPS
from gpucert.core.results.verification import VerificationRecord
from gpucert.core.sets import NodeSets
from gpucert.errors import GpucertError
from gpucert.methods.holdout import Holdout
from gpucert.methods.known import AnyMethod
from gpucert.methods.margin import Margin
from gpucert.methods.method import Method
from gpucert.methods.smoothing import Smoothing
from gpucert.methods.vote import Vote
from gpucert.runs.run import Run
from gpucert.studies.fields import as_text, field_problems
from gpucert.studies.groups import groups_in
from gpucert.studies.resampling import recount

log = logging.getLogger(__name__)

_BOUND_TOLERANCE = 1e-11  # SciPy's releases differ in the last digits; one count moves a bound far more
_PROBLEMS_LISTED = 5


class _Sampled(Result):
    """For the type checker: `field_problems` has seen that smoothing's fields are there."""

    together_count: int
    p_lower: float


def check(
    certificate: CertificateRecord, method: AnyMethod, victims: NodeSets, *, resample: bool
) -> VerificationRecord:
    """`method` and `victims` restate the certificate's run. An exact method is always run again in full."""
    match method:
        case Holdout() if certificate.found_groups:
            return _rerun(certificate, method, lambda run: groups_in(run, method))
        case Smoothing():
            return _recomputed(certificate, method, victims, resample)
        case Holdout() | Vote() | Margin():
            return _rerun(
                certificate, method, lambda run: method.certify_in(run, method.job(victims, run.seed))
            )
    assert_never(method)


def _rerun(
    certificate: CertificateRecord, method: Method, again: Callable[[Run], CertificateRecord]
) -> VerificationRecord:
    with method.start({}) as run:
        other = _other_detector(certificate, method, run)
        _reject(_rerun_problems(certificate, again(run)))
    return VerificationRecord(len(certificate.results), "exactly", 0, certificate, other)


def _recomputed(
    certificate: CertificateRecord, method: Smoothing, victims: NodeSets, resample: bool
) -> VerificationRecord:
    _reject(_result_problems(certificate, method))
    if not resample:
        return VerificationRecord(len(victims), None, 0, certificate)
    with method.start({}) as run:
        other = _other_detector(certificate, method, run)
        compared, counts, problems = recount(certificate, method, run, victims)
    _reject(problems)
    proved = method.outcomes(counts, len(victims), certificate.samples)
    weaker = sum(map(_proves_less, (proved[count] for count in counts.tolist()), certificate.results))
    return VerificationRecord(len(victims), compared, weaker, certificate, other)


def _other_detector(certificate: CertificateRecord, method: Method, run: Run) -> str | None:
    """The detector that runs now, if it is not the very one that the certificate names."""
    actual = dict(records.detector_record(method.detector, run.backend.implementation))
    _reject(
        f"it gives the detector's {key} as {value}, but the detector that was passed has {actual.get(key)}."
        for key, value in certificate.detector.items()
        if key not in ("name", "implementation") and value != actual.get(key)
    )
    stated = "{name} ({implementation})".format_map(certificate.detector)
    used = f"{method.detector.name} ({run.backend.implementation})"
    if used == stated:
        return None
    log.info(f"The certificate's detector was {stated}, and this one is {used}. Their results may differ.")
    return used


def _rerun_problems(certificate: CertificateRecord, again: CertificateRecord) -> Iterator[str]:
    if len(again.results) != len(certificate.results):
        yield f"it lists {counted(len(certificate.results), 'group')}, but there are {len(again.results):,}."
        return
    for position, (stated, found) in enumerate(zip(certificate.results, again.results, strict=True), start=1):
        for name in Result.__slots__:
            if as_text(value := getattr(found, name)) != as_text(getattr(stated, name)):
                shown = (
                    "differs"
                    if name in ("margin", "nodes")
                    else f"should be {value}, not {getattr(stated, name)}"
                )
                yield f"victim set {position:,}: its {name} {shown}."
                break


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


def check_fields(certificate: CertificateRecord, method: Method) -> None:
    _reject(field_problems(certificate, method))


def _graph_problems(certificate: CertificateRecord, graph: Graph) -> Iterator[str]:
    stated = certificate.graph
    if (stated["sha256"], stated["nodes"], stated["edges"]) != (
        graph.sha256,
        graph.node_count,
        len(graph.edges),
    ):
        weights_differ = stated.get("weighted", False) != (graph.weights is not None)
        remedy = (
            f"Read it with the same {setting('weight')}."
            if weights_differ
            else "If it is the same file, read it as you did then, such as with the same "
            f"{setting('columns')} and {setting('exact_names')}."
        )
        yield (
            f"it is for another graph: {stated['nodes']:,} nodes, {stated['edges']:,} edges and hash "
            f"{stated['sha256'][:12]}, where this one has {graph.node_count:,}, {len(graph.edges):,} and "
            f"{graph.sha256[:12]}. {remedy}"
            + (f" It was read with {advice(where=stated['where'])}." if "where" in stated else "")
        )
    elif (drawn := certificate.small_graph) and (
        as_text(drawn["nodes"]) != [*graph.names] or [*map(list, drawn["edges"])] != graph.edges.tolist()
    ):
        yield "the copy of the graph that it holds for drawing is not this graph."
    elif certificate.neighbourhood and not _is_excerpt(certificate.neighbourhood, certificate, graph):
        yield "the neighbourhood that it holds for drawing is not part of this graph."


def _is_excerpt(drawn: Neighbourhood, certificate: CertificateRecord, graph: Graph) -> bool:
    """Any choice of members and of their neighbours will do, if it has exactly the edges between them."""
    nodes = [node for name in as_text(drawn["nodes"]) if (node := graph.find(name)) is not None]
    if len(set(nodes)) < len(drawn["nodes"]):
        return False
    drawn_sets = certificate.results[: DRAWN_GROUPS if certificate.found_groups else None]
    members = {str(node) for row in drawn_sets for node in row.nodes}
    centres = [node for node in nodes if graph.names[node] in members]
    others = neighbours_of(graph, centres)
    return (
        drawn["neighbours"] == len(others)
        and bool(np.isin(nodes, np.append(others, centres)).all())
        and [*map(tuple, drawn["edges"])] == edges_between(graph, nodes)
    )


def _result_problems(certificate: CertificateRecord, method: Smoothing) -> Iterator[str]:
    samples, results = certificate.samples or 0, cast(Sequence[_Sampled], certificate.results)
    if not all(0 <= row.together_count <= samples for row in results):
        yield f"a count lies outside 0 to {samples:,}."
        return
    counts = np.array([row.together_count for row in results])
    if not method.stops(counts, samples):
        yield f"these counts would not have stopped the run after {samples:,} samples."
    recomputed = method.outcomes(counts, len(results), samples)
    stated = sorted({row.p_lower for row in results if 0 <= row.p_lower < 1})
    certified = dict(
        zip(stated, frontiers(np.array(stated), method.noise, method.threat.pairs.size), strict=True)
    )
    majorities = {(max(row.together_count, samples - row.together_count), row.p_lower) for row in results}
    alpha = method.alpha_per_look(len(results))
    unproven = set(exact.unproven_bounds(majorities, samples, alpha))
    thresholds = exact.Thresholds(*method.noise.realised)

    @cache
    def problem(claim: _Sampled) -> str | None:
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
        if found := problem(replace(row, nodes=(), strays=())):
            yield f"victim set {position:,}: {found}."
