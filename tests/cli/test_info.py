import gzip
import json

import pytest

from gpucert.cli.console import print_json
from gpucert.read.graphs import read_graph


@pytest.fixture
def path(tmp_path):
    file = tmp_path / "friends.csv.gz"
    file.write_bytes(gzip.compress("w;To;From\n1;[red];b\x1b\n2;b\x1b;[red]\n3;c;c\n".encode("utf-16")))
    return file


def test_json_tells_how_the_file_was_understood(cli, path):
    outcome = cli("info", path, "--json")
    summary = json.loads(outcome.out)
    assert (outcome.code, outcome.err, len(summary.pop("notes"))) == (0, "", 3)
    assert summary == {
        "file": str(path),
        "format": "edgelist",
        "compression": "gzip",
        "encoding": "utf-16",
        "delimiter": "semicolon",
        "header": True,
        "columns": ["From", "To"],
        "flags": "--format edgelist --encoding utf-16 --delimiter semicolon --skip 0 --header "
        "--columns From,To --exact-names",
        "nodes": 3,
        "edges": 1,
        "isolated_nodes": 1,
        "attributes": [],
        "sample_edges": [["[red]", "b\x1b"]],
        "sha256": read_graph(path).sha256,
    }


def test_the_table_shows_names_as_text_and_what_was_dropped(cli, path):
    out = cli("info", path).out
    assert '"[red]" - "b\\x1b"' in out
    assert "Dropped 1 self-loop." in out


def test_it_says_whether_labels_or_ids_name_the_nodes(cli, tmp_path):
    (tmp_path / "g.gml").write_text('graph [ node [ id 0 label "a" club 1 ] ]')
    lines = [" ".join(line.split()) for line in cli("info", tmp_path / "g.gml").out.splitlines()]
    assert {"named by label", "attributes id, label, club", "edges 0"} <= set(lines)


def test_flags_reach_the_reader(cli, path, tmp_path):
    (tmp_path / "nodes.txt").write_text("lonely\n")
    flags = ["--no-header", "--columns", "1,2", "--format", "edgelist", "--nodes", tmp_path / "nodes.txt"]
    summary = json.loads(cli("info", path, "--json", *flags).out)
    assert (summary["nodes"], summary["edges"], summary["header"]) == (9, 4, False)


def test_a_broken_file_exits_with_2_and_its_line(cli, tmp_path):
    (tmp_path / "g.txt").write_text("1 2\n3\n")
    outcome = cli("info", tmp_path / "g.txt")
    assert (outcome.code, outcome.out) == (2, "")
    assert "g.txt, line 2" in outcome.err


@pytest.mark.parametrize("terminal", [False, True])
def test_json_on_a_terminal_escapes_what_the_terminal_would_obey(capsys, monkeypatch, terminal):
    monkeypatch.setattr("sys.stdout.isatty", lambda: terminal)
    names = ["a\u202eb", "\x9b2J\x7f", "Zoë", "\x1b"]
    print_json(json.dumps(names, ensure_ascii=False))
    shown = capsys.readouterr().out
    assert (json.loads(shown), shown.strip().isprintable(), "Zoë" in shown) == (names, terminal, True)
