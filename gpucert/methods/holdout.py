"""Views that each keep most of the graph, judged by PatchCleanser's double masking (Xiang et al., 2022).

A hash of the names gives each attackable pair, or each account, a point of a finite geometry. Each view
leaves out some of the points, such that any 2R points are all missing from one view. A witness for a
verdict is a set of at most R points such that every view that leaves them all out gives that verdict.

Opposite verdicts cannot both have a witness, as one view would leave out both. A view that leaves out an
attack's points is the same graph with and without the attack. So those points, added to a witness, are a
witness on the attacked graph, and a verdict survives R changes less the size of its smallest witness.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from gpucert.bounds.geometry import Geometry, geometry
from gpucert.bounds.witnesses import NO_WITNESS, smallest_witnesses
from gpucert.core.arrays import Int32
from gpucert.core.bits import unpacked
from gpucert.core.draws import Views
from gpucert.core.job import Job
from gpucert.core.sets import NodeSets
from gpucert.core.shuffle import keyed
from gpucert.detectors.communities import together
from gpucert.methods import cautions
from gpucert.methods.method import Findings, Method, exact_claim
from gpucert.runs.run import Run

_STAGE = "Clustering the views"


@dataclass(frozen=True, eq=False, kw_only=True)
class Holdout(Method):
    """Each verdict and its radius hold for certain."""

    name = "holdout"

    target_radius: int

    @property
    def geometry(self) -> Geometry:
        return geometry(self.target_radius)

    def job(self, victims: NodeSets, seed: int) -> Job:
        # A detector that saw a node without edges would learn that the view lacks its edges.
        return Job(*self.split, self._views, self.detector, victims, omit_isolated=True)

    @cached_property
    def _views(self) -> Views:
        fixed, clean, _ = self.split
        seed, count = self.detector.seed, len(self.geometry)
        keys = keyed(fixed.digests, seed, "points")
        of_node = (keys % np.uint64(count)).astype(np.int16) if self.unit == "accounts" else None
        of_edge = np.empty(len(clean), np.int16)
        for some, ends in fixed.pairs.ends_in_slices(clean):
            if of_node is None:
                of_edge[some] = keyed(keys[ends[:, 0]] + keys[ends[:, 1]], seed, "pairs") % np.uint64(count)
            else:
                of_edge[some] = of_node[ends[:, 0]] * count + of_node[ends[:, 1]]
        return Views(count, of_edge, of_node, leaves_out=self.geometry.leaves_out)

    def findings(self, run: Run, job: Job) -> Findings:
        views, sets = len(self.geometry), len(job.victims)
        verdicts = run.verdicts(range(views), _STAGE)
        witnesses = smallest_witnesses(self.geometry, verdicts, sets)
        counts = np.zeros(sets, np.int64)
        for row in verdicts:
            counts += unpacked(row, sets)
        found = self.plain_communities(run)
        plain = together(job.victims, found)
        sizes = range(NO_WITNESS, self.target_radius + 1)
        claims = {
            (size, verdict, plainly): self.claim(size, verdict, plainly)
            for size in sizes
            for verdict in (False, True)
            for plainly in (False, True)
        }
        keys = zip(witnesses.sizes.tolist(), witnesses.together.tolist(), plain.tolist(), strict=True)
        return self.described_findings(run, job, counts, views, [claims[key] for key in keys], found)

    def classes(self, run: Run) -> Int32:
        """For each node, the first node whose label equals its own in every view."""
        run.load(replace(self.job(NodeSets.of([]), run.seed), labels_everyone=True))
        return run.classes(range(len(self.geometry)), _STAGE)

    def claim(self, size: int, is_together: bool, is_plainly_together: bool) -> dict[str, Any]:
        """The fields of a result whose smallest witness has this size, and is for this verdict."""
        if size == NO_WITNESS:
            size, is_together = self.target_radius, is_plainly_together
        radius = self.target_radius - size
        # A node with one edge is "apart" at radius R - 1, as that edge could be forged. That is no finding.
        is_fragile = radius == 0 or (size > 0 and is_together != is_plainly_together)
        return exact_claim(is_together, min(radius, self.threat.pairs.size)) | {"fragile": is_fragile}

    def stated_samples(self, sets: int) -> tuple[int]:
        return (len(self.geometry),)

    def sample_count(self) -> int:
        return len(self.geometry)

    def identity(self) -> dict[str, Any]:
        return {"method": self.name, "target radius": self.target_radius}

    def record(self, seed: int, sets: int) -> dict[str, Any]:
        return super().record(seed, sets) | {"target_radius": self.target_radius}

    @property
    def _own_format(self) -> int:
        return 3

    def warn_of_victims(self, victims: NodeSets) -> None:
        share = self.geometry.leaves_out.mean()
        cautions.of_attackers_as_victims(self.threat, victims, f"each view leaves out {share:.0%} of {{}}")
