"""`auto`, over the stand-ins. The back ends really run, and a pretended clock charges what each test says."""

import json
import sys
from dataclasses import replace

import pytest

import gpucert
from gpucert.core.checks import MOST_SAMPLES
from gpucert.core.running import Running
from gpucert.errors import GpucertError, GpucertWarning
from gpucert.runs import trial
from gpucert.runs.run import start_run
from gpucert.runs.trial import Workload
from tests.standins.jobs import KARATE, in_parts, small_job
from tests.standins.race import failing, off_by_one_in_the_last

SAMPLES = 70
KERNELS, CUGRAPH = "gpucert, revision 2", "cuGraph 26.10.00, revision 2"


def certify(**settings):
    return gpucert.certify(**KARATE | {"samples": SAMPLES, "jobs": 1} | settings)


def counted_for_the_certificate(race):
    return [(name, samples) for name, job, samples in race.counted if len(job.victims) == 3]


@pytest.mark.parametrize(
    ("seconds", "winner"),
    [
        ({}, "cpu"),
        ({"cuda": 2}, "cuda"),
        ({"cugraph": 0.5}, "cugraph"),
        ({"cugraph": 0.55}, "cpu"),
        ({"cuda": 0.5, "cugraph": 0.1}, "cuda"),
    ],
)
def test_the_fastest_is_taken_but_cugraph_must_win_twice_over(race, caplog, seconds, winner):
    race.seconds |= seconds
    certificate = certify()
    assert certificate.detector["implementation"] == (CUGRAPH if winner == "cugraph" else KERNELS)
    (said,) = (message for message in caplog.messages if "back end" in message)
    assert said.startswith(f"Using the {winner} back end: a trial gave these samples a second: cpu 1, cuda ")
    assert said.endswith(f'backend="{winner}" pins this choice.')
    assert ("its own verdicts" in said) == (winner == "cugraph")
    assert {name for name, _ in counted_for_the_certificate(race)} == {winner}
    assert certificate == certify(backend=winner)


def test_a_short_run_never_touches_the_gpu(race, device, caplog):
    race.seconds = {"cpu": 0.4, "cuda": 0, "cugraph": 0}
    assert certify().backend == "cpu"
    assert "less than 30 s" in caplog.text
    assert device.calls == []


@pytest.mark.parametrize(("absence", "cause"), [("driver", "no NVIDIA driver"), ("library", "(no cupy)")])
def test_without_a_gpu_nothing_is_timed(race, device, caplog, absence, cause):
    device.has_driver = absence != "driver"
    if absence == "library":
        sys.modules["cupy"] = None
    assert certify().backend == "cpu"
    assert caplog.text.count(cause) == 1
    assert len(counted_for_the_certificate(race)) == len(race.counted)


def test_a_users_detector_is_not_tried(race, caplog):
    assert certify(detector=lambda adjacency: adjacency.indptr[1:] % 2).backend == "cpu"
    assert "no GPU back end offers" in caplog.text
    assert len(counted_for_the_certificate(race)) == len(race.counted)


def test_cuda_is_not_tried_on_too_few_samples_to_fill_it(race, device, caplog):
    race.seconds["cuda"] = 0
    assert certify(samples=64).backend == "cpu"
    assert 'a trial of backend="cuda" would take much' in caplog.text
    assert device.launches == []


@pytest.mark.parametrize(("broken", "other"), [("cuda", "cugraph"), ("cugraph", "cuda")])
def test_a_back_end_that_fails_is_reported_and_passed_over(race, caplog, broken, other):
    race.seconds |= {broken: 0.001, other: 0.1}
    race.faults[broken] = failing
    assert certify().backend == other
    assert f"; {broken} failed its trial (the GPU failed with Xid 79); " in caplog.text


def test_a_gpu_that_cannot_even_start_leaves_the_cpu(race, device, caplog):
    device.capacity = 0
    assert certify().backend == "cpu"
    assert caplog.text.count("Out of memory") == 2


@pytest.mark.parametrize(("cpu_seconds", "is_launched"), [(0.003, False), (0.001, True)])
def test_no_launch_is_made_that_a_watchdog_could_cut_off(
    race, device, caplog, monkeypatch, cpu_seconds, is_launched
):
    monkeypatch.setattr("gpucert.runs.selection._LONG_SECONDS", 0)
    device.has_watchdog, race.seconds = True, {"cpu": cpu_seconds, "cuda": 1e-4, "cugraph": 1}
    assert certify().backend == ("cuda" if is_launched else "cpu")
    assert bool(device.launches) == is_launched
    assert ("Stand-in 0 has a watchdog" in caplog.text) != is_launched
    assert "cugraph" in {name for name, _, _ in race.counted}


def test_wrong_counts_from_cuda_are_reported_and_never_used(race):
    race.seconds["cuda"], race.faults["cuda"] = 0.1, off_by_one_in_the_last
    with pytest.warns(GpucertWarning, match="cuda's counts differ from the CPU's on the first 8 samples"):
        certificate = certify()
    assert {name for name, _ in counted_for_the_certificate(race)} == {"cpu"}
    assert certificate == certify(backend="cpu")


def test_counts_have_no_say_in_which_function_is_certified(race):
    race.seconds |= {"cuda": 0.1, "cugraph": 0.1}  # cuGraph would win if cuda were simply struck out
    race.faults["cuda"] = off_by_one_in_the_last
    with pytest.warns(GpucertWarning, match="counts differ"):
        assert certify().detector["implementation"] == KERNELS


def test_no_sample_that_is_timed_is_also_counted(race, monkeypatch):
    def clock():
        readings.append(len(race.counted))
        return race.now

    readings = []
    monkeypatch.setattr(trial, "perf_counter", clock)
    certify()
    spans = zip(readings[::2], readings[1::2], strict=True)
    timed = [each for begin, end in spans for each in race.counted[begin:end]]
    assert {name for name, _, _ in timed} == {"cpu", "cuda", "cugraph"}
    assert min(samples.start for _, _, samples in timed) >= 2 * MOST_SAMPLES


@pytest.mark.parametrize(("first", "then"), [("cpu", "cuda"), ("cuda", "cuda"), ("cugraph", "cugraph")])
def test_a_checkpoint_keeps_its_implementation(race, tmp_path, first, then):
    race.seconds[first] = 0.01
    begun = certify(checkpoint=tmp_path / "run")
    saved = json.loads((tmp_path / "run").read_text())["identity"]["detector"]["implementation"]
    assert (begun.backend, saved) == (first, begun.detector["implementation"])
    race.seconds = {"cpu": 1, "cuda": 0.1, "cugraph": 900 if first == "cugraph" else 1e-6}
    resumed = certify(checkpoint=tmp_path / "run")
    assert (resumed.backend, resumed.detector, resumed.results) == (then, begun.detector, begun.results)


def test_a_cugraph_checkpoint_is_not_resumed_on_the_cpu(race, device, tmp_path):
    certify(backend="cugraph", checkpoint=tmp_path / "run")
    device.gpus = 0
    with pytest.raises(GpucertError, match=r"only cuGraph can resume this checkpoint.*sees no GPU"):
        certify(checkpoint=tmp_path / "run")


@pytest.mark.parametrize(
    ("detector", "threat", "winner", "reason"),
    [
        ("louvain", "anywhere", "cugraph", "another function"),
        ("leiden", "anywhere", "cpu", "Leiden does not repeat"),
        ("louvain", "pairs", "cpu", "would take much of this run's time"),
    ],
)
def test_parts_go_to_cugraphs_louvain_alone(race, device, detector, threat, winner, reason):
    race.seconds = {"cpu": 20, "cuda": 0, "cugraph": 0.1}
    job = in_parts(small_job(threat=threat), 5)
    job = replace(job, detector=replace(job.detector, name=detector))
    with start_run(job.detector, Running(jobs=5), 1, {}, lambda seed: Workload(job, 5)) as run:
        assert run.backend.name == winner
        assert reason in run.backend.reason
    assert device.launches == []
    assert device.call_counts["pylibcugraph.leiden"] == 0


def test_margin_is_not_prepared_twice_for_a_trial_that_cannot_pay(race, monkeypatch):
    monkeypatch.setattr(trial.Trial, "load", lambda *_: pytest.fail("a trial was loaded"))
    assert gpucert.certify(KARATE["graph"], [(0, 2)], method="margin", attackers=[2, 8]).backend == "cpu"


class TestOverDask:
    @pytest.fixture
    def client(self):
        pytest.importorskip("distributed")
        from distributed import Client

        from gpucert.runs.connect import _PRIVATE
        from tests.standins.dask_cuda import LocalCUDACluster

        with (
            LocalCUDACluster(n_workers=2, **_PRIVATE) as cluster,
            Client(cluster, set_as_default=False) as own,
        ):
            yield own

    @pytest.mark.parametrize("winner", ["cpu", "cuda", "cugraph"])
    def test_the_workers_are_timed(self, race, client, winner):
        race.seconds |= {winner: 0.01, "cpu": 1}
        certificate = certify(samples=2 * SAMPLES, scheduler=client, jobs=None)
        assert {name for name, _, _ in race.counted} == {"cpu", "cuda", "cugraph"}
        assert certificate == certify(samples=2 * SAMPLES, backend=winner)

    def test_wrong_counts_from_one_worker_suffice(self, race, client):
        calls = iter(range(10**6))
        race.seconds["cuda"], race.faults["cuda"] = 0.1, lambda counts: counts + (next(calls) == 1)
        with pytest.warns(GpucertWarning, match="counts differ"):
            assert certify(samples=2 * SAMPLES, scheduler=client, jobs=None).backend == "cpu"

    @pytest.mark.parametrize("detector", ["louvain", "warm-louvain"])
    def test_local_cuda_takes_the_gpus_even_for_a_short_run(self, race, device, detector):
        pytest.importorskip("distributed")
        race.seconds["cpu"], device.gpus = 1e-3, 2
        certificate = certify(detector=detector, scheduler="local-cuda", jobs=None)
        assert certificate.backend == "cuda"
        assert certificate.results == certify(detector=detector, backend="cpu").results
