"""The seam that every method fills."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

from gpucert.core.arrays import Bools, Int64
from gpucert.core.detector import Detector
from gpucert.core.graph import Graph
from gpucert.core.job import Job
from gpucert.core.results import records
from gpucert.core.results.certificate import CertificateRecord, MethodName, Node, Result, Unit
from gpucert.core.running import Running
from gpucert.core.sets import NodeSets
from gpucert.core.threat import Split, Threat
from gpucert.detectors.communities import Communities
from gpucert.detectors.communities import together as together_in
from gpucert.methods.strays import usual_strays
from gpucert.runs.forecast import Forecast, Stage
from gpucert.runs.run import Run, start_run
from gpucert.runs.trial import Workload


class Findings(NamedTuple):
    """One result per victim set, and the number of samples or votes behind them, if there are any."""

    results: tuple[Result, ...]
    samples: int | None


@dataclass(frozen=True, eq=False, kw_only=True)
class Method(ABC):
    """A graph, a threat and a detector, with a way to prove radii: all of a run but the victim sets.

    `job` says which graphs to cluster, and `findings` turns their outcomes into verdicts and radii.
    """

    name: ClassVar[MethodName]

    graph: Graph
    threat: Threat
    detector: Detector
    running: Running
    seed: int | None = None  # of the noise, if there is any; None draws a fresh one
    absent: tuple[str, ...] = ()  # victims that the input lacks, and that `graph` has without edges

    @abstractmethod
    def job(self, victims: NodeSets, seed: int) -> Job: ...

    @abstractmethod
    def findings(self, run: Run, job: Job) -> Findings:
        """Cluster the job that `run` has loaded, and say what that proves."""

    @abstractmethod
    def stated_samples(self, sets: int) -> Sequence[int | None]:
        """What a certificate of this many victim sets can give as its `samples`."""

    def identity(self) -> dict[str, Any]:
        """The method's own settings that decide the counts, on which a checkpoint must agree."""
        return {"method": self.name}

    def record(self, seed: int, sets: int) -> dict[str, Any]:
        """The fields of a certificate that describe the noise."""
        return dict.fromkeys(["noise", "seed", "alpha", "correction"])

    def warn(self, job: Job) -> None:
        """Say, before any clustering, what will keep the results from being useful."""
        return

    def warn_of_victims(self, victims: NodeSets) -> None:
        """The same for victim sets that the user has chosen."""
        return

    def sample_count(self) -> int:
        """The most samples, or parts, that a certificate takes."""
        return 1

    def stage(self, purpose: str = "to certify") -> Stage:
        """One certificate's part in the forecast of a run's time."""
        return Stage(purpose, self.sample_count())

    def advice(self, *, may_stop_early: bool = True) -> str | None:
        """What would be quicker, should the run take minutes."""
        return None

    @cached_property
    def nodes(self) -> Sequence[Node]:
        return records.shown_nodes(self.graph)

    def shown(self, members: Sequence[int]) -> tuple[Node, ...]:
        """Node numbers as results give them."""
        return tuple(map(self.nodes.__getitem__, members))

    @property
    def format(self) -> int:
        """The oldest certificate format that can hold this run."""
        return 3 if self.absent else self._own_format

    @property
    def _own_format(self) -> int:
        return 2

    @property
    def unit(self) -> Unit:
        return "accounts" if self.threat.kind == "accounts" else "edges"

    @property
    def added_weight(self) -> float:
        """What `attack` gives the edges that it adds: as much as the heaviest of the input has."""
        weights = self.graph.weights
        return 1.0 if weights is None or not len(weights) else float(weights.max())

    @cached_property
    def split(self) -> Split:
        return self.threat.split(self.graph)

    def start(
        self, identity: Mapping[str, Any], victims: NodeSets | None = None, forecast: Forecast | None = None
    ) -> AbstractContextManager[Run]:
        """`identity` names what else a checkpoint must agree on. Any trial run counts the `victims`."""
        threat = {"kind": self.threat.kind, "members": self.threat.sha256()}
        identity = {"graph": self.graph.sha256, "threat": threat, **self.identity(), **identity}

        def workload(seed: int) -> Workload:
            return Workload(self.job(victims or NodeSets.of([]), seed), self.sample_count())

        forecast = forecast or Forecast([self.stage()], self.advice())
        return start_run(self.detector, self.running, self.seed, identity, workload, forecast)

    def certify(
        self, victims: NodeSets, on_start: Callable[[dict[str, Any]], None] = lambda _: None
    ) -> CertificateRecord:
        """`on_start` is told what will be certified, before any clustering."""
        self.warn_of_victims(victims)
        with self.start({"victim sets": victims.sha256()}, victims) as run:
            on_start(self.described(run, len(victims)))
            self.warn(job := self.job(victims, run.seed))
            return self.certify_in(run, job)

    def certify_in(self, run: Run, job: Job) -> CertificateRecord:
        run.load(job)
        results, samples = self.findings(run, job)
        return CertificateRecord(
            format=self.format,
            absent=self.absent,
            samples=samples,
            small_graph=records.small_graph(self.graph),
            neighbourhood=records.neighbourhood(self.graph, self.nodes, job.victims, results),
            results=results,
            **self.described(run, len(job.victims)),
        )

    def described(self, run: Run, sets: int) -> dict[str, Any]:
        """What was certified (soundness rule 9)."""
        return {
            "method": self.name,
            "unit": self.unit,
            "graph": records.graph_record(self.graph),
            "threat": records.threat_record(self.threat, self.nodes),
            "detector": records.detector_record(self.detector, run.backend.implementation),
            "backend": run.backend.name,
            "versions": records.versions(),
            "graph_file": self.graph.file_name,
            "date": date.today().isoformat(),
            **self.record(run.seed, sets),
        }

    def plain_communities(self, run: Run) -> Communities:
        """Taken last, so that no detector has seen the input when it is sampled."""
        return run.cluster(self.split.clean, self.split.weights)

    def plain_verdicts(self, run: Run, victims: NodeSets) -> Bools:
        return together_in(victims, self.plain_communities(run))

    def counted(
        self, run: Run, job: Job, together: Int64, samples: int, proved: Mapping[int, Mapping[str, Any]]
    ) -> Findings:
        """Findings from together-counts, where `proved` holds the fields that follow from each count."""
        claims = [proved[count] for count in together.tolist()]
        return self.described_findings(run, job, together, samples, claims, self.plain_communities(run))

    def described_findings(
        self,
        run: Run,
        job: Job,
        together: Int64,
        samples: int,
        claims: Sequence[Mapping[str, Any]],
        found: Communities,
    ) -> Findings:
        """Each set's claim, with its count, its verdict in the plain communities `found`, and its strays."""
        doubted = [at for at, claim in enumerate(claims) if claim["verdict"] != "together"]
        plain = together_in(job.victims, found).tolist()
        # Where the input itself parts a set, its own communities name the strays, and not the noise.
        strays = usual_strays(job.victims, [at for at in doubted if not plain[at]], [found])
        strays |= usual_strays(
            job.victims, [at for at in doubted if plain[at]], map(run.communities, range(samples))
        )
        results = tuple(
            Result(
                nodes=self.shown(members),
                together_count=count,
                plain_verdict="together" if plainly_together else "apart",
                strays=self.shown(strays.get(at, ())),
                **claim,
            )
            for at, (members, count, plainly_together, claim) in enumerate(
                zip(job.victims, together.tolist(), plain, claims, strict=True)
            )
        )
        return Findings(results, samples)


def exact_claim(is_together: bool, radius: int) -> dict[str, Any]:
    """The fields of a result that say what an exact method has proved."""
    return {
        "verdict": "together" if is_together else "apart",
        "radius": radius,
        **dict.fromkeys(["p_lower", "max_added", "max_deleted"]),
        "frontier": (),
    }
