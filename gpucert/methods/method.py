"""The seam that every method fills."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from gpucert.core.detector import Detector
from gpucert.core.graph import Graph
from gpucert.core.job import Job
from gpucert.core.results import records
from gpucert.core.results.certificate import CertificateRecord, Result
from gpucert.core.running import Running
from gpucert.core.sets import NodeSets
from gpucert.core.threat import Split, Threat
from gpucert.runs.run import Run, start_run
from gpucert.runs.trial import Workload


@dataclass(frozen=True, eq=False, kw_only=True)
class Method(ABC):
    """A graph, a threat and a detector, with a way to prove radii: all of a run but the victim sets.

    `job` says which graphs to cluster, and `results` turns their outcomes into verdicts and radii.
    """

    graph: Graph
    threat: Threat
    detector: Detector
    running: Running
    seed: int | None = None  # of the noise, if there is any; None draws a fresh one

    @abstractmethod
    def job(self, victims: NodeSets, seed: int) -> Job: ...

    @abstractmethod
    def results(self, run: Run, job: Job) -> tuple[Result, ...]:
        """One for each victim set of the job that `run` has loaded."""

    @abstractmethod
    def identity(self) -> dict[str, Any]:
        """The method's own settings that decide the counts, on which a checkpoint must agree."""

    @abstractmethod
    def record(self, seed: int) -> dict[str, Any]:
        """The method's own fields of a certificate."""

    @abstractmethod
    def warn(self, job: Job) -> None:
        """Say, before any clustering, what will keep the results from being useful."""

    def sample_count(self) -> int:
        """The most samples, or parts, that a certificate takes."""
        return 1

    def advice(self) -> str | None:
        """What would be quicker, should the run take minutes."""
        return None

    @cached_property
    def split(self) -> Split:
        return self.threat.split(self.graph)

    def start(
        self, identity: Mapping[str, Any], victims: NodeSets | None = None
    ) -> AbstractContextManager[Run]:
        """`identity` names what else a checkpoint must agree on. Any trial run counts the `victims`."""
        threat = {"kind": self.threat.kind, "members": self.threat.sha256()}
        identity = {"graph": self.graph.sha256, "threat": threat, **self.identity(), **identity}

        def workload(seed: int) -> Workload:
            return Workload(self.job(victims or NodeSets.of([]), seed), self.sample_count())

        return start_run(self.detector, self.running, self.seed, identity, workload)

    def certify(self, victims: NodeSets) -> CertificateRecord:
        with self.start({"victim sets": victims.sha256()}, victims) as run:
            self.warn(job := self.job(victims, run.seed))
            return self.certify_in(run, job)

    def certify_in(self, run: Run, job: Job) -> CertificateRecord:
        run.load(job, self.advice())
        return CertificateRecord(
            results=self.results(run, job),
            graph=records.graph_record(self.graph),
            threat=records.threat_record(self.threat, records.shown_nodes(self.graph)),
            detector=records.detector_record(self.detector, run.backend.implementation),
            backend=run.backend.name,
            versions=records.versions(),
            small_graph=records.small_graph(self.graph),
            **self.record(run.seed),
        )
