"""From a graph and its ground truth to certified-accuracy curves."""

import numpy as np

from gpucert.core.arrays import Bools, Int64
from gpucert.core.results import records
from gpucert.core.results.accuracy import Accuracy
from gpucert.core.results.evaluation import Attack, Curve, EvaluationRecord, Point, Sweeps
from gpucert.core.sets import NodeSets
from gpucert.methods.smoothing import Smoothing
from gpucert.studies.evaluation.counting import count_points, joined, method_at
from gpucert.studies.evaluation.sweeps import points_of, resolved_sweeps
from gpucert.studies.evaluation.victims import draw_victims


def run_evaluation(
    method: Smoothing,
    name: str,
    truth: NodeSets,
    asked: Sweeps,
    *,
    set_size: int,
    merging_sets: int,
    victim_seed: int,
) -> EvaluationRecord:
    graph = method.graph
    base = Point(set_size, method.noise.beta, method.samples, method.alpha)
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
    with method.start(identity) as run:
        counts = count_points(run, method, points, victims)
    nodes = records.shown_nodes(graph)
    return EvaluationRecord(
        name=name,
        graph=records.graph_record(graph),
        communities=len(truth),
        threat=records.threat_record(method.threat, nodes),
        noise=records.noise_record(method.noise),
        detector=records.detector_record(method.detector, run.backend.implementation),
        backend=run.backend.name,
        versions=records.versions(),
        seed=run.seed,
        victim_seed=victim_seed,
        set_size=set_size,
        samples=method.samples,
        alpha=method.alpha,
        correction=method.correction,
        sweeps=sweeps,
        curves=tuple(
            _curve(method, attack, point, counts.together[attack, point], counts.plain[attack, size])
            for point in points
            for attack, size in victims
            if size == point.set_size
        ),
        _victims=victims,
        _nodes=nodes,
    )


def _curve(method: Smoothing, attack: Attack, point: Point, together: Int64, plain: Bools) -> Curve:
    """A set counts only with the verdict that the ground truth gives it."""
    right = "together" if attack == "splitting" else "apart"
    outcomes = method_at(method, point).outcomes(together, len(together))
    proved = [outcomes[count] for count in together.tolist()]
    frontiers = [outcome.frontier if outcome.verdict == right else None for outcome in proved]
    return Curve(
        attack=attack,
        point=point,
        accuracy=Accuracy.of(frontier.radius if frontier else None for frontier in frontiers),
        only_added=Accuracy.of(frontier.max_added if frontier else None for frontier in frontiers),
        only_deleted=Accuracy.of(frontier.max_deleted if frontier else None for frontier in frontiers),
        abstained=sum(outcome.verdict == "abstain" for outcome in proved) / len(proved),
        plain_accuracy=float(np.mean(plain == (right == "together"))),
    )
