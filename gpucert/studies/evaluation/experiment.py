"""From a graph and its ground truth to certified-accuracy curves."""

from collections import Counter
from collections.abc import Sequence
from typing import assert_never

from gpucert.core.results.accuracy import Accuracy
from gpucert.core.results.evaluation import Attack, Curve, EvaluationRecord, Point, Sweeps
from gpucert.core.sets import NodeSets
from gpucert.methods.holdout import Holdout
from gpucert.methods.known import AnyMethod
from gpucert.methods.margin import Margin
from gpucert.methods.smoothing import Smoothing
from gpucert.methods.vote import Vote
from gpucert.runs.forecast import Forecast, Stage
from gpucert.studies.evaluation.counting import Claim, claims_of, joined
from gpucert.studies.evaluation.sweeps import points_of, resolved_sweeps
from gpucert.studies.evaluation.victims import draw_victims


def run_evaluation(
    method: AnyMethod,
    name: str,
    truth: NodeSets,
    asked: Sweeps,
    *,
    set_size: int,
    merging_sets: int,
    victim_seed: int,
) -> EvaluationRecord:
    base = _point_of(method, set_size)
    sweeps = resolved_sweeps(asked, base)
    points = points_of(sweeps, base)
    sizes = sorted({point.set_size for point in points})
    victims = draw_victims(truth, sizes, merging_sets, victim_seed)
    identity = {
        "victim sets": joined(victims).sha256(),
        "set size": set_size,
        "beta sweep": sweeps.get("beta", ()),
        "samples sweep": sweeps.get("samples", ()),
    }
    with method.start(identity, forecast=_forecast(method, points)) as run:
        claims = claims_of(run, method, points, victims)
    return EvaluationRecord(
        **method.described(run, sum(map(len, victims.values()))),
        name=name,
        communities=len(truth),
        victim_seed=victim_seed,
        set_size=set_size,
        samples=base.samples,
        sweeps=sweeps,
        curves=tuple(
            _curve(attack, point, claims[attack, point])
            for point in points
            for attack, size in victims
            if size == point.set_size
        ),
        _victims=victims,
        _nodes=method.nodes,
    )


def _forecast(method: AnyMethod, points: Sequence[Point]) -> Forecast:
    """Each beta is sampled once, as far as the point that needs most."""
    most: dict[float | None, int] = {}
    for point in points:
        most[point.beta] = max(most.get(point.beta, 0), point.samples or method.sample_count())
    return Forecast([Stage("to sample", sum(most.values()))], method.advice(may_stop_early=False))


def _point_of(method: AnyMethod, set_size: int) -> Point:
    match method:
        case Smoothing():
            return Point(set_size, method.noise.beta, method.samples, method.alpha)
        case Holdout() | Vote() | Margin():
            return Point(set_size, None, method.stated_samples(0)[0], None)
    assert_never(method)


def _curve(attack: Attack, point: Point, claims: Sequence[Claim]) -> Curve:
    """A set counts only with the verdict that the ground truth gives it."""
    right = "together" if attack == "splitting" else "apart"
    accuracy, only_added, only_deleted = (
        Accuracy.of(claim.budgets[kind] if claim.verdict == right else None for claim in claims)
        for kind in range(3)
    )
    return Curve(
        attack=attack,
        point=point,
        accuracy=accuracy,
        only_added=only_added,
        only_deleted=only_deleted,
        abstained=sum(claim.verdict == "abstain" for claim in claims) / len(claims),
        plain_accuracy=sum(claim.plain_verdict == right for claim in claims) / len(claims),
        against_plain=dict(
            Counter(
                claim.verdict
                for claim in claims
                if claim.verdict not in ("abstain", claim.plain_verdict) and not claim.fragile
            )
        ),
    )
