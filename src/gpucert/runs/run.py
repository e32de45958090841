"""One run: its workers, its seed and its checkpoint."""

import logging
import secrets
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from gpucert import records
from gpucert.arrays import Bools, Int64
from gpucert.detectors.fingerprint import holds_generator
from gpucert.errors import InputError
from gpucert.job import Job
from gpucert.plan import Plan
from gpucert.runs.checkpoint import Checkpoint, open_checkpoint
from gpucert.runs.progress import progress_bar, waiting
from gpucert.runs.ranges import count_ranges
from gpucert.runs.tally import Tally
from gpucert.runs.workers import Threads, Workers

log = logging.getLogger(__name__)

_LONG_RUN_SECONDS = 120


class Run:
    """Counts one job after another, with the same workers and the same checkpoint."""

    def __init__(self, plan: Plan, workers: Workers, seed: int, checkpoint: Checkpoint | None) -> None:
        self.seed, self.backend = seed, workers.backend
        self._workers, self._checkpoint, self._batch_size = workers, checkpoint, plan.settings.batch_size
        self._could_start_warm = plan.detector.name == "louvain" and plan.threat.kind != "anywhere"

    def load(self, job: Job) -> None:
        with waiting("Preparing the detector (its first use compiles it)"):
            self._workers.load(job)
        self._job = job

    def count(self, samples: range, what: str = "Sampling") -> Int64:
        """The together-counts of the loaded job over these samples. It returns all of them or raises."""
        job, checkpoint = self._job, self._checkpoint
        stage = (
            f"{job.noise.p_add!r} {job.noise.p_del!r} {job.victims.sha256()} {samples.start}-{samples.stop}"
        )
        tally = Tally((), np.zeros(len(job.victims), np.int64))
        if checkpoint:
            tally = checkpoint.resume(stage, tally)
        if tally.samples:
            log.info(f"Resuming. {what}: {tally.samples:,} of {len(samples):,} samples are done.")
        with progress_bar(what, len(samples), tally.samples) as advance:
            for part, counted in count_ranges(self._workers, tally.missing(samples), self._batch_size):
                tally = tally.plus(part, counted.counts)
                if checkpoint:
                    checkpoint.record(stage, tally)
                advance(len(part))
                if tally.samples >= 16:  # the first few include the compile
                    self._suggest_warm_start(counted.seconds / len(part) * (len(samples) - tally.samples))
        return tally.counts

    def verdicts(self, noisy: Int64) -> Bools:
        """Which of the loaded job's victim sets are together in one state of the attackable pairs."""
        return self._workers.verdicts(noisy)

    def _suggest_warm_start(self, work_left: float) -> None:
        if self._could_start_warm and work_left / self._workers.slots() > _LONG_RUN_SECONDS:
            self._could_start_warm = False
            log.info(
                "This will take minutes. --detector warm-louvain is far faster on large graphs, "
                "though it is a different detector with its own verdicts."
            )


@contextmanager
def start_run(plan: Plan, identity: Mapping[str, Any]) -> Iterator[Run]:
    """`identity` names what else, besides the plan, a checkpoint must agree on."""
    settings = plan.settings
    copied = settings.scheduler is not None or settings.checkpoint is not None
    if copied and plan.detector.function and holds_generator(plan.detector.function):
        raise InputError(
            f"the detector {plan.detector.name} keeps a random generator. Each Dask worker and each resumed "
            "run would replay its stream, so samples would not be independent. Create it inside the function."
        )
    with ExitStack() as stack:
        workers = stack.enter_context(closing(_start_workers(plan)))
        backend = workers.backend
        if backend.reason:
            log.info(f"Using the {backend.name} back end: {backend.reason}.")
        # 53 bits survive any JSON reader.
        seed = secrets.randbits(53) if settings.seed is None else settings.seed
        checkpoint = None
        if settings.checkpoint is not None:
            identity = {
                "graph": plan.graph.sha256,
                "threat": {"kind": plan.threat.kind, "members": plan.threat.sha256()},
                "noise": {"p_add": plan.noise.p_add, "p_del": plan.noise.p_del},
                "detector": records.detector_record(plan.detector, backend.implementation),
                "samples": settings.samples,  # fixed in advance: stopping when counts look good is unsound
                **identity,
            }
            opening = open_checkpoint(Path(settings.checkpoint), identity, seed, settings.seed is not None)
            checkpoint = stack.enter_context(opening)
            seed = checkpoint.seed
        yield Run(plan, workers, seed, checkpoint)


def _start_workers(plan: Plan) -> Workers:
    if plan.settings.scheduler is None:
        return Threads(plan.detector, plan.settings)
    from gpucert.runs.cluster import Cluster

    return Cluster(plan.detector, plan.settings)
