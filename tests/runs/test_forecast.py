"""What a long run says of its length. The clocks are pretended."""

import logging
import re
import threading

import networkx as nx
import pytest

import gpucert
from gpucert.core.figures import duration
from gpucert.runs import progress
from gpucert.runs.forecast import Forecast, Stage
from gpucert.runs.loaded import Loaded

CLUB = nx.Graph(nx.karate_club_graph().edges)
RUN = {"random_attackers": 12, "seed": 1, "jobs": 1, "backend": "cpu", "samples": 300}

pytestmark = pytest.mark.filterwarnings("ignore::gpucert.GpucertWarning")


@pytest.fixture
def said(caplog):
    caplog.set_level(logging.INFO, "gpucert")
    return lambda: [message for message in caplog.messages if message.startswith("This will take")]


@pytest.fixture
def slow(monkeypatch, said):
    """Every sample takes a second. The list has the samples that were done before anything was said."""
    answer, silent = Loaded.answer, []

    def timed(self, question, samples):
        silent.extend([] if said() else samples)
        return answer(self, question, samples)._replace(seconds=len(samples))

    monkeypatch.setattr(Loaded, "answer", timed)
    return silent


@pytest.mark.parametrize(
    ("seconds", "text"),
    [
        (0.123, "0.12 s"),
        (59, "59 s"),
        (99.7, "1.7 min"),
        (3300, "55 min"),
        (7200, "2 h"),
        (9e7, "1,000 days"),
    ],
)
def test_times_have_two_digits(seconds, text):
    assert duration(seconds) == text


def test_compiling_and_resumed_work_are_left_out_and_threads_share_the_rest(said):
    forecast = Forecast([Stage("to start", 100), Stage("to go on", 1305)], "Hurry.")
    forecast.skip(191)
    for samples, seconds in (1, 500), (1, 500), (4, 4), (4, 4), (4, 4):
        forecast.add(samples, seconds, threads=2)
    assert said() == ["This will take about 10 min. Hurry."]


def test_a_later_stage_that_compiles_does_not_make_a_short_run_look_long(said):
    forecast = Forecast([Stage("to start", 31), Stage("to go on", 1000)], None)
    for samples, seconds in (1, 9), (1, 9), (8, 0.008), (21, 0.021), (1, 6), (1, 6):
        forecast.add(samples, seconds, threads=2)
    assert not said()


def test_certify_tells_its_time_and_the_quicker_ways_at_once(slow, said):
    gpucert.certify(CLUB, [(0, 1)], **RUN)
    (message,) = said()
    assert message.startswith("This will take about 5 min. ")
    assert "target_radius=" in message
    assert len(slow) <= 3


def test_a_run_that_may_stop_early_gives_a_bound(slow, said):
    gpucert.certify(CLUB, [(0, 1)], target_radius=1, **RUN)
    assert said()[0].startswith("This will take up to 5 min.")


def test_a_short_run_says_nothing(slow, said):
    gpucert.certify(CLUB, [(0, 1)], **RUN | {"samples": 50})
    assert not said()


def test_communities_counts_the_stage_that_follows(slow, said):
    gpucert.communities(CLUB, consensus_samples=33, **RUN)
    (message,) = said()
    assert "about 5.5 min: about 31 s to find the communities, then about 5 min to certify" in message


def test_evaluate_counts_every_noise_of_its_sweep(slow, said):
    truth = [range(17), range(17, 34)]
    gpucert.evaluate(CLUB, truth, sweep={"beta": [0.6, 0.7, 0.8]}, **RUN)
    (message,) = said()
    assert message.startswith("This will take about 15 min.")


def test_attack_counts_its_search_and_its_replays(slow, said):
    gpucert.attack(CLUB, [(0, 1), (0, 33)], budget=3, tries=20, **RUN)
    (message,) = said()
    assert re.match(
        r"This will take up to 17 min: about 5 min .*up to 2\S* min to search.*up to 10 min", message
    )


def test_off_a_terminal_a_line_says_how_far_the_run_is(monkeypatch):
    lines, heard = [], threading.Semaphore(0)
    monkeypatch.setattr(progress, "_SECONDS_PER_LINE", 0.01)
    monkeypatch.setattr(progress.log, "info", lambda line: (lines.append(line), heard.release()))

    def waits_for_a_line(adjacency):
        while not any(line.startswith("Sampling") for line in lines):
            assert heard.acquire(timeout=60)
        return adjacency.indptr[1:] % 2

    gpucert.certify(CLUB, [(0, 1)], detector=waits_for_a_line, **RUN)
    assert any(re.fullmatch(r"Sampling: 0 of 300, \S+ s so far\.", line) for line in lines)


def test_the_line_projects_from_this_sitting_alone(monkeypatch):
    monkeypatch.setattr(progress.time, "monotonic", iter([0, 60]).__next__)
    step = progress._Step("Sampling", 10_000, done=4000)
    step.advance(1000)
    monkeypatch.undo()
    assert str(step) == "Sampling: 5,000 of 10,000, about 5 min left."
