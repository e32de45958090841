"""Algorithm 1 after the sampling: what each together-count proves."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from gpucert.bounds.confidence import clopper_pearson_lower
from gpucert.bounds.frontier import MOST_FLIPS, Frontier, frontiers
from gpucert.core.noise import Noise

Verdict = Literal["together", "apart", "abstain"]


@dataclass(frozen=True)
class Outcome:
    """The majority verdict, a lower bound on its probability, and the budgets that the bound certifies."""

    verdict: Verdict
    p_lower: float
    frontier: Frontier | None

    def fields(self) -> dict[str, Any]:
        """The outcome as results report it."""
        frontier = self.frontier
        return {
            "verdict": self.verdict,
            "p_lower": self.p_lower,
            "radius": frontier and frontier.radius,
            "max_added": frontier and frontier.max_added,
            "max_deleted": frontier and frontier.max_deleted,
            "frontier": frontier.corners if frontier else (),
        }


def outcomes(
    together: ArrayLike, samples: int, alpha: Fraction, noise: Noise, pairs: int = MOST_FLIPS
) -> dict[int, Outcome]:
    """The outcome of each distinct count, with `alpha` the error allowed to one bound."""
    counts = np.unique(together)
    majority = np.maximum(counts, samples - counts)
    p_lower = clopper_pearson_lower(majority, samples, alpha)
    certified = frontiers(p_lower, noise, pairs)
    return {
        count: Outcome(_verdict(count, samples) if frontier else "abstain", bound, frontier)
        for count, bound, frontier in zip(counts.tolist(), p_lower.tolist(), certified, strict=True)
    }


def _verdict(count: int, samples: int) -> Verdict:
    return "together" if 2 * count > samples else "apart"
