import json
import os
import pty
import signal
import subprocess
import sys
from itertools import combinations

import pytest

import gpucert
from tests.graphs import ATTACKERS, KARATE, write_lines


@pytest.fixture
def club(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_lines(tmp_path / "club.txt", KARATE)
    write_lines(tmp_path / "bots.txt", ATTACKERS)
    return (
        "certify",
        "club.txt",
        "--attackers",
        "bots.txt",
        "--samples",
        "300",
        "--seed",
        "1",
        "--backend",
        "cpu",
    )


def test_the_table_shows_both_verdicts_and_the_guarantee(cli, club):
    outcome = cli(*club, "--set", "0,33", "--set", "32,33")
    assert (outcome.code, outcome.err) == (0, "")
    assert ["0,", "33", "apart", "apart", "at", "least", "6", "0", "0.97498"] in map(
        str.split, outcome.out.splitlines()
    )
    assert "With 99.9% confidence" in outcome.out


def test_a_long_table_is_summarised(cli, club, tmp_path):
    outcome = cli(*club, "--victims", write_lines(tmp_path / "all.txt", combinations(range(34), 2)))
    assert "561 sets" in outcome.out
    assert len(outcome.out.splitlines()) < 45


def test_json_on_stdout_is_the_saved_file_whatever_a_detector_prints(cli, club, tmp_path):
    outcome = cli(
        *club, "--set", "0,1", "--detector", "tests.user_detectors:chatty", "--json", "--out", "run.json"
    )
    assert outcome.out == (tmp_path / "run.json").read_text()
    assert "thinking" in outcome.err


def test_notes_say_what_was_dropped(cli, club, tmp_path):
    write_lines(tmp_path / "club.txt", [*KARATE, (1, 0), (5, 5)])
    outcome = cli(*club, "--set", "0,1", "--json")
    assert "1 self-loop" in outcome.err
    assert json.loads(outcome.out)["graph"]["edges"] == 78


def test_names_stay_text_in_the_terminal(cli, tmp_path):
    names = ["[red]x[/red]", ":smile:", "a\x1b[2Jb"]
    path = tmp_path / "odd.json"
    path.write_text(
        json.dumps(
            {"nodes": [{"id": name} for name in names], "links": [{"source": names[0], "target": names[1]}]}
        )
    )
    outcome = cli("certify", path, "--set", ",".join(names), "--anywhere", "--samples", 100)
    assert r"[red]x[/red], :smile:, a\x1b[2Jb" in outcome.out
    assert r'"[b]\x1b"' in cli("certify", path, "--set", ":smile:,[b]\x1b", "--anywhere").err


@pytest.mark.parametrize(
    ("flags", "complaint"),
    [
        ([], "--victims FILE or --set"),
        (["--set", "0,1", "--victims", "bots.txt"], "--victims FILE or --set"),
        (["--set", "0,330"], 'node "330" is not in the graph (closest: "3'),
        (["--set", "0"], "at least two nodes"),
        (["--victims", "absent.txt"], "absent.txt"),
        (["--set", "0,1", "--beta", "nan"], "beta must be"),
        (["--set", "0,1", "--samples", "many"], "--samples"),
        (["--set", "0,1", "--out", "absent/run.json"], "folder absent does not exist"),
        (["--set", "0,1", "--out", "run.xlsx"], ".json or .csv or .html"),
        (["--set", "0,1", "--out", "run.json", "--checkpoint", "run.json"], "would overwrite"),
        (["--victims", "sets.csv", "--out", "sets.csv"], "would overwrite"),
    ],
)
def test_bad_input_exits_with_2_before_sampling(cli, club, flags, complaint):
    outcome = cli(*club, "--detector", "tests.user_detectors:broken", *flags)
    assert (outcome.code, outcome.out) == (2, "")
    assert complaint in outcome.err


def test_a_failed_run_exits_with_1_and_writes_nothing(cli, club, tmp_path):
    outcome = cli(*club, "--set", "0,1", "--detector", "tests.user_detectors:broken", "--out", "run.json")
    assert (outcome.code, outcome.out) == (1, "")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["bots.txt", "club.txt"]


def test_without_a_threat_the_choices_are_explained(cli, club):
    outcome = cli("certify", "club.txt", "--set", "0,1")
    assert all(
        flag in outcome.err
        for flag in ("--attackers", "--random-attackers", "--attacker-pairs", "--anywhere")
    )


@pytest.mark.usefixtures("ctrl_c_heard")
def test_a_terminal_shows_progress_and_ctrl_c_stops_even_a_huge_batch(club):
    screen, terminal = pty.openpty()
    flags = "--set", "0,1", "--samples", "1000000000", "--batch-size", "1000000000"
    environment = {**os.environ, "TERM": "xterm", "COLUMNS": "120"}
    process = subprocess.Popen(
        [sys.executable, "-m", "gpucert", *club, *flags], stderr=terminal, env=environment
    )
    os.close(terminal)
    try:
        shown = b""
        while b"/s" not in shown:
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=60) == 130
    finally:
        process.kill()
        os.close(screen)
    assert b"/1,000,000,000" in shown
    assert b"left" in shown


def test_the_demo_shows_a_group_a_suspect_and_a_certificate_on_one_screen(cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    outcome = cli("demo")
    lines, text = outcome.out.splitlines(), " ".join(outcome.out.split())
    assert (outcome.code, outcome.err) == (0, "")
    assert len(lines) <= 30
    assert "The tightest has 12 members" in text
    assert "Javert and Enjolras are not in one community. That holds even if up to 4 edges" in text
    assert "0, 33 apart at least 14" in text
    assert len(sentences := text.split(". ")) == len(set(sentences))
    assert "gpucert certify" in lines[-1]


@pytest.mark.parametrize(
    ("flags", "printed"),
    [
        (["--p-lower", 0.99924], "radius 14"),
        (["--p-lower", 0.5], "abstain"),
        (["--count", 0, "--samples", 10_000], "apart, radius 14"),
        (["--count", 0, "--samples", 10_000, "--correction", "family", "--sets", 10**6], "apart, radius 11"),
        (["--p-lower", 0.99, "--p-del", 0.6], "radius 1; 1 if only added, 7 if only deleted"),
    ],
)
def test_radius_answers_in_a_line(cli, flags, printed):
    assert cli("radius", *flags).out.startswith(printed)


@pytest.mark.parametrize(
    "flags", [[], ["--count", 5], ["--count", 6, "--samples", 5], ["--p-lower", 0.9, "--count", 5]]
)
def test_radius_refuses_an_incomplete_question(cli, flags):
    assert cli("radius", *flags).code == 2


def test_the_version_is_printed(cli):
    assert cli("--version").out == f"gpucert {gpucert.__version__}\n"
