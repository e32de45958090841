"""`gpucert bench` over the stand-ins. The back ends really run, and a pretended clock charges for it."""

import json

import networkx as nx
import pytest

from gpucert.api import plans
from gpucert.studies.planted import million_edges
from tests.standins.race import failing, off_by_one_in_the_last

JOBS = ["louvain", "warm-louvain", "leiden", "holdout"]


@pytest.fixture
def bench(cli, race, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(plans, "SAMPLES", 64)
    race.seconds = {"cpu": 40, "cuda": 16, "cugraph": 8}
    nx.write_edgelist(nx.karate_club_graph(), "<club>|.txt", data=False)

    def run(*flags):
        outcome = cli("bench", "<club>|.txt", "--out", "bench.json", *flags)
        saved = json.loads((tmp_path / "bench.json").read_text())
        return outcome, saved, {(row["job"], row["backend"]): row for row in saved["rows"]}

    return run


def test_without_a_gpu_every_row_is_there_with_its_cause(bench, device):
    device.gpus = 0
    outcome, saved, rows = bench("--json")
    assert (outcome.code, json.loads(outcome.out)) == (0, saved)
    assert (saved["graph"]["nodes"], saved["graph"]["edges"]) == (34, 78)
    assert list(rows) == [(job, backend) for job in JOBS for backend in ("cpu", "cuda", "cugraph")]
    assert [row["status"] for row in rows.values()] == ["timed", "not run", "not run"] * 4
    assert rows[JOBS[0], "cuda"]["cause"] == "the NVIDIA driver sees no GPU"
    assert rows[JOBS[0], "cuda"]["clusterings_per_second"] is None
    assert saved["hardware"]["cores"] >= 1
    assert "numba" in saved["versions"]


def test_a_back_end_that_wins(bench, tmp_path):
    outcome, saved, rows = bench("--out", "bench.md", "--out", "bench.html")
    assert outcome.code == 0
    cpu, cuda, cugraph = (rows[JOBS[0], backend] for backend in ("cpu", "cuda", "cugraph"))
    assert (cuda["clusterings_per_second"], cugraph["clusterings_per_second"]) == (32 / 16, 1 / 8)
    assert cuda["ratio_to_cpu"] == 2 / cpu["clusterings_per_second"] > 1
    assert cuda["projected_seconds"] == pytest.approx(cuda["setup_seconds"] + 64 / 2)
    assert [row["counts"] for row in (cpu, cuda, cugraph)] == ["reference", "equal", "another detector"]
    assert rows[JOBS[1], "cugraph"]["cause"] == "it has no warm-louvain"
    assert saved["hardware"]["gpus"] == ["Stand-in 0, 1 GiB, compute capability 8.6"]
    markdown, page = ((tmp_path / name).read_text() for name in ("bench.md", "bench.html"))
    assert all("At best, cuda was" in text and "projected" in text for text in (outcome.out, markdown, page))
    assert r"\<club\>\|.txt" in markdown
    assert "&lt;club&gt;" in page
    assert "data:image/svg+xml" in page


def test_a_back_end_that_fails_does_not_stop_the_others(bench, race):
    race.faults["cuda"] = failing
    outcome, _, rows = bench()
    assert outcome.code == 1
    assert "cuda failed: the GPU failed with Xid 79." in outcome.out
    assert [rows[JOBS[0], backend]["status"] for backend in ("cuda", "cugraph")] == ["failed", "timed"]


def test_a_back_end_that_miscounts_is_not_called_fast(bench, race):
    race.faults["cuda"] = off_by_one_in_the_last
    outcome, _, rows = bench()
    assert outcome.code == 1
    assert {rows[job, "cuda"]["counts"] for job in JOBS} == {"different"}
    assert outcome.out.startswith("cuda failed or miscounted")
    assert "do not certify with it here" in outcome.out


def test_a_watchdog_is_not_put_to_the_test(bench, device):
    device.has_watchdog = True
    outcome, _, rows = bench()
    assert (outcome.code, device.launches) == (0, [])
    assert "has a watchdog" in rows[JOBS[0], "cuda"]["cause"]
    assert rows[JOBS[0], "cugraph"]["status"] == "timed"


@pytest.mark.parametrize(
    ("flags", "cause"),
    [(["--out", "bench.csv"], ".json or .md or .html"), (["--weight", "w"], "need a GRAPH")],
)
def test_bad_flags_are_refused_before_any_work(cli, flags, cause):
    outcome = cli("bench", *flags)
    assert outcome.code == 2
    assert cause in outcome.err


def test_the_generated_graph_has_a_million_edges():
    assert len(million_edges().edges) == 1_000_000
