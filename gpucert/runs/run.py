"""One run: its workers, its seed and its checkpoint."""

import logging
import secrets
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from gpucert.backends.engine import Backend
from gpucert.backends.exact import fingerprint
from gpucert.core.arrays import Floats, Int32, Int64, UInt64
from gpucert.core.detector import Detector
from gpucert.core.job import Job
from gpucert.core.results import records
from gpucert.core.running import Running
from gpucert.detectors.communities import Communities
from gpucert.detectors.fingerprint import holds_generator
from gpucert.detectors.first_fingerprint import BLIND_SPOTS
from gpucert.detectors.functions import adapter_for
from gpucert.errors import InputError
from gpucert.runs.checkpoint import Checkpoint, open_checkpoint
from gpucert.runs.cluster import Cluster
from gpucert.runs.forecast import Forecast
from gpucert.runs.loaded import Loaded
from gpucert.runs.machine import samples_that_fit, usable_cores
from gpucert.runs.progress import heartbeat, progress_bar, waiting
from gpucert.runs.questions import A, Classes, Counts, Question, Verdicts
from gpucert.runs.ranges import answer_ranges
from gpucert.runs.selection import select
from gpucert.runs.tally import Tally
from gpucert.runs.trial import Workload
from gpucert.runs.workers import Threads, Workers

log = logging.getLogger(__name__)


class Run:
    """Counts one job after another, with the same workers and the same checkpoint."""

    def __init__(
        self,
        workers: Workers,
        backend: Backend,
        seed: int,
        checkpoint: Checkpoint | None,
        batch_size: int | None,
        forecast: Forecast | None,
    ) -> None:
        self.seed, self.backend, self._forecast = seed, backend, forecast or Forecast([], None)
        self._workers, self._checkpoint, self._batch_size = workers, checkpoint, batch_size

    def load(self, job: Job) -> None:
        with waiting("Preparing the detector (its first use compiles it)"):
            self._workers.load(job, self.backend)
        self._job = job

    def has_begun(self, job: Job) -> bool:
        """Whether the checkpoint holds work on this job."""
        return self._checkpoint is not None and self._checkpoint.has(_stage_of(job))

    def count(self, samples: range, what: str = "Sampling") -> Int64:
        """The together-counts of the loaded job over these samples."""
        return self._gather(Counts(), samples, what)

    def verdicts(self, samples: range, what: str) -> UInt64:
        """A row for each sample, with a bit for each victim set that says whether it is together."""
        rows = self._gather(Verdicts(), samples, what)
        return np.stack([rows[sample] for sample in samples])

    def classes(self, samples: range, what: str) -> Int32:
        """For each node, the first node whose label equals its own in all of these samples."""
        return self._gather(Classes(), samples, what)

    def _gather(self, question: Question[A], samples: range, what: str) -> A:
        """The answer for all of these samples. It raises rather than leave one out."""
        checkpoint = self._checkpoint
        stage = f"{_stage_of(self._job)} {samples.start}-{samples.stop}{question.suffix}"
        tally = Tally(question, (), question.empty(self._job))
        if checkpoint:
            tally = checkpoint.resume(stage, tally)
        if tally.samples:
            log.info(f"Resuming. {what}: {tally.samples:,} of {len(samples):,} samples are done.")
        self._forecast.skip(tally.samples)
        specimen = self._specimen(stage, samples.start)
        with progress_bar(what, len(samples), tally.samples) as advance:
            missing = tally.missing(samples)
            for part, answered in answer_ranges(self._workers, question, missing, self._batch_size):
                tally = tally.plus(part, answered.answer)
                if checkpoint:
                    checkpoint.record({stage: tally} | specimen)
                advance(len(part))
                self._forecast.add(len(part), answered.seconds, self._workers.threads())
        return tally.answer

    def _specimen(self, stage: str, sample: int) -> dict[str, Tally[Any]]:
        """A fingerprint of one answer for the checkpoint, which must equal any that it holds.

        A user's detector may repeat itself within a process and yet differ in the next.
        """
        detector = self._job.detector
        if not (self._checkpoint and self._job.draw.is_exact and detector.function):
            return {}
        name = f"{stage} specimen"
        now = Tally(Counts(), (range(sample, sample + 1),), fingerprint(self.communities(sample)))
        if not np.array_equal(self._checkpoint.resume(name, now).answer, now.answer):
            raise InputError(
                f"the detector {detector.name} now answers otherwise than when this checkpoint began, so the "
                "two halves would prove nothing. Its answer may depend on the order of a set of strings, "
                "which differs between processes. Make it repeat itself, and start with a new checkpoint."
            )
        return {name: now}

    def communities(self, sample: int) -> Communities:
        """The detector's answer on one of the loaded job's samples."""
        return self._workers.call(Loaded.communities, sample)

    def cluster(self, noisy: Int64, weights: Floats | None = None) -> Communities:
        """The detector's answer in one state of the attackable pairs; by default with the job's weights."""
        if noisy is self._job.clean:  # the workers hold it already, and it may be gigabytes
            return self._workers.call(Loaded.cluster_input, None if weights is self._job.weights else weights)
        return self._workers.call(Loaded.cluster, noisy, weights)


def _stage_of(job: Job) -> str:
    return f"{job.draw.stage} {job.victims.sha256()}"


@contextmanager
def start_run(
    detector: Detector,
    running: Running,
    seed: int | None,
    identity: Mapping[str, Any],
    workload: Callable[[int], Workload],
    forecast: Forecast | None = None,
) -> Iterator[Run]:
    """`identity` is what a checkpoint must agree on besides the detector. Without a `seed`, one is drawn.

    `workload` is what the run will do under a given seed, by which back end and workers are chosen.
    """
    copied = running.scheduler is not None or running.checkpoint is not None
    if copied and detector.function and holds_generator(adapter_for(detector).subject):
        raise InputError(
            f"the detector {detector.name} keeps a random generator. Each Dask worker and each resumed "
            "run would replay its stream, so samples would not be independent. Create it inside the "
            "function, or bind a number as the seed."
        )
    drawn = secrets.randbits(53) if seed is None else seed  # 53 bits survive any JSON reader
    if running.scheduler == "local" and running.jobs is None:  # each process gets a copy of the job
        planned = workload(drawn)
        running = replace(running, jobs=min(usable_cores(), planned.samples, samples_that_fit(planned.job)))
    with ExitStack() as stack:
        stack.enter_context(heartbeat())
        kind = Threads if running.scheduler is None else Cluster
        workers: Workers = stack.enter_context(closing(kind(running)))
        with waiting("Choosing a back end"):  # on a GPU that takes a trial run
            backend = select(workers, detector, running, partial(workload, drawn))
        if backend.reason:
            log.info(f"Using the {backend.name} back end: {backend.reason}.")
        checkpoint = None
        if running.checkpoint is not None:
            identity = {**identity, "detector": records.detector_record(detector, backend.implementation)}
            checkpoint = stack.enter_context(
                open_checkpoint(running.checkpoint, identity, drawn, seed is not None)
            )
            drawn = checkpoint.seed
            if detector.function and detector.revision == 1:
                log.info(
                    f"{running.checkpoint} is from an earlier release, whose hash of {detector.name} does "
                    f"not cover {BLIND_SPOTS}. If you have edited those since it began, delete it."
                )
        yield Run(workers, backend, drawn, checkpoint, running.batch_size, forecast)
