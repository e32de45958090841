"""Randomized smoothing: Algorithm 1 of Jia et al., for many victim sets on the same samples.

With weights, the attacker may pick any. Without additions, a sample shows a reweighted edge unless it is
deleted, exactly as it shows one edge removed and another added. With additions, an edge's own weight
would tell it from the noise's, so all attackable edges get the same one (soundness rule 1).
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from gpucert.bounds.confidence import alpha_per_bound
from gpucert.bounds.looks import is_settled, planned_looks
from gpucert.bounds.outcomes import Outcome, outcomes
from gpucert.core.advice import Blank, advice
from gpucert.core.arrays import Int64
from gpucert.core.draws import Noisy
from gpucert.core.job import Job
from gpucert.core.noise import Noise
from gpucert.core.results import records
from gpucert.core.results.scope import node_set_is_free
from gpucert.core.sets import NodeSets
from gpucert.errors import warn
from gpucert.methods import cautions
from gpucert.methods.method import Findings, Method
from gpucert.runs.forecast import Stage
from gpucert.runs.run import Run


@dataclass(frozen=True, eq=False, kw_only=True)
class Smoothing(Method):
    """Each verdict and its radius hold with probability at least 1 - alpha."""

    name = "smoothing"

    noise: Noise
    samples: int
    alpha: float
    correction: str
    target_radius: int | None = None
    attackable_weight: float | None = None

    def job(self, victims: NodeSets, seed: int) -> Job:
        fixed, clean, weights = self.split
        draw, stated = Noisy(self.noise, seed), self.stated_weight
        if stated is None:
            return Job(fixed, clean, weights, draw, self.detector, victims)
        return Job(fixed, clean, np.full(len(clean), stated), draw, self.detector, victims, stated)

    def findings(self, run: Run, job: Job) -> Findings:
        """Sample under noise, bound the majority's probability, and solve for the radius."""
        together, samples = self.sample(run, len(job.victims))
        proved = self.outcomes(together, len(together), samples)
        return self.counted(
            run, job, together, samples, {count: each.fields() for count, each in proved.items()}
        )

    def sample(self, run: Run, sets: int) -> tuple[Int64, int]:
        """The together-counts at the first look that settles every set, and that look's number of samples."""
        return next(look for look in self.counts_by_look(run, sets) if self.stops(*look))

    def counts_by_look(self, run: Run, sets: int, what: str = "Sampling") -> Iterator[tuple[Int64, int]]:
        """Each look's together-counts and number of samples. It samples no further than it is read."""
        together = np.zeros(sets, np.int64)
        for start, stop in pairwise([0, *self.looks(sets)]):
            together = together + run.count(range(start, stop), what)
            yield together, stop

    def looks(self, sets: int) -> tuple[int, ...]:
        if self.target_radius is None:
            return (self.samples,)
        return planned_looks(self.target_radius, self.noise, self._alpha(sets), self.samples)

    def stated_samples(self, sets: int) -> tuple[int, ...]:
        return self.looks(sets)

    def stops(self, together: Int64, samples: int) -> bool:
        if self.target_radius is None or samples == self.samples:
            return True
        sets = len(together)
        return is_settled(
            together, samples, self.looks(sets), self.target_radius, self.noise, self._alpha(sets)
        )

    def outcomes(self, together: Any, sets: int, samples: int | None = None) -> dict[int, Outcome]:
        """What each of these together-counts proves, when `sets` victim sets are certified."""
        samples = samples or self.samples
        return outcomes(together, samples, self.alpha_per_look(sets), self.noise, self.threat.pairs.size)

    def alpha_per_look(self, sets: int) -> Fraction:
        return self._alpha(sets) / len(self.looks(sets))

    def _alpha(self, sets: int) -> Fraction:
        return alpha_per_bound(self.alpha, self.correction, sets)

    @cached_property
    def stated_weight(self) -> float | None:
        """The one weight of all attackable edges, if they need one. Its default sees fixed edges alone."""
        weights = self.split.fixed.weights
        if weights is None or self.noise.p_add == 0:
            return None
        return self.attackable_weight or (
            float(np.quantile(weights, 0.5, method="lower")) if len(weights) else 1.0
        )

    @property
    def _own_format(self) -> int:
        return 1 if self.graph.weights is None and self.target_radius is None else 2

    def identity(self) -> dict[str, Any]:
        # The looks are fixed in advance: stopping whenever the counts look good is unsound.
        optional = {"target radius": self.target_radius, "attackable weight": self.stated_weight}
        return {
            "noise": {"p_add": self.noise.p_add, "p_del": self.noise.p_del},
            "samples": self.samples,
            **{key: value for key, value in optional.items() if value is not None},
            **({} if self.target_radius is None else {"alpha": self.alpha, "correction": self.correction}),
        }

    def record(self, seed: int, sets: int) -> dict[str, Any]:
        noise = records.noise_record(self.noise)
        if self.stated_weight is not None:
            noise["attackable_weight"] = self.stated_weight
        fields = {"noise": noise, "seed": seed, "alpha": self.alpha, "correction": self.correction}
        if self.target_radius is not None:
            fields |= {"target_radius": self.target_radius, "looks": self.looks(sets)}
        return fields

    def sample_count(self) -> int:
        return self.samples

    def stage(self, purpose: str = "to certify") -> Stage:
        return Stage(purpose, self.samples, may_end_early=self.target_radius is not None)

    def advice(self, *, may_stop_early: bool = True) -> str | None:
        ways = []
        if self.threat.kind == "anywhere":
            ways.append(
                f"{advice(method='holdout')} covers the same threat with 31 clusterings, and has no "
                "chance of error."
            )
        if self.threat.kind == "touching":
            ways.append(
                f"{advice(method='margin')} covers the same threat with one clustering, and "
                f"{advice(method='vote')} with five."
            )
        if self.detector.name == "louvain" and not self.threat.is_everywhere:
            ways.append(
                f"{advice(detector='warm-louvain')} is far faster on large graphs, "
                "though it is a different detector with its own verdicts."
            )
        if may_stop_early and self.target_radius is None:
            ways.append(f"{advice(target_radius=Blank('R'))} stops as soon as that radius is settled.")
        return " ".join(ways) or None

    def warn(self, job: Job) -> None:
        best = self.outcomes([self.samples], len(job.victims))[self.samples].frontier
        cautions.of_drowning(self.graph, job)
        cautions.of_futility(self.noise, self.samples, best)
        if best and not node_set_is_free(self.name, self.threat.kind, self.noise.p_add, self.detector):
            cautions.of_last_edges(self.graph, job.fixed, best.max_deleted)
        if self.stated_weight is not None and not len(job.fixed.edges):
            warn(
                "noise that adds edges gives all attackable edges one weight, and here every edge is "
                f"attackable, so the weights are lost. Use {advice(p_add=0)} or {advice(method='holdout')}."
            )

    def warn_of_victims(self, victims: NodeSets) -> None:
        self.looks(len(victims))  # refuses a target that these samples can never reach
        adds = f" and invents {100 * self.noise.p_add:g}% of the possible ones"
        what = f"the noise erases {100 * self.noise.p_del:g}% of {{}}{adds * (self.noise.p_add > 0)}"
        cautions.of_attackers_as_victims(self.threat, victims, what)
