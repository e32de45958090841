import csv
import json
import shlex

import pytest

from gpucert.read.graphs import read_graph
from gpucert.read.ground_truth import read_ground_truth, read_with_attribute
from gpucert.read.options import ReadOptions


def test_every_listed_graph_has_its_counts_with_no_flags(shared):
    with (shared / "data" / "INDEX.tsv").open() as index:
        rows = [row for row in csv.DictReader(index, delimiter="\t") if row["nodes"]]
    graphs = ((row["file"], read_graph(shared / "data" / row["file"])) for row in rows)
    found = {name: (graph.node_count, len(graph.edges)) for name, graph in graphs}
    assert rows
    assert found == {row["file"]: (int(row["nodes"]), int(row["edges"])) for row in rows}


@pytest.mark.parametrize(
    ("graph", "truth", "count"),
    [
        ("email-Eu-core.txt", "email-Eu-core-department-labels.txt", 42),
        ("com-dblp.ungraph.txt.gz", "com-dblp.all.cmty.txt.gz", 13_477),
        ("lastfm_asia_edges.csv", "lastfm_asia_target.csv", 18),
        ("facebook_pages_edges.csv", "facebook_pages_target.csv", 4),
    ],
)
def test_published_ground_truth_needs_no_flags(shared, graph, truth, count):
    assert len(read_ground_truth(shared / "data" / truth, read_graph(shared / "data" / graph))) == count


def test_football_has_twelve_conferences(shared):
    _, conferences = read_with_attribute(shared / "data/formats/football.gml", "value", ReadOptions())
    assert (len(conferences), len(conferences.nodes)) == (12, 115)


def test_appended_rows_are_refused_or_reverse_no_verdict(shared, cli, monkeypatch):
    folder = shared / "inputs" / "appended-rows"
    if not folder.is_dir():
        pytest.skip(f"{folder} is missing")
    _, *cases = (line.split("\t") for line in (folder / "INDEX.tsv").read_text().splitlines())
    assert cases
    for name, command, _ in cases:
        monkeypatch.chdir(folder / name)
        files = [next((folder / name).glob(f"{stem}.*")).name for stem in ("before", "after")]
        command = command.replace("FLAGS", json.loads(cli("info", files[0], "--json").out)["flags"])
        before, after = (cli(*shlex.split(command.replace("FILE", file))[1:], "--json") for file in files)
        assert before.code == 0, name
        assert after.code == 2 or verdicts(after) == verdicts(before), name


def verdicts(outcome):
    saved = json.loads(outcome.out)
    return [row["verdict"] for row in saved.get("results") or saved["members"]]
