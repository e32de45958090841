"""In the terminal and in CSV. Pages and plots have tests of their own."""

import csv
import json

import networkx as nx
import pytest


@pytest.mark.parametrize("name", ["<script>", "=1+1", "$x^", "[red]", "[/red]", ":smile:"])
def test_a_name_is_printed_as_it_is_and_is_no_formula_in_csv(cli, tmp_path, name):
    graph, table = tmp_path / "graph.json", tmp_path / "sets.csv"
    club = nx.relabel_nodes(nx.karate_club_graph(), {0: name})
    graph.write_text(json.dumps(nx.node_link_data(club, edges="edges")))
    outcome = cli(
        "certify", graph, "--set", f"{name},1", "--random-attackers", 5, "--samples", 99, "--out", table
    )
    assert f"{name}, 1 " in outcome.out
    cell = list(csv.reader(table.read_text().splitlines()))[1][0]
    assert cell == ("'=1+1 1" if name == "=1+1" else f"{name} 1")
