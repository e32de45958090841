import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import gpucert

GRAPH = nx.ring_of_cliques(6, 7)
RUN = "--random-attackers", 10, "--samples", 300, "--merging-sets", 30, "--seed", 1, "--backend", "cpu"
LABELLED = "edges.txt", "--communities", "labels.txt"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    nx.write_edgelist(GRAPH, "edges.txt", data=False)
    Path("labels.txt").write_text("".join(f"{node} {node // 7}\n" for node in GRAPH))


def test_all_sweeps_give_the_papers_figures_with_their_numbers(cli):
    outcome = cli("evaluate", *LABELLED, *RUN, "--sweep", "all", "--out", "deep/out")
    assert outcome.code == 0
    assert all(word in outcome.out for word in ("CA(0)", "Set size", "Beta", "Samples", "Confidence"))
    assert "report.html" in outcome.err
    papers = (
        "set-size-splitting",
        "set-size-merging",
        "beta-splitting",
        "samples-splitting",
        "alpha-splitting",
    )
    for name in papers:
        assert Path(f"deep/out/figures/{name}.png").read_bytes().startswith(b"\x89PNG")
        assert "Certified accuracy" in Path(f"deep/out/figures/{name}.svg").read_text()
    same = gpucert.evaluate(
        "edges.txt", "labels.txt", sweep="all", random_attackers=10, samples=300, merging_sets=30, seed=1
    )
    table = pd.read_csv("deep/out/curves.csv")
    pd.testing.assert_frame_equal(table, same.to_frame())
    assert len(table.groupby(["attack", "set_size", "beta", "samples", "alpha"])) == 24
    for row in same.to_frame().itertuples():
        varied = {name: getattr(row, name) for name in ("set_size", "beta", "samples", "alpha")}
        expected = same.curve(row.attack, **varied).accuracy(row.perturbation_size)
        assert row.certified_accuracy == pytest.approx(expected)


@pytest.mark.parametrize("threat", ["attackers", "attacker-pairs"])
def test_certify_repeats_a_curve_from_the_saved_files_whatever_the_names(cli, threat):
    odd = ["<script>", "=1+1", "$x^", "[red]", "a, b", 'say "hi"', "# x", "007", "node", "é 日本"]
    graph = nx.relabel_nodes(GRAPH, dict(zip(range(0, 42, 4), odd, strict=False)))
    Path("graph.json").write_text(json.dumps(nx.node_link_data(graph, edges="edges")))
    truth = {name: node // 7 for node, name in enumerate(graph)}
    chosen = {"attackers": odd} if threat == "attackers" else {"attacker_pairs": list(nx.utils.pairwise(odd))}
    evaluation = gpucert.evaluate("graph.json", truth, samples=300, **chosen)
    evaluation.save("out")
    seed = json.loads(Path("out/settings.json").read_text())["seed"]
    outcome = cli(
        *("certify", "graph.json", f"--{threat}", f"out/{threat}.json"),
        *("--victims", "out/victims/merging-2.json", "--samples", 300, "--correction", "paper"),
        *("--seed", seed, "--json"),
    )
    results = json.loads(outcome.out)["results"]
    assert [tuple(result["nodes"]) for result in results] == evaluation.victim_sets()["merging", 2]
    reaching = sum(result["verdict"] == "apart" and result["radius"] >= 3 for result in results)
    assert reaching / 1000 == evaluation.curve("merging").accuracy(3) > 0


def test_every_kind_of_ground_truth_gives_the_same_sets(cli):
    Path("table.csv").write_text("node,team\n" + "".join(f"{node},t{node // 7}\n" for node in GRAPH))
    lines = ("\t".join(map(str, range(start, start + 7))) for start in reversed(range(0, 42, 7)))
    Path("lines.txt").write_text("\n".join(lines))
    graph = GRAPH.copy()
    nx.set_node_attributes(graph, {node: f"t{node // 7}" for node in graph}, "team")
    nx.write_graphml(graph, "graph.graphml")
    sources = [
        LABELLED,
        ("edges.txt", "--communities", "table.csv"),
        ("edges.txt", "--communities", "lines.txt"),
        ("graph.graphml", "--communities-attribute", "team"),
    ]
    saved = set()
    for source in sources:
        assert cli("evaluate", *source, *RUN, "--out", "out").code == 0
        saved.add(tuple(Path("out", name).read_text() for name in ("curves.csv", "victims/splitting-2.json")))
    assert len(saved) == 1


def test_an_ambiguous_layout_names_the_flag_that_settles_it(cli):
    Path("pairs.txt").write_text("0 1\n2 3\n8 9\n")
    arguments = "evaluate", "edges.txt", "--communities", "pairs.txt", *RUN, "--out", "out"
    assert "--communities-layout lines" in cli(*arguments).err
    outcome = cli(*arguments, "--communities-layout", "lines")
    assert outcome.code == 0
    assert "warning: the ground truth gives no splitting sets" in outcome.err


def test_asymmetric_noise_reports_each_kind_of_change(cli):
    outcome = cli("evaluate", *LABELLED, "--anywhere", "--p-del", 0.6, *RUN[2:], "--out", "out")
    assert "Added  Deleted" in outcome.out
    assert "Edges removed only" in Path("out/figures/accuracy.svg").read_text()
    table = pd.read_csv("out/curves.csv")
    assert table.beta.isna().all()
    assert (table.only_deleted > table.certified_accuracy).any()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["edges.txt"], "exactly one of these ways"),
        (["--communities", "labels.txt"], "exactly one of these ways"),
        ([*LABELLED, "--communities-attribute", "x"], "exactly one of these ways"),
        (
            ["edges.txt", "--communities-attribute", "x", "--communities-layout", "lines"],
            "goes with --communities",
        ),
        (["edges.txt", "--communities", "missing.txt"], "no such file"),
        ([*LABELLED], "only 42 nodes. Pass a smaller --random-attackers"),
        ([*LABELLED, "--set-size", 1], "--set-size must be"),
        ([*LABELLED, *RUN, "--set-size", 9], "no splitting sets of 9 nodes"),
    ],
)
def test_bad_input_is_refused_and_leaves_no_folder(cli, arguments, message):
    outcome = cli("evaluate", *arguments, "--out", "out")
    assert (outcome.code, outcome.out) == (2, "")
    assert message in outcome.err
    assert not Path("out").exists()


def test_out_never_replaces_an_input(cli):
    Path("labels.txt").rename("curves.csv")
    before = Path("curves.csv").read_text()
    assert "could overwrite" in cli("evaluate", "edges.txt", "--communities", "curves.csv", "--out", ".").err
    assert "a file has that name" in cli("evaluate", *LABELLED, "--out", "curves.csv").err
    assert Path("curves.csv").read_text() == before


def test_files_of_an_earlier_run_are_kept_and_pointed_out(cli):
    cli("evaluate", *LABELLED, *RUN, "--set-size", 3, "--out", "out")
    assert '"victims/merging-3.json"' in cli("evaluate", *LABELLED, *RUN, "--out", "out").err
    assert Path("out/victims/merging-3.json").exists()


def test_a_full_disk_still_prints_the_result(cli, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    outcome = cli("evaluate", *LABELLED, *RUN, "--out", "out")
    assert outcome.code == 1
    assert "No space left" in outcome.err
    assert "CA(0)" in outcome.out


STALLING_DETECTOR = """
import os, time
from scipy.sparse.csgraph import connected_components

calls = 0

def detect(adjacency):
    global calls
    calls += 1
    if "STALL" in os.environ and calls > 450:
        time.sleep(0.1)
    return connected_components(adjacency @ adjacency > 3)[1]
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGKILL")
def test_a_killed_evaluation_resumes_with_the_same_command():
    Path("stalling.py").write_text(STALLING_DETECTOR)
    command = [sys.executable, "-m", "gpucert", "evaluate", *LABELLED, *map(str, RUN), "--batch-size", "5"]
    command += ["--detector", "stalling:detect", "--sweep", "beta=0.8"]
    resumable, checkpoint = [*command, "--out", "out", "--checkpoint", "out/run.ckpt"], Path("out/run.ckpt")
    with subprocess.Popen(resumable, env=os.environ | {"STALL": "1"}) as process:
        while not (checkpoint.exists() and len(json.loads(checkpoint.read_text())["stages"]) == 2):
            assert process.poll() is None
            time.sleep(0.05)
        process.send_signal(signal.SIGKILL)
    assert not Path("out/curves.csv").exists()
    assert "Resuming" in subprocess.run(resumable, check=True, capture_output=True, text=True).stderr
    subprocess.run([*command, "--out", "unbroken"], check=True, capture_output=True)
    assert Path("out/curves.csv").read_text() == Path("unbroken/curves.csv").read_text()


def test_every_folder_named_is_filled(cli):
    assert cli("evaluate", *LABELLED, *RUN, "--out", "one", "--out", "two").code == 0
    assert Path("one/curves.csv").read_text() == Path("two/curves.csv").read_text()


def test_a_disk_that_fills_midway_leaves_the_earlier_run_whole(cli, monkeypatch):
    def files_in(folder):
        return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}

    def room_for_three(_):
        if next(written) == 3:
            raise OSError(28, "No space left on device")

    cli("evaluate", *LABELLED, *RUN, "--out", "out")
    earlier, written = files_in("out"), iter(range(4))
    monkeypatch.setattr(os, "fsync", room_for_three)
    assert cli("evaluate", *LABELLED, *RUN, "--set-size", 3, "--out", "out").code == 1
    assert files_in("out") == earlier
