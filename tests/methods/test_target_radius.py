from dataclasses import replace

import pytest

import gpucert
from gpucert.runs.connect import connect
from gpucert.runs.run import Run
from tests.graphs import ATTACKERS, KARATE, VICTIMS

pytestmark = pytest.mark.filterwarnings("ignore::gpucert.GpucertWarning")


def certify(victims=VICTIMS, **settings):
    defaults = {"attackers": ATTACKERS, "seed": 1, "backend": "cpu", "target_radius": 5}
    return gpucert.certify(KARATE, victims, **defaults | settings)


def rarely_apart(adjacency):
    """Everything is together but in about one sample in a hundred, which takes several looks to settle."""
    linked = adjacency[[2, 2, 8, 8], [9, 19, 9, 19]].all()
    return [node * linked for node in range(34)]


@pytest.fixture(scope="module")
def slow():
    return certify([(0, 1)], detector=rarely_apart)


def test_a_clear_pair_stops_at_the_first_look():
    certificate = certify([(0, 33)])
    assert (certificate.samples, certificate.looks[-1]) == (certificate.looks[0], 10_000)
    assert certificate.samples <= 500
    assert (certificate.results[0].radius >= 5, certificate.format) == (True, 2)


def test_a_set_that_cannot_reach_the_target_does_not_hold_up_the_run():
    certificate = certify([(0, 33), (0, 19)])
    assert (certificate.samples, (certificate.results[1].radius or 0) < 5) == (certificate.looks[0], True)


def test_a_closer_call_takes_later_looks_each_a_prefix_of_the_samples(slow):
    assert slow.looks[0] < slow.samples < 10_000
    assert slow.results[0].radius >= 5
    fixed = certify([(0, 1)], detector=rarely_apart, target_radius=None, samples=slow.samples)
    assert fixed.results[0].together_count == slow.results[0].together_count
    assert fixed.results[0].p_lower > slow.results[0].p_lower  # it has not split alpha


def test_threads_batches_and_dask_stop_at_the_same_look():
    pytest.importorskip("distributed")
    expected = certify(target_radius=9, jobs=1)
    assert expected.samples > expected.looks[0]
    assert certify(target_radius=9, jobs=3, batch_size=7) == expected
    with connect("local", 2) as client:
        assert certify(target_radius=9, scheduler=client) == expected


def test_an_interrupted_run_gives_nothing_and_resumes_to_the_same_result(tmp_path, monkeypatch):
    run, count = {"target_radius": 9, "checkpoint": tmp_path / "run.checkpoint"}, Run.count

    def interrupted(self, samples, *what):
        if samples.start:
            raise KeyboardInterrupt
        return count(self, samples, *what)

    with monkeypatch.context() as patch:
        patch.setattr(Run, "count", interrupted)
        with pytest.raises(KeyboardInterrupt):
            certify(**run)
    for other in {"target_radius": 8}, {"target_radius": None}, {"alpha": 0.01}:
        with pytest.raises(gpucert.InputError, match="another run"):
            certify(**run | other)
    assert certify(**run) == certify(target_radius=9)


@pytest.mark.parametrize(
    ("settings", "complaint"),
    [
        ({"samples": 100}, r"samples=\d+ would do"),
        ({"target_radius": 16}, "15 pairs"),
        ({"attackers": None, "anywhere": True}, "no number of samples"),
        ({"method": "vote", "seed": None}, "cannot use target_radius"),
    ],
)
def test_a_target_out_of_reach_is_refused_before_any_sample(settings, complaint, monkeypatch):
    monkeypatch.delattr(Run, "count")
    with pytest.raises(gpucert.InputError, match=complaint):
        certify(**settings)


def test_verify_checks_the_looks(slow, tmp_path):
    slow.save(tmp_path / "run.json")
    assert (
        gpucert.verify(tmp_path / "run.json", KARATE, resample=True, detector=rarely_apart).resampled
        == "exactly"
    )
    edits = [
        {"looks": slow.looks[1:]},
        {"looks": (slow.samples,)},
        {"looks": None, "target_radius": None},
        {"target_radius": 4},
        {"samples": slow.samples + 1},
    ]
    for edit in edits:
        with pytest.raises(gpucert.GpucertError, match="does not verify"):
            gpucert.verify(replace(slow, **edit), KARATE)


def test_verify_notices_a_stop_that_was_too_early_or_too_late(monkeypatch):
    for look, pairs, complaint in (
        (0, VICTIMS, "would not have stopped"),
        (1, [(0, 33)], "would have stopped"),
    ):
        last = certify(pairs, target_radius=9).looks[look]
        with monkeypatch.context() as patch:
            patch.setattr(
                "gpucert.methods.smoothing.is_settled", lambda _, samples, *__, last=last: samples == last
            )
            forged = certify(pairs, target_radius=9)
        with pytest.raises(gpucert.GpucertError, match=complaint):
            gpucert.verify(forged, KARATE, resample=True)


def test_the_count_that_a_refusal_names_does_for_a_family_too():
    run = {"correction": "family", "target_radius": 8}
    with pytest.raises(gpucert.InputError, match="would do") as refusal:
        certify(samples=10, **run)
    enough = int(str(refusal.value).split("samples=")[1].split()[0])
    assert certify(samples=enough, **run).results[1].radius == 8


def test_an_attacks_replay_records_its_own_samples():
    attacks = gpucert.attack(KARATE, VICTIMS, attackers=ATTACKERS, seed=1, target_radius=3, budget=3).attacks
    replayed = [attack for attack in attacks if attack.after]
    assert replayed
    assert all(attack.after.together_count <= attack.after_samples for attack in replayed)
