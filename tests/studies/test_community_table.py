"""Which communities are distinct, and who represents them."""

import json
import shutil
from collections import Counter
from itertools import combinations
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gpucert
from tests.graphs import KARATE, write_lines
from tests.test_compatibility import GRAPH

pytestmark = pytest.mark.filterwarnings("ignore::gpucert.GpucertWarning")

TOWNS = nx.planted_partition_graph(4, 30, 0.7, 0.01, seed=0)
HOLDOUT = {"anywhere": True, "method": "holdout"}
RUNS = {
    "holdout": HOLDOUT,
    "accounts": {"accounts": True, "method": "holdout"},
    "vote": {"anywhere": True, "method": "vote", "parts": 3},
    "margin": {"attackers": [5, 50], "method": "margin"},
    "smoothing": {"anywhere": True, "samples": 300, "seed": 1},
    "family": {"anywhere": True, "samples": 400, "seed": 1, "correction": "family", "target_radius": 1},
}


@pytest.mark.parametrize("run", RUNS.values(), ids=RUNS)
def test_each_border_and_each_node_has_the_result_that_certify_gives(run):
    found = gpucert.communities(TOWNS, partition={node: node // 15 for node in TOWNS}, **run)
    table = found.community_table
    pairs = [(row.representative, table[row.rival].representative) for row in table]
    expected = gpucert.certify(TOWNS, pairs, **run).results
    assert [(row.rival_verdict, row.rival_radius) for row in table] == [
        (r.verdict, r.radius) for r in expected
    ]
    sets = [row.nodes for row in found.certificate.results]
    assert found.certificate.results == gpucert.certify(TOWNS, sets, **run).results
    assert gpucert.verify(found.certificate, TOWNS).sets == 112


def test_real_communities_are_distinct_and_their_halves_are_not():
    whole, halves = (
        gpucert.communities(TOWNS, partition={node: node // size for node in TOWNS}, **HOLDOUT)
        for size in (30, 15)
    )
    assert [(row.size, row.distinct) for row in whole.community_table] == [(30, True)] * 4
    assert [(row.rival, row.distinct) for row in halves.community_table] == [(n ^ 1, False) for n in range(8)]
    assert f"8 communities, 8 not distinct, at modularity {halves.modularity:.3f}" in repr(halves)
    firm = Counter(member.community for member in whole.members if member.status == "firm")
    assert [row.firm_share for row in whole.community_table] == [firm[number] / 29 for number in range(4)]


@settings(max_examples=20)
@given(st.lists(st.integers(0, 5), min_size=34, max_size=34))
def test_the_rival_shares_the_most_edges_beyond_what_degrees_predict(labels):
    graph = nx.Graph(KARATE)
    found = gpucert.communities(graph, partition=dict(enumerate(labels)), attackers=[9], method="margin")
    members = [
        {m.node for m in found.members if m.community == row.community} for row in found.community_table
    ]
    for row, own in zip(found.community_table, members, strict=True):
        excess = {
            number: shared - nx.volume(graph, own) * nx.volume(graph, other) / 156
            for number, other in enumerate(members)
            if other != own and (shared := nx.cut_size(graph, own, other))
        }
        assert excess.get(row.rival) == (pytest.approx(max(excess.values())) if excess else None)


def test_under_holdout_the_representative_is_in_the_largest_group():
    graph = nx.disjoint_union(nx.complete_graph(12), nx.complete_graph(12))
    graph.add_edges_from(("hub", node) for node in range(24))  # it has the most edges, and no firm place
    found = gpucert.communities(graph, partition=[set(graph)], **HOLDOUT)
    assert found.community_table[0].representative != "hub"
    assert found.community_table[0].firm == 11


def test_under_margin_no_suspects_edge_changes_a_representative():
    graph = nx.disjoint_union(nx.complete_graph(5), nx.complete_graph(5))
    graph.add_edges_from([("mallory", "c1"), ("c1", "c2")])
    run = {"partition": [{*range(10), "mallory"}, {"c1", "c2"}], "attackers": ["mallory"], "method": "margin"}
    before = gpucert.communities(graph, **run)
    for node in [*range(10), "c2"]:
        after = gpucert.communities(nx.Graph([*graph.edges, ("mallory", node)]), **run)
        assert [m.representative for m in after.members] == [m.representative for m in before.members]


def test_suspects_that_pass_the_ring_test_form_a_firm_community(tmp_path):
    ring, graph = list(range(200, 208)), TOWNS.copy()
    graph.add_edges_from([*combinations(ring, 2), *((member, member * 7 % 120) for member in ring), (5, 200)])
    found = gpucert.communities(graph, attackers=[*ring, 5], method="margin")
    row = found.community_table[-1]
    assert [m.node for m in found.members if m.community == row.community] == ring
    assert (row.firm, row.firm_share) == (7, 1)
    assert gpucert.verify(found.certificate, graph).sets == 116 + 1
    assert found.annotate(graph).nodes[203]["status"] == "firm"
    assert {m.node for m in found.members if m.in_ring} == set(ring) - {row.representative}
    found.save(tmp_path / "page.html")


def test_a_border_that_is_not_proved_or_is_in_doubt_is_shown_as_such(cli, tmp_path):
    graph = nx.Graph([*nx.ring_of_cliques(4, 8).edges, (2, 100), (200, 201)])
    partition = [*(range(first, first + 8) for first in range(0, 32, 8)), [100], [200, 201]]
    path, parts = write_lines(tmp_path / "g.txt", graph.edges), tmp_path / "parts.txt"
    write_lines(parts, [(node, f"c{at}") for at, nodes in enumerate(partition) for node in nodes])
    run = "--anywhere", "--method", "holdout", "--target-radius", 2
    said = " ".join(cli("communities", path, "--partition", parts, *run).out.split())
    assert "0 not distinct (2 more in doubt)" in said  # the leaf and its clique are each other's rivals
    assert "none cut off" in said
    assert "counts as distinct without a proof" in said


def test_every_output_has_the_table_and_keeps_a_small_tight_community(cli, tmp_path):
    graph = nx.planted_partition_graph(40, 12, 0.6, 0.001, seed=0)
    graph.add_edges_from(combinations([f"ring{n}" for n in range(8)], 2))
    path, page = write_lines(tmp_path / "towns.txt", graph.edges), tmp_path / "page.html"
    outcome = cli(
        "communities", path, "--anywhere", "--method", "holdout", "--out", page, "--out", tmp_path / "c.json"
    )
    table = json.loads((tmp_path / "c.json").read_text())["community_table"]
    (ring,) = [row for row in table if row["representative"].startswith("ring")]
    assert (ring["size"], ring["distinct"], ring["firm_share"], ring["community"] >= 30) == (8, True, 1, True)
    assert ring["representative"] in outcome.out
    listed = page.read_text().partition('id="communities"')[2].partition("<details>")[0]
    assert ring["representative"] in listed
    assert "no evidence of structure" not in outcome.out


def test_under_a_narrow_threat_firm_is_said_to_be_no_evidence_of_structure():
    found = gpucert.communities(nx.gnm_random_graph(60, 200, seed=1), random_attackers=4, samples=100)
    assert "no evidence of structure" in found._repr_html_()


@pytest.mark.parametrize("name", ["smoothing", "vote"])
def test_a_checkpoint_without_borders_resumes_and_keeps_its_work(name, tmp_path, caplog):
    """Never regenerate these fixtures: they were saved before communities had rivals."""
    fixtures = Path(__file__).parents[1] / "fixtures" / "communities"
    run = {"random_attackers": 15, "samples": 100} if name == "smoothing" else {"accounts": True, "parts": 3}
    with caplog.at_level("INFO"):
        found = gpucert.communities(
            GRAPH, checkpoint=shutil.copy(fixtures / f"{name}.checkpoint", tmp_path), **run
        )
    assert caplog.text.count("Resuming") == 2
    saved = json.loads((fixtures / f"{name}.json").read_text())
    assert [[member.representative, member.together_count] for member in found.members] == saved
