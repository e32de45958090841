"""`gpucert.attack`."""

from typing import Any

from gpucert.api.graphs import Weight, graph_from
from gpucert.api.results import AttackReport, cautioned, published
from gpucert.api.settings import ATTACK_TRIES, SMOOTHING_DEFAULTS, Settings
from gpucert.api.victims import question_of
from gpucert.core.options import keywords_of
from gpucert.read.options import VictimColumns, Wanted
from gpucert.studies.attack import attack_sets


@keywords_of(Settings, **SMOOTHING_DEFAULTS)
def attack(
    graph: Any,
    victims: Any,
    *,
    budget: int | None = None,
    tries: int = ATTACK_TRIES,
    victims_columns: Wanted = None,
    victims_by: Wanted = None,
    weight: Weight = None,
    **settings: Any,
) -> AttackReport:
    """Search, within the threat, for flips that change the plain detector's verdict on each victim set.

    `budget` is the most flips per set: by default its certified radius, and at least 1. For each
    flip, `tries` candidates are tested. Under ``method="margin"`` the target is margin's own verdict, and
    the default budget is one more than the radius. The other keywords are those of `certify`.
    """
    chosen = Settings(**settings)
    table = VictimColumns(victims_columns=victims_columns, victims_by=victims_by)
    method, sets, _ = question_of(graph_from(graph, weight), victims, chosen, table)
    return cautioned(published(AttackReport, attack_sets(method, sets, budget, tries)))
