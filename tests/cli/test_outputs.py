import os
from pathlib import Path

import pytest

from gpucert.cli.app import app
from tests.graphs import ATTACKERS, KARATE, write_lines

RUN = "club.txt", "--attackers", "bots.txt", "--samples", 100, "--seed", 1, "--backend", "cpu"
CERTIFY = "certify", *RUN, "--set", "0,1"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_lines(tmp_path / "club.txt", KARATE)
    write_lines(tmp_path / "bots.txt", ATTACKERS)


@pytest.mark.parametrize(
    ("command", "flag", "names"),
    [
        (CERTIFY, "--out", ["a.json", "a.html", "a.csv"]),
        (("attack", *RUN, "--set", "0,1", "--budget", 1), "--out", ["a.json", "b.json"]),
        (("communities", *RUN), "--out", ["a.json", "a.csv"]),
        (("communities", *RUN), "--certificate", ["a.json", "a.html"]),
        (("report", "run.json"), "--out", ["a.html", "a.csv"]),
    ],
)
def test_a_repeated_output_flag_writes_every_file(cli, command, flag, names):
    cli(*CERTIFY, "--out", "run.json")
    outcome = cli(*command, *(part for name in names for part in (flag, name)))
    assert outcome.code == 0
    assert "only the last" not in outcome.err
    assert all(Path(name).stat().st_size for name in names)


@pytest.mark.parametrize("wrong", ["a.pdf", "nowhere/a.json", "progress.json"])
def test_each_output_is_checked_before_the_run(cli, wrong):
    outcome = cli(*CERTIFY, "--checkpoint", "progress.json", "--out", wrong, "--out", "b.json")
    assert (outcome.code, outcome.out) == (2, "")
    assert wrong in outcome.err


def test_one_failed_file_does_not_cost_the_others(cli, monkeypatch):
    def fails_once(_):
        monkeypatch.setattr(os, "fsync", lambda _: None)
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", fails_once)
    outcome = cli(*CERTIFY, "--out", "a.html", "--out", "a.json")
    assert outcome.code == 1
    assert "cannot write a.html" in outcome.err
    assert Path("a.json").exists()


@pytest.mark.parametrize(
    ("arguments", "last"),
    [
        ((*CERTIFY, "--samples=120"), "--samples 120"),
        (("info", "club.txt", "--header", "--no-header"), "--no-header"),
        (("radius", "--p-lower", 0.7, "--p-lower", 0.9), "--p-lower 0.9"),
    ],
)
def test_a_value_that_a_repeated_flag_overrides_is_pointed_out(cli, arguments, last):
    outcome = cli(*arguments)
    assert outcome.code == 0
    assert f"only the last counts: {last}." in outcome.err


def test_a_flag_repeated_with_one_value_loses_nothing(cli):
    assert cli("radius", "--p-lower", 0.9, "--p-lower", 0.9, "--json", "--json").err == ""


@pytest.mark.parametrize(
    "command", [[], *([each.callback.__name__] for each in app.registered_commands)], ids=str
)
def test_help_shows_no_value_after_a_switch(cli, command):
    shown = cli(*command, "--help").out
    assert "--help" in shown
    assert "<bool>" not in shown
