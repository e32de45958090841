"""Settles a run's one back end, before any sample is counted."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from gpucert.backends.choice import choose
from gpucert.backends.devices import plain_obstacle, watchdog_risk
from gpucert.backends.engine import CUGRAPH, OFFERS, Backend, offers, repeats_itself
from gpucert.core.advice import advice, setting
from gpucert.core.arrays import Int64
from gpucert.core.detector import Detector
from gpucert.core.figures import rate
from gpucert.core.running import Running
from gpucert.errors import GpucertError, first_line, warn
from gpucert.runs.trial import CHECKED_SAMPLES, Timing, Trial, Workload
from gpucert.runs.workers import Workers

_LONG_SECONDS = 30
_CUGRAPH_LEAD = 2  # it is another function, which a close race must not swap in
# What a run must last on the CPU, in samples' times, for a trial to be well short of it. A launch of
# cuda lasts as long as some tens of samples do on a core.
_LEAST_ROUNDS = {"cugraph": 3, "cuda": 64}


def select(
    workers: Workers, detector: Detector, running: Running, workload: Callable[[], Workload]
) -> Backend:
    if running.backend != "auto":
        backend = _agreed(workers, running.backend, detector)
    elif (running.implementation or "").startswith(CUGRAPH):
        backend = _resumed_on_cugraph(workers, detector)
    else:
        name, reason = _Race(workers, detector, running).run(workload)
        backend = replace(_agreed(workers, name, detector), reason=reason)
    if backend.name == "cpu" and running.scheduler == "local-cuda":
        warn(
            f"{advice(scheduler='local-cuda')} starts one thread for each GPU, but this run is on the "
            f"CPU. Leave {setting('scheduler')} out to use every core."
        )
    return backend


def _agreed(workers: Workers, name: str, detector: Detector) -> Backend:
    """The named back end, if it is one and the same function in every process."""
    chosen = workers.ask(choose, name, detector)
    kinds = Counter(backend.implementation for backend in chosen)
    if len(kinds) != 1:
        found = ", ".join(f"{count} with {kind}" for kind, count in kinds.items())
        raise GpucertError(
            f"the Dask workers would not all run the same detector: {found}. "
            "Install the same versions on each."
        )
    # A long-lived worker keeps a module as it first imported it, whatever the user has edited since.
    if detector.function and chosen[0].implementation != choose(name, detector).implementation:
        raise GpucertError(
            f"the Dask workers hold another version of the detector {detector.name} than this process. "
            "Give them the same code and Python version, and restart them."
        )
    return chosen[0]


def _resumed_on_cugraph(workers: Workers, detector: Detector) -> Backend:
    try:
        return replace(_agreed(workers, "cugraph", detector), reason="the checkpoint began on it")
    except GpucertError as error:
        raise GpucertError(
            f"only cuGraph can resume this checkpoint, and any other back end needs a new one: {error}"
        ) from error


class _Race:
    """`auto`. Times alone choose between cuGraph's function and ours; counts only choose where ours runs."""

    def __init__(self, workers: Workers, detector: Detector, running: Running) -> None:
        self._workers, self._detector, self._running = workers, detector, running
        self._wants_gpu = running.scheduler == "local-cuda"
        self._entrants = [name for name in OFFERS if name != "cpu" and offers(name, detector)]
        self._timings: dict[str, Timing] = {}
        self._notes: list[str] = []
        self._is_cuda_wrong = False

    def run(self, planned: Callable[[], Workload]) -> tuple[str, str]:
        """The winner, and why. The cheap questions come first."""
        if not self._entrants:
            return "cpu", f"no GPU back end offers {self._detector.name}"
        for name in list(self._entrants):
            if found := next(filter(None, self._workers.ask(plain_obstacle, name)), None):
                self._drop(name, found.cause)
        if self._running.implementation:
            self._drop("cugraph", "the checkpoint did not begin on cuGraph")
        if self._entrants:
            self._time_all(planned())
        winner = self._judge() if self._timings else "cpu"
        return winner, "; ".join(dict.fromkeys(self._notes))

    def _time_all(self, workload: Workload) -> None:
        if workload.job.draw.is_exact:
            self._drop("cuda", "cuda needs thousands of samples")
            if not repeats_itself("cugraph", self._detector.name):
                self._drop("cugraph", "cuGraph's Leiden does not repeat its answer")
        if not self._worth_trying(workload, threads=1):  # asked first, as loading a large job takes long
            return
        trial = Trial(self._workers, workload, self._running.batch_size)
        trial.load(_agreed(self._workers, "cpu", self._detector))
        if not self._worth_trying(workload, self._workers.threads()):
            return
        expected = trial.warm_up(CHECKED_SAMPLES if "cuda" in self._entrants else 1)[0]
        on_cpu = trial.time()
        if risk := next(filter(None, self._workers.ask(watchdog_risk, on_cpu.round_seconds)), None):
            self._drop("cuda", risk)
        if on_cpu.run_seconds < _LONG_SECONDS:
            if not self._wants_gpu:
                self._notes = [f"it needs less than {_LONG_SECONDS} s, so no GPU was tried"]
                return
            del self._entrants[1:]  # in so short a run, speed is no reason for another function
        self._timings["cpu"] = on_cpu
        for name in self._entrants:
            try:
                self._time_gpu(trial, name, expected)
            except (GpucertError, MemoryError) as error:
                self._notes.append(f"{name} failed its trial ({first_line(error)})")

    def _worth_trying(self, workload: Workload, threads: int) -> bool:
        for name in list(self._entrants):
            if not self._wants_gpu and workload.rounds(threads) <= _LEAST_ROUNDS[name]:
                self._drop(name, f"a trial of {advice(backend=name)} would take much of this run's time")
        return bool(self._entrants)

    def _time_gpu(self, trial: Trial, name: str, expected: Int64) -> None:
        trial.load(_agreed(self._workers, name, self._detector))
        found = trial.warm_up(CHECKED_SAMPLES if name == "cuda" else 1)
        self._timings[name] = trial.time()  # whatever the counts, which must not decide cuGraph's race
        if name == "cuda" and not all(np.array_equal(counts, expected) for counts in found):
            self._is_cuda_wrong = True

    def _judge(self) -> str:
        seconds = {name: timing.run_seconds for name, timing in self._timings.items()}
        if self._wants_gpu:
            seconds["cpu"] = np.inf
        winner = "cuda" if seconds.get("cuda", np.inf) < seconds["cpu"] else "cpu"
        rates = ", ".join(
            f"{name} {rate(timing.samples_per_second)}" for name, timing in self._timings.items()
        )
        notes = [f"a trial gave these samples a second: {rates}"]
        if "cugraph" in seconds and seconds["cugraph"] * _CUGRAPH_LEAD <= seconds[winner]:
            winner = "cugraph"
            notes.append(f"cuGraph's {self._detector.name} is another function, with its own verdicts")
        elif "cugraph" in seconds and seconds["cugraph"] < seconds[winner]:
            notes.append(f"cuGraph is another function, so it must be {_CUGRAPH_LEAD} times as fast")
        if self._is_cuda_wrong:
            warn(
                f"cuda's counts differ from the CPU's on the first {CHECKED_SAMPLES} samples, so it is not "
                f"used. Run `gpucert doctor`, and do not trust {advice(backend='cuda')} on this machine."
            )
            winner = "cpu" if winner == "cuda" else winner
            notes.append("cuda's counts were wrong")
        self._notes = [*notes, *self._notes, f"{advice(backend=winner)} pins this choice"]
        return winner

    def _drop(self, name: str, why: str) -> None:
        if name in self._entrants:
            self._entrants.remove(name)
            self._notes.append(why)
