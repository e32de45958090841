"""Packs a certificate's results for the page's table, which draws only the rows on show."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from itertools import count
from typing import Any

from gpucert.core.results.certificate import Result
from gpucert.report.text import printable
from gpucert.report.wording import bound

# What sets with one together-count have in common. `frontier` indexes the list of frontiers.
_OUTCOME_FIELDS = "plain", "verdict", "radius", "added", "deleted", "together", "lower", "bound", "frontier"


def packed(results: Sequence[Result], *, with_frontiers: bool) -> dict[str, Any]:
    """Each name, outcome and frontier is stored once. A set is its outcome's index, then its names'."""
    names, outcomes, frontiers = _numbering(), _numbering(), _numbering()
    sets = []
    for row in results:
        budgets = row.radius, row.max_added, row.max_deleted
        frontier = frontiers[row.frontier if with_frontiers else ()]
        outcome = row.plain_verdict, row.verdict, *budgets, row.together_count, row.p_lower, frontier
        sets.append([outcomes[outcome], *[names[node] for node in row.nodes]])
    return {
        "names": list(map(printable, names)),
        "fields": _OUTCOME_FIELDS,
        "outcomes": [[*rest, p_lower, bound(p_lower), frontier] for *rest, p_lower, frontier in outcomes],
        "frontiers": list(frontiers),
        "sets": sets,
    }


def _numbering() -> dict[Any, int]:
    """Gives each new key the next number."""
    numbers: dict[Hashable, int] = defaultdict(count().__next__)
    return numbers
