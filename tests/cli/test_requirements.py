"""A nightly job: saved groups on a later graph, members that have left, and the exit code."""

import json

import networkx as nx
import pytest

import gpucert
from tests.graphs import ATTACKERS, KARATE, write_lines

CLIQUES = nx.ring_of_cliques(3, 7)
METHODS = {
    "smoothing": ["--random-attackers", 4, "--samples", 200, "--seed", 1],
    "holdout": ["--anywhere", "--method", "holdout"],
    "vote": ["--anywhere", "--method", "vote", "--parts", 1],
    "margin": ["--random-attackers", 2, "--method", "margin"],
}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_lines(tmp_path / "monday.txt", CLIQUES.edges)
    write_lines(tmp_path / "friday.txt", (edge for edge in CLIQUES.edges if 3 not in edge))
    gpucert.groups("monday.txt").save("groups.json")
    return tmp_path


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
def test_a_missed_requirement_exits_with_3_after_saving_and_names_the_set(folder, cli, method):
    sets = ["--set", "2,3", "--set", "4,12"]
    outcome = cli("certify", "monday.txt", *sets, *method, "--require", "together", "--out", "run.json")
    assert (outcome.code, len(gpucert.load("run.json").results)) == (3, 2)
    assert ("set 2 (4, 12): apart" in outcome.err, "set 1 (" in outcome.err) == (True, False)
    assert cli("certify", "monday.txt", *sets[:2], *method, "--require", "together").code == 0
    assert cli("certify", "monday.txt", *sets[2:], *method, "--require", "apart").code == 0


def test_python_has_the_same_check():
    run = {"attackers": ATTACKERS, "seed": 1, "samples": 300}
    certificate = gpucert.certify(KARATE, [(0, 1), (0, 33)], min_radius=1, **run)
    weakest = min(row.radius for row in certificate.results)
    certificate.check(min_radius=weakest)
    with pytest.raises(gpucert.RequirementError, match=f"at least {weakest + 1}") as missed:
        gpucert.certify(KARATE, [(0, 1), (0, 33)], min_radius=weakest + 1, **run)
    assert missed.value.certificate == certificate
    assert {row.radius for row in missed.value.missed} == {weakest}
    with pytest.raises(gpucert.InputError, match="together"):
        certificate.check(require="close")


def test_an_abstention_misses_every_radius_and_an_unbounded_verdict_none():
    with pytest.raises(gpucert.RequirementError, match="nothing is proved"):
        gpucert.certify(KARATE, [(0, 1)], attackers=ATTACKERS, samples=3, min_radius=0)
    assert gpucert.certify(KARATE, [(0, 1)], attackers=[9], method="margin", min_radius=10**6).results


def test_saved_groups_are_certified_again_by_the_function_that_found_them(folder, cli):
    outcome = cli("certify", "monday.txt", "--victims", "groups.json", "--min-radius", 1, "--json")
    assert (outcome.code, "warning" in outcome.err) == (0, False)
    again, saved = json.loads(outcome.out), gpucert.load("groups.json")
    assert (again["method"], again["threat"]["kind"]) == ("holdout", "anywhere")
    assert [tuple(row["nodes"]) for row in again["results"]] == [row.nodes for row in saved.results]


@pytest.mark.parametrize(
    ("flags", "difference"),
    [
        (["--detector-seed", 2], "the detector seed was 0, and is now 2"),
        (["--target-radius", 2], "the target radius was 1, and is now 2"),
        (["--accounts"], "the method was holdout, and is now vote"),
        (["--weight", "count"], "the graph was unweighted, and is now weighted"),
    ],
)
def test_another_function_than_the_saved_one_is_warned_of(folder, cli, flags, difference):
    outcome = cli("certify", "monday.txt", "--victims", "groups.json", *flags)
    assert (outcome.code, difference in outcome.err) == (0, True)


def test_a_member_that_has_left_is_alone_and_the_certificate_verifies(folder, cli):
    outcome = cli(
        "certify", "friday.txt", "--victims", "groups.json", "--require", "together", "--out", "run.json"
    )
    assert (outcome.code, "3 is not in the graph" in outcome.err) == (3, True)
    certificate = gpucert.load("run.json")
    assert (certificate.absent, [row.verdict for row in certificate.results if "3" in row.nodes]) == (
        ("3",),
        ["apart"],
    )
    assert cli("verify", "run.json", "friday.txt").code == 0
    assert cli("verify", "run.json", "monday.txt").code == 1


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
def test_any_file_may_have_lost_a_member_only_if_it_must_be_together(folder, cli, method):
    command = ["certify", "friday.txt", "--victims", write_lines(folder / "sets.txt", [(2, 3, 4)]), *method]
    assert cli(*command, "--require", "together", "--out", "run.json").code == 3
    assert cli("verify", "run.json", "friday.txt").code == 0
    assert [cli(*command, *more).code for more in ([], ["--require", "apart"], ["--min-radius", 0])] == [
        2
    ] * 3
    assert cli("certify", "friday.txt", "--set", "2,3", *method, "--require", "together").code == 2


def test_suspects_that_have_left_can_still_be_named(folder, cli):
    write_lines(folder / "ring.txt", [range(7)])
    write_lines(folder / "suspects.txt", range(7))
    flags = [
        "--victims",
        "ring.txt",
        "--attackers",
        "suspects.txt",
        "--method",
        "margin",
        "--require",
        "together",
    ]
    assert [cli("certify", day, *flags).code for day in ("monday.txt", "friday.txt")] == [0, 3]


def test_groups_in_python_keep_their_own_nodes_when_one_leaves():
    found, later = gpucert.groups(CLIQUES), CLIQUES.subgraph(set(CLIQUES) - {3})
    assert [row.nodes for row in gpucert.certify(later, found).results] == [
        row.nodes for row in found.results
    ]


def test_a_certificate_that_is_not_of_groups_is_refused_as_victims(folder, cli):
    gpucert.certify("monday.txt", [(2, 3)], accounts=True).save("run.json")
    outcome = cli("certify", "monday.txt", "--victims", "run.json", "--accounts")
    assert (outcome.code, "not one of groups" in outcome.err) == (2, True)


def test_a_member_that_has_left_fails_the_check_even_if_the_noise_links_it(tmp_path):
    ring, graph = [f"r{member}" for member in range(12)], nx.ring_of_cliques(6, 6)
    graph.add_edges_from([*nx.complete_graph(ring[:-1]).edges, ("r0", 0)])
    victims, run = write_lines(tmp_path / "ring.txt", [ring]), {"seed": 1, "samples": 1000}
    with pytest.warns(gpucert.GpucertWarning), pytest.raises(gpucert.RequirementError, match="r11") as raised:
        gpucert.certify(graph, victims, attackers=ring, require="together", **run)
    assert raised.value.missed[0].verdict == "together"


def test_a_fragile_result_that_passes_is_pointed_out():
    graph = nx.Graph([*nx.ring_of_cliques(4, 8).edges, (2, "leaf")])
    certificate = gpucert.certify(graph, [(2, "leaf")], anywhere=True, method="holdout", target_radius=3)
    with pytest.warns(gpucert.GpucertWarning, match="1 result is fragile"):
        certificate.check(require="apart", min_radius=2)
    with pytest.raises(gpucert.RequirementError, match=r"at most radius 3\. Use method=.vote"):
        certificate.check(min_radius=4)
