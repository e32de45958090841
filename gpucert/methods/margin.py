"""Where suspects belong, when they can rewire every edge of their own.

The graph without the suspects is clustered once. No attack changes these trusted communities, so a set
without suspects keeps its verdict for good. Any other set is judged by counting its members' links into
them: see `margin_tests`. Weights shape the trusted communities alone, as a suspect could pick its own.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from math import inf
from typing import Any

import numpy as np

from gpucert.core.advice import setting
from gpucert.core.arrays import Int32
from gpucert.core.draws import Parts
from gpucert.core.job import Job
from gpucert.core.results.certificate import MarginEvidence, Result, Standing
from gpucert.core.sets import NodeSets
from gpucert.detectors.communities import Cover, labels_of, overlaps
from gpucert.detectors.joining import links_of, membership_of
from gpucert.errors import InputError
from gpucert.methods.margin_tests import SUSPECT, Judgement, judge
from gpucert.methods.method import Findings, Method, exact_claim
from gpucert.runs.run import Run


@dataclass(frozen=True, eq=False, kw_only=True)
class Margin(Method):
    """Each verdict and its radius hold for certain. The threat's attackers are the suspects."""

    name = "margin"

    def job(self, victims: NodeSets, seed: int) -> Job:
        without_suspects = Parts(1, np.full(len(self.split.clean), -1, np.int16))
        return Job(*self.split, without_suspects, self.detector, victims, omit_isolated=True)

    def findings(self, run: Run, job: Job) -> Findings:
        labels, victims = self.trusted_communities(run), job.victims
        trusted, sizes = labels.tolist(), np.bincount(labels[labels != SUSPECT]).tolist()
        has_suspect = np.minimum.reduceat(labels[victims.nodes], victims.starts[:-1]) == SUSPECT
        neighbours = self.neighbours(victims.nodes[np.repeat(has_suspect, np.diff(victims.starts))])
        results = []
        for members, is_open, plain in zip(
            victims, has_suspect.tolist(), self.plain_verdicts(run, victims), strict=True
        ):
            if is_open:
                proved = self._judged(judge(members, neighbours, trusted), trusted, sizes)
            else:
                proved = self._settled(members, trusted, sizes)
            results.append(
                Result(
                    nodes=self.shown(members),
                    plain_verdict="together" if plain else "apart",
                    together_count=None,
                    **proved,
                )
            )
        return Findings(tuple(results), None)

    def stated_samples(self, sets: int) -> tuple[None]:
        return (None,)

    def trusted_communities(self, run: Run) -> Int32:
        """Each node's, or `SUSPECT`. A node that the detector leaves out is a community of one."""
        found = run.communities(0)
        if overlaps(found):
            raise InputError(
                f"margin needs communities that do not overlap, and those of {self.detector.name} do. "
                f"Use another {setting('method')}: holdout, vote or smoothing."
            )
        labels = labels_of(Cover(membership_of(found)))
        labels[self.threat.members] = SUSPECT
        return labels

    def neighbours(self, nodes: Int32) -> dict[int, list[int]]:
        """Those of each of these nodes, in the input."""
        lists = links_of(nodes, self.graph.node_count, [self.graph.edges])
        return {
            node: lists.indices[lists.indptr[node] : lists.indptr[node + 1]].tolist()
            for node in np.unique(nodes).tolist()
        }

    def _settled(
        self, members: Sequence[int], trusted: Sequence[int], sizes: Sequence[int]
    ) -> dict[str, Any]:
        home, held = Counter(trusted[member] for member in members).most_common(1)[0]
        together = held == len(members)
        strays = [member for member in members if held == 1 or trusted[member] != home]
        return {
            **exact_claim(together, self.threat.pairs.size),
            "strays": self.shown(strays) if len(members) > 2 else (),
            "margin": MarginEvidence(
                test="trusted", unbounded=True, home_size=sizes[home] if held > 1 else None
            ),
        }

    def _judged(self, judgement: Judgement, trusted: Sequence[int], sizes: Sequence[int]) -> dict[str, Any]:
        trial, flips = judgement.telling, judgement.flips
        tested = set(trial.tested)
        standings = tuple(
            Standing(
                self.nodes[member],
                trusted[member] == SUSPECT,
                count.links,
                count.rival_links,
                count.lead if member in tested else None,
            )
            for member, count in trial.counts.items()
        )
        return {
            **exact_claim(judgement.together, int(min(flips - 1, self.threat.pairs.size))),
            "strays": self.shown(trial.strays),
            "margin": MarginEvidence(
                test=trial.test,
                unbounded=flips == inf,
                home_size=None if trial.home is None else sizes[trial.home],
                connectivity=trial.connectivity,
                weakest=self.nodes[min(trial.tested, key=lambda member: trial.counts[member].lead)],
                members=standings,
            ),
        }
