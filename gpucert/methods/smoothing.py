"""Randomized smoothing: Algorithm 1 of Jia et al., for many victim sets on the same samples."""

import warnings
from dataclasses import dataclass
from typing import Any

from gpucert.bounds.confidence import alpha_per_bound
from gpucert.bounds.outcomes import Outcome, outcomes
from gpucert.core.job import Job, Noisy
from gpucert.core.noise import Noise
from gpucert.core.results import records
from gpucert.core.results.certificate import Result
from gpucert.core.sets import NodeSets
from gpucert.errors import GpucertWarning
from gpucert.methods.method import Method
from gpucert.runs.run import Run


@dataclass(frozen=True, eq=False, kw_only=True)
class Smoothing(Method):
    """Each verdict and its radius hold with probability at least 1 - alpha."""

    noise: Noise
    samples: int
    alpha: float
    correction: str

    def job(self, victims: NodeSets, seed: int) -> Job:
        return Job(*self.split, Noisy(self.noise, seed), self.detector, victims)

    def results(self, run: Run, job: Job) -> tuple[Result, ...]:
        """Sample under noise, bound the majority's probability, and solve for the radius."""
        together = run.count(range(self.samples))
        proved = {
            count: outcome.fields() for count, outcome in self.outcomes(together, len(together)).items()
        }
        plain = run.verdicts(job.clean)  # last, so that no detector has seen the input when it is sampled
        return records.results(self.graph, job.victims, together, plain, proved)

    def outcomes(self, together: Any, sets: int) -> dict[int, Outcome]:
        """What each of these together-counts proves, when `sets` victim sets are certified."""
        alpha = alpha_per_bound(self.alpha, self.correction, sets)
        return outcomes(together, self.samples, alpha, self.noise, self.threat.pairs.size)

    def identity(self) -> dict[str, Any]:
        # The sample count is fixed in advance: stopping when the counts look good is unsound.
        return {"noise": {"p_add": self.noise.p_add, "p_del": self.noise.p_del}, "samples": self.samples}

    def record(self, seed: int) -> dict[str, Any]:
        return {
            "noise": records.noise_record(self.noise),
            "seed": seed,
            "samples": self.samples,
            "alpha": self.alpha,
            "correction": self.correction,
        }

    def sample_count(self) -> int:
        return self.samples

    def advice(self) -> str | None:
        if self.detector.name != "louvain" or self.threat.kind == "anywhere":
            return None
        return (
            "--detector warm-louvain is far faster on large graphs, "
            "though it is a different detector with its own verdicts."
        )

    def warn(self, job: Job) -> None:
        """The noise may drown the graph, and even a unanimous count may prove little."""
        edges, samples = len(self.graph.edges), self.samples
        if job.expected_additions > edges:
            _warn(
                f"the noise adds about {job.expected_additions:,.0f} edges to a graph of {edges:,}, which "
                "will swamp its communities. Narrow the threat, or use a small --p-add with --p-del."
            )
        elif len(job.fixed.edges) + job.expected_noisy_edges < edges / 20:
            _warn("the noise deletes over 95% of the edges, which will swamp the communities. Lower --p-del.")
        best = self.outcomes([samples], len(job.victims))[samples].frontier
        if self.noise.p_add == 0 and self.noise.p_del <= 0.5:
            what = "no added edge" if self.noise.p_del else "nothing"
            _warn(f"with p_add 0 and p_del at most 0.5, {what} can be certified: every radius will be 0.")
        elif self.noise.p_del == 0 and self.noise.p_add <= 0.5:
            _warn("with p_del 0 and p_add at most 0.5, no deletion can be certified: every radius will be 0.")
        elif best is None:
            _warn(
                f"{samples:,} samples are too few for any verdict: every set will abstain. Raise --samples."
            )
        elif best.radius == 0:
            _warn(
                f"{samples:,} samples cap the radius at 0 under {self.noise}. Raise --samples, or the noise."
            )


def _warn(message: str) -> None:
    warnings.warn(message, GpucertWarning, stacklevel=3)
