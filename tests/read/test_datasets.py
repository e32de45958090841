"""Downloads, against a server of the test's own on loopback."""

import gzip
import shutil
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from gpucert import GpucertError, GpucertWarning, InputError
from gpucert.read import datasets
from gpucert.read.datasets import DATASETS, Dataset, read_dataset

TOY = Dataset("Toy", "big/toy.txt.gz", "big/toy.cmty.txt.gz", "lines", nodes=8, edges=8, communities=2)
EDGES = b"# Undirected graph: toy\n# Nodes: 8 Edges: 8\n# FromNodeId\tToNodeId\n" + b"".join(
    b"%d\t%d\n" % (node, (node + 1) % 8) for node in range(8)
)
TRUTH = b"0\t1\t2\t3\n4\t5\t6\t7\n"
GRAPH_FILE, TRUTH_FILE = gzip.compress(EDGES), gzip.compress(TRUTH)


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        if self.path not in self.server.files:
            self.send_error(404)
            return
        body, stated_length = self.server.files[self.path]
        self.send_response(200)
        if stated_length is not None:
            self.send_header("Content-Length", str(stated_length))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("GPUCERT_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture(autouse=True)
def mirror(cache, monkeypatch):
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.url, server.asked = f"http://127.0.0.1:{server.server_port}", []
        server.files = {
            "/big/toy.txt.gz": (GRAPH_FILE, len(GRAPH_FILE)),
            "/big/toy.cmty.txt.gz": (TRUTH_FILE, len(TRUTH_FILE)),
        }
        monkeypatch.setenv("GPUCERT_MIRROR", server.url)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        # Were the mirror ever ignored, these tests would fail on loopback instead of going to SNAP.
        monkeypatch.setattr(datasets, "_SNAP", f"{server.url}/not-the-mirror/")
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


def test_each_file_is_downloaded_once(mirror, cache):
    for _ in range(2):
        graph, truth = read_dataset(TOY)
        assert (len(graph.edges), list(truth)) == (8, [[0, 1, 2, 3], [4, 5, 6, 7]])
    assert mirror.asked == list(mirror.files)
    assert sorted(path.name for path in cache.iterdir()) == ["toy.cmty.txt.gz", "toy.txt.gz"]


@pytest.mark.parametrize(
    ("file", "answer", "cause"),
    [
        ("toy.txt.gz", (GRAPH_FILE[:40], len(GRAPH_FILE)), "broke part-way|cut short"),
        ("toy.txt.gz", (GRAPH_FILE[:-6], None), "cut short"),
        ("toy.txt.gz", (gzip.compress(EDGES[:-4]), None), "it has 8 nodes and 7 edges, not 8 and 8"),
        ("toy.txt.gz", (b"<html><body>Sign in to the network</body></html>", None), "cannot download"),
        ("toy.cmty.txt.gz", (TRUTH_FILE[:-6], None), "cut short"),
        ("toy.cmty.txt.gz", (b"", None), "cannot download"),
    ],
    ids=["cut", "cut-unannounced", "other-graph", "web-page", "cut-truth", "empty-truth"],
)
def test_a_bad_download_never_enters_the_cache(mirror, cache, file, answer, cause):
    good, mirror.files[f"/big/{file}"] = mirror.files[f"/big/{file}"], answer
    with pytest.raises(GpucertError, match=cause) as failure:
        read_dataset(TOY)
    assert not isinstance(failure.value, InputError)
    assert {path.name for path in cache.iterdir()} <= {"toy.txt.gz"} - {file}
    mirror.files[f"/big/{file}"] = good
    assert len(read_dataset(TOY)[1]) == 2


def test_offline_the_message_says_which_files_to_put_where(mirror, cache):
    mirror.shutdown()
    mirror.server_close()
    with pytest.raises(GpucertError, match="cannot be reached") as failure:
        read_dataset(TOY)
    for needed in (f"put them in {cache} ", *(mirror.url + path for path in mirror.files)):
        assert needed in str(failure.value)


def test_only_the_missing_file_is_asked_for(mirror):
    del mirror.files["/big/toy.cmty.txt.gz"]
    with pytest.raises(GpucertError, match="answered 404") as failure:
        read_dataset(TOY)
    assert "toy.txt.gz" not in str(failure.value)


def test_files_placed_by_hand_need_no_network_even_if_unpacked(mirror, cache):
    cache.mkdir()
    (cache / "toy.txt.gz").write_bytes(GRAPH_FILE)
    (cache / "toy.cmty.txt").write_bytes(TRUTH)
    assert len(read_dataset(TOY)[1]) == 2
    assert mirror.asked == []


def test_a_wrong_file_in_the_cache_is_named_and_left_alone(cache):
    cache.mkdir()
    (cache / "toy.txt").write_bytes(b"1 2\n2 3\n")
    with pytest.raises(InputError, match=r"toy\.txt is not SNAP's Toy file: it has 3 nodes.*Delete it"):
        read_dataset(TOY)
    assert (cache / "toy.txt").read_bytes() == b"1 2\n2 3\n"


def test_an_unexpected_number_of_communities_is_a_warning():
    with pytest.warns(GpucertWarning, match="has 2 communities, where the paper has 3"):
        read_dataset(TOY._replace(communities=3))


def test_a_cache_that_cannot_be_made_is_reported(cache):
    cache.write_text("a file")
    with pytest.raises(GpucertError, match=r"(?s)cannot write in.*GPUCERT_CACHE"):
        read_dataset(TOY)


def test_a_terminal_shows_progress(monkeypatch, capsys):
    monkeypatch.setenv("TTY_COMPATIBLE", "1")
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    read_dataset(TOY)
    assert f"{len(GRAPH_FILE)}/{len(GRAPH_FILE)} bytes" in capsys.readouterr().err


def test_a_misspelt_sweep_or_dataset_is_refused_before_any_download(cli, mirror, tmp_path):
    assert cli("evaluate", "--dataset", "email", "--sweep", "betta", "--out", tmp_path / "out").code == 2
    assert "one of email, dblp, amazon" in cli("evaluate", "--dataset", "mail", "--out", tmp_path / "out").err
    assert mirror.asked == []


def test_email_is_downloaded_and_evaluated_in_one_command(cli, mirror, shared, tmp_path):
    for name in ("email-Eu-core.txt", "email-Eu-core-department-labels.txt"):
        mirror.files[f"/{name}.gz"] = gzip.compress((shared / "data" / name).read_bytes()), None
    outcome = cli("evaluate", "--dataset", "email", "--samples", 100, "--out", tmp_path / "out")
    assert outcome.code == 0
    assert "1,005 nodes, 16,064 edges" in outcome.out
    assert "certified accuracy on Email" in (tmp_path / "out/report.html").read_text()


@pytest.mark.filterwarnings("error::gpucert.GpucertWarning")
def test_the_real_dblp_files_pass_the_check(mirror, cache, shared):
    cache.mkdir()
    for name in ("com-dblp.ungraph.txt.gz", "com-dblp.all.cmty.txt.gz"):
        shutil.copy(shared / "data" / name, cache)
    assert len(read_dataset(DATASETS["dblp"])[1]) == 13_477
    assert mirror.asked == []
