"""A majority over hashed parts, after Levine and Feizi (ICLR 2021) and Li and Wang's AGNNCert (2025).

Against edges, a hash of the two names puts each attackable pair in one part. Graph t is the fixed graph
plus the attackable edges of part t, so a flip, or a new weight, changes one graph.

Against accounts, a hash of its name puts each node in one group. Graph t is the subgraph of group t, and
every other node joins the community that holds most of its neighbours there. An account reaches a
victim's vote t only from inside group t, so whatever it does changes one vote.

A changed vote takes 2 off the majority's lead, which is odd. So (lead - 1) / 2 changes leave it positive.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from gpucert.core.draws import Parts
from gpucert.core.job import Job
from gpucert.core.results.scope import node_set_is_free
from gpucert.core.sets import NodeSets
from gpucert.core.shuffle import keyed
from gpucert.methods import cautions
from gpucert.methods.method import Findings, Method, exact_claim
from gpucert.runs.run import Run


@dataclass(frozen=True, eq=False, kw_only=True)
class Vote(Method):
    """Each verdict and its radius hold for certain."""

    name = "vote"

    parts: int

    def job(self, victims: NodeSets, seed: int) -> Job:
        by_account = self.threat.kind == "accounts"
        return Job(*self.split, self._drawn, self.detector, victims, omit_isolated=by_account)

    @cached_property
    def _drawn(self) -> Parts:
        fixed, clean, _ = self.split
        seed, count = self.detector.seed, np.uint64(self.parts)
        keys = keyed(fixed.digests, seed, "parts")
        of_node = (keys % count).astype(np.int16) if self.threat.kind == "accounts" else None
        of_edge = np.empty(len(clean), np.int16)
        for some, ends in fixed.pairs.ends_in_slices(clean):
            if of_node is None:
                of_edge[some] = keyed(keys[ends[:, 0]] + keys[ends[:, 1]], seed, "pairs") % count
            else:
                one, other = of_node[ends].T
                of_edge[some] = np.where(one == other, one, -1)
        return Parts(self.parts, of_edge, of_node)

    def findings(self, run: Run, job: Job) -> Findings:
        votes = run.count(range(self.parts), "Voting")
        proved = {count: self._proved(count) for count in set(votes.tolist())}
        return self.counted(run, job, votes, self.parts, proved)

    def _proved(self, together: int) -> dict[str, Any]:
        lead = together - (self.parts - together)
        return exact_claim(lead > 0, min((abs(lead) - 1) // 2, self.threat.pairs.size))

    def stated_samples(self, sets: int) -> tuple[int]:
        return (self.parts,)

    def identity(self) -> dict[str, Any]:
        return {"method": self.name, "parts": self.parts}

    def sample_count(self) -> int:
        return self.parts

    def warn(self, job: Job) -> None:
        if not node_set_is_free(self.name, self.threat.kind, 0, self.detector):
            cautions.of_last_edges(self.graph, job.fixed, self.parts // 2)

    def warn_of_victims(self, victims: NodeSets) -> None:
        what = f"each vote sees about one in {self.parts} of {{}}"
        cautions.of_attackers_as_victims(self.threat, victims, what)
