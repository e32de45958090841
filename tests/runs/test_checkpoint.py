import itertools
import json
import multiprocessing
import random
import signal
import time

import pytest

import gpucert
import gpucert.cli
from gpucert.runs import checkpoint as checkpoints
from gpucert.runs import forecast
from tests import user_detectors
from tests.graphs import ATTACKERS, KARATE, VICTIMS

SAVE_ALWAYS = "import gpucert.runs.checkpoint as c; c.SAVE_EVERY_SECONDS = c._WORK_PER_SAVE = 0"
SLOW = "--detector", "tests.user_detectors:slow_parity"


def certify(graph=KARATE, victims=VICTIMS, **settings):
    return gpucert.certify(
        graph, victims, **{"attackers": ATTACKERS, "samples": 300, "backend": "cpu"} | settings
    )


def counts(certificate):
    return [result.together_count for result in certificate.results]


def samples_done(path):
    stages = json.loads(path.read_text())["stages"].values() if path.exists() else ()
    return sum(stop - start for stage in stages for start, stop in stage["done"])


def wait_for_progress(is_running, path):
    before, deadline = samples_done(path), time.monotonic() + 300
    while samples_done(path) == before:
        assert is_running()
        assert time.monotonic() < deadline
        time.sleep(0.005)


def run_saving_always(arguments):
    checkpoints.SAVE_EVERY_SECONDS = checkpoints._WORK_PER_SAVE = 0  # so that most kills land in a write
    gpucert.cli.run([str(argument) for argument in arguments])


def test_twenty_kills_and_a_resume_give_the_counts_of_an_unbroken_run(tmp_path, certify_flags, cli):
    path, moments = tmp_path / "run.checkpoint", random.Random(0)
    command = [*certify_flags, "--samples", 30_000, "--checkpoint", path, "--jobs", 3, "--json"]
    processes = multiprocessing.get_context("forkserver")  # spares each process its imports
    processes.set_forkserver_preload(["pytest", "tests.graphs", "gpucert.backends.cpu", "gpucert.cli.app"])
    for _ in range(20):
        process = processes.Process(
            target=run_saving_always, args=([*command, "--batch-size", 3],), daemon=True
        )
        process.start()
        wait_for_progress(process.is_alive, path)
        time.sleep(moments.uniform(0, 0.03))
        process.kill()
        process.join()
        assert process.exitcode == -signal.SIGKILL
    assert 20 <= samples_done(path) < 30_000
    outcome = cli(*command)
    assert "Resuming" in outcome.err
    resumed = json.loads(outcome.out)
    unbroken = certify(samples=30_000, seed=resumed["seed"])
    assert [result["together_count"] for result in resumed["results"]] == counts(unbroken)
    assert not list(tmp_path.glob("*.part"))


@pytest.mark.usefixtures("ctrl_c_heard")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_saves_progress_and_yields_no_certificate(tmp_path, certify_flags, spawn, stop):
    path, out = tmp_path / "run.checkpoint", tmp_path / "run.json"
    process = spawn(*certify_flags, *SLOW, "--samples", 10**6, "--checkpoint", path, "--out", out)
    wait_for_progress(lambda: process.poll() is None, path)
    saved_before = samples_done(path)
    with pytest.raises(gpucert.InputError, match="in use by another run"):
        certify(checkpoint=path)
    time.sleep(1)
    process.send_signal(stop)
    printed, err = process.communicate()
    assert (process.returncode, printed, out.exists()) == (130, "", False)
    assert "The same command resumes it" in err
    assert "Traceback" not in err
    assert samples_done(path) > saved_before


def test_a_resumed_run_draws_only_the_missing_samples(tmp_path):
    calls = itertools.count(1)

    def interrupted_once(adjacency):
        if next(calls) == 101:
            raise KeyboardInterrupt
        return user_detectors.degree_parity(adjacency)

    settings = {"detector": interrupted_once, "batch_size": 1, "checkpoint": tmp_path / "run.checkpoint"}
    with pytest.raises(KeyboardInterrupt):
        certify(**settings)
    resumed = certify(**settings)
    assert next(calls) - 1 == 101 + 200 + 1  # the last call is the plain verdict
    assert counts(resumed) == counts(certify(detector=user_detectors.degree_parity, seed=resumed.seed))


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"graph": KARATE[1:]}, "graph"),
        ({"attackers": ATTACKERS[1:]}, "threat: members"),
        ({"reach": "all", "beta": 0.7}, r"threat: kind \(among there, touching here\)"),
        ({"beta": 0.8}, r"noise: p_add \(0.3 there, 0.2 here\)"),
        ({"detector": "warm-louvain"}, r"detector: name \(louvain there, warm-louvain here\)"),
        ({"resolution": 2}, "detector: resolution"),
        ({"detector_seed": 1}, "detector: seed"),
        ({"victims": VICTIMS[::-1]}, "victim sets"),
        ({"samples": 301}, r"samples \(300 there, 301 here\)"),
        ({"seed": 2}, r"seed \(1 there, 2 here\)"),
    ],
)
@pytest.mark.filterwarnings("ignore::gpucert.GpucertWarning")
def test_another_runs_checkpoint_is_refused_and_left_untouched(tmp_path, change, named):
    path = tmp_path / "run.checkpoint"
    certify(checkpoint=path, seed=1)
    saved = path.read_bytes()
    with pytest.raises(gpucert.InputError, match=f"another run, differing in {named}"):
        certify(checkpoint=path, **change)
    assert path.read_bytes() == saved


@pytest.mark.parametrize(
    ("damage", "complaint"),
    [
        (lambda text: text[:-20], "damaged"),
        (lambda text: text.replace('"counts":[', '"counts":[1'), "checksum"),
        (lambda text: text.replace('"format":1', '"format":2'), "Upgrade gpucert"),
        (lambda text: "alice bob\n", "not a gpucert checkpoint"),
        (lambda text: "", "damaged"),
    ],
)
def test_a_damaged_checkpoint_is_refused_and_left_untouched(tmp_path, damage, complaint):
    path = tmp_path / "run.checkpoint"
    certify(checkpoint=path)
    path.write_text(damaged := damage(path.read_text()))
    with pytest.raises(gpucert.InputError, match=complaint):
        certify(checkpoint=path)
    assert path.read_text() == damaged


def test_a_full_disk_leaves_the_last_checkpoint_and_earlier_output_intact(tmp_path, certify_flags, spawn):
    path, out = tmp_path / "run.checkpoint", tmp_path / "run.json"
    out.write_text("earlier")
    command = [*certify_flags, *SLOW, "--samples", 400, "--seed", 1, "--out", out]
    first = spawn(*command, "--checkpoint", path, "--batch-size", 1, before=SAVE_ALWAYS)
    wait_for_progress(lambda: first.poll() is None, path)
    first.kill()
    first.wait()
    last_good = path.read_bytes()
    full = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))"  # longer writes now fail

    process = spawn(*command, "--checkpoint", path, before=f"{SAVE_ALWAYS}; {full}")
    assert f"error: cannot write {path}" in process.communicate()[1]
    assert (process.returncode, path.read_bytes()) == (1, last_good)

    only_at_the_end = "import gpucert.runs.checkpoint as c; c.SAVE_EVERY_SECONDS = 1000"
    process = spawn(*command, "--checkpoint", path, before=f"{only_at_the_end}; {full}")
    printed, err = process.communicate()
    assert (process.returncode, path.read_bytes(), out.read_text()) == (1, last_good, "earlier")
    assert f"error: cannot write {out}" in err
    assert "Smoothed" in printed  # the result itself is not lost
    assert not list(tmp_path.glob("*.part"))

    assert spawn(*command, "--checkpoint", path).wait() == 0
    assert gpucert.load(out).samples == samples_done(path) == 400


def test_a_run_that_fails_at_once_leaves_no_checkpoint_in_the_way(tmp_path):
    with pytest.raises(gpucert.GpucertError, match="no luck"):
        certify(detector=user_detectors.broken, checkpoint=tmp_path / "run.checkpoint")
    assert not (tmp_path / "run.checkpoint").exists()


def test_sigterm_unwinds_a_python_caller_too(tmp_path):
    def terminated(adjacency):
        signal.raise_signal(signal.SIGTERM)

    with pytest.raises(SystemExit) as stop:
        certify(detector=terminated, checkpoint=tmp_path / "run.checkpoint")
    assert stop.value.code == 128 + signal.SIGTERM
    assert signal.getsignal(signal.SIGTERM) == signal.SIG_DFL


def test_saves_are_paced(tmp_path, monkeypatch):
    saves = []
    monkeypatch.setattr(checkpoints, "SAVE_EVERY_SECONDS", 1000)
    monkeypatch.setattr(checkpoints, "write_all", saves.append)
    certify(checkpoint=tmp_path / "run.checkpoint", batch_size=1)
    assert len(saves) == 2  # at the start, for the seed, and at the end


@pytest.mark.parametrize(("detector", "mentions"), [("louvain", 1), ("warm-louvain", 0)])
def test_a_long_from_scratch_run_mentions_the_faster_detector(monkeypatch, caplog, detector, mentions):
    monkeypatch.setattr(forecast, "_LONG_RUN_SECONDS", 0)
    monkeypatch.setattr(forecast, "_TIMED_SECONDS", 0)
    with caplog.at_level("INFO"):
        certify(detector=detector, batch_size=10)
    assert caplog.text.count('detector="warm-louvain"') == mentions
