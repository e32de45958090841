"""Times the same jobs on every back end, and compares their counts with the CPU's."""

import platform
from collections.abc import Mapping
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path
from time import perf_counter
from typing import NamedTuple

import numpy as np

from gpucert.backends.choice import choose
from gpucert.backends.devices import plain_obstacle, watchdog_risk
from gpucert.backends.diagnosis import versions
from gpucert.backends.driver import find_driver
from gpucert.backends.engine import OFFERS, offers
from gpucert.backends.selftest import planted_partition_is_found
from gpucert.core.arrays import Int64
from gpucert.core.machine import total_memory
from gpucert.core.results.benchmark import Agreement, Hardware, Row
from gpucert.core.sets import NodeSets
from gpucert.errors import GpucertError, first_line
from gpucert.methods.method import Method
from gpucert.runs.machine import usable_cores
from gpucert.runs.progress import heartbeat, waiting
from gpucert.runs.trial import CHECKED_SAMPLES, Timing, Trial, Workload
from gpucert.runs.workers import Threads

_ENOUGH_SECONDS, _ENOUGH_SHARE = 2, 1 / 4  # of a whole certificate; a timing stops growing at either


class _Measured(NamedTuple):
    implementation: str
    setup_seconds: float
    timing: Timing
    counts: Int64


def time_jobs(methods: Mapping[str, Method], victims: NodeSets) -> tuple[Row, ...]:
    """A row for each job and back end. The CPU goes first, as a GPU that fails can spoil what follows."""
    with heartbeat():
        with waiting("Compiling the detectors for the CPU (only their first use does)"):
            for detector in dict.fromkeys(method.detector.name for method in methods.values()):
                planted_partition_is_found("cpu", detector)
        jobs = [_Job(name, method, victims) for name, method in methods.items()]
        by_backend = [[job.row(backend) for job in jobs] for backend in OFFERS]
    return tuple(row for of_job in zip(*by_backend, strict=True) for row in of_job)


class _Job:
    def __init__(self, name: str, method: Method, victims: NodeSets) -> None:
        self._name, self._method = name, method
        self._workload = Workload(method.job(victims, seed=1), method.sample_count())
        self._on_cpu: _Measured | None = None

    def row(self, backend: str) -> Row:
        method = self._method
        row = Row(self._name, method.name, method.detector.name, backend, "not run", self._workload.samples)
        if backend != "cpu" and (cause := self._obstacle(backend)):
            return replace(row, cause=cause)
        try:
            with waiting(f"Timing {self._name} on {backend}"):
                found = self._measure(backend)
        except (GpucertError, MemoryError) as error:
            return replace(row, status="failed", cause=first_line(error))
        cpu = self._on_cpu = self._on_cpu or found
        equal = found.counts == cpu.counts
        agreement: Agreement = "equal" if equal.all() else "different"
        if found.implementation != cpu.implementation:
            agreement = "another detector"
        return replace(
            row,
            status="timed",
            setup_seconds=found.setup_seconds,
            clusterings_per_second=found.timing.samples_per_second,
            ratio_to_cpu=found.timing.samples_per_second / cpu.timing.samples_per_second,
            projected_seconds=found.setup_seconds + found.timing.run_seconds,
            counts="reference" if backend == "cpu" else agreement,
            share_equal=float(np.mean(equal)),
        )

    def _obstacle(self, backend: str) -> str | None:
        if found := plain_obstacle(backend):
            return found.cause
        if not offers(backend, self._method.detector):
            return f"it has no {self._method.detector.name}"
        if self._on_cpu is None:
            return "the CPU has no result to compare with"
        return watchdog_risk(self._on_cpu.timing.round_seconds) if backend == "cuda" else None

    def _measure(self, name: str) -> _Measured:
        is_exact = self._workload.job.draw.is_exact
        with closing(Threads(self._method.running)) as workers:
            # A run asks for each view's verdicts by itself, so no batch of views is timed either.
            trial = Trial(workers, self._workload, batch_size=1 if is_exact else None)
            began = perf_counter()
            trial.load(backend := choose(name, self._method.detector))
            setup_seconds = perf_counter() - began
            counts = trial.warm_up(CHECKED_SAMPLES)[0]
            if is_exact:  # it warms up on a graph without edges
                counts = trial.counts(range(1))
            timing = trial.time(_ENOUGH_SECONDS, _ENOUGH_SHARE)
        return _Measured(backend.implementation, setup_seconds, timing, counts)


def machine() -> tuple[Hardware, dict[str, str]]:
    """The hardware, and the versions of the libraries."""
    processor, driver = platform.processor() or platform.machine(), find_driver()
    with suppress(OSError, StopIteration):
        lines = Path("/proc/cpuinfo").read_text().splitlines()
        processor = next(line for line in lines if line.startswith("model name")).partition(":")[2].strip()
    hardware = Hardware(
        processor=processor,
        cores=usable_cores(),
        memory_bytes=total_memory(),
        system=f"{platform.system()} {platform.machine()}",
        gpus=tuple(map(str, driver.devices)) if driver else (),
        cuda="{}.{}".format(*driver.cuda) if driver else None,
    )
    return hardware, versions()
