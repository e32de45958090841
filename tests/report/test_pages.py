"""The pages and the notebook views, in headless Chromium."""

import io
import json
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from matplotlib.image import imread

from gpucert import attack, certify, communities, evaluate, load
from gpucert.report.wording import radius_text
from tests.report.cases import CLUB, GIVEN_PARTITION, KINDS, LARGE, MARKUP, ODD, ODD_NAMES, RUN


@pytest.fixture(scope="module")
def club():
    """Its noise swamps the attackers' own edges, so some verdicts contradict the plain detector."""
    return certify(CLUB, list(CLUB.edges), **RUN, reach="all")


@pytest.fixture(scope="module")
def odd():
    return certify(ODD, [ODD_NAMES[:4], ODD_NAMES[4:]], **RUN | {"attackers": ODD_NAMES})


def test_the_page_states_the_guarantee_and_the_settings(show, club):
    page = show(club)
    assert page.find("#guarantee").text == club.guarantee
    assert {"edges that touch the 6 attackers (183 pairs)", club.graph["sha256"]} <= set(
        page.texts(".facts dd")
    )
    assert len(page.texts(".plot img")) == 1


def test_the_weakest_sets_come_first_and_the_pages_hold_them_all(show, club):
    page, rows = show(club), []
    while True:
        rows += zip(*map(page.column, ("nodes", "verdict", "radius", "together")), strict=True)
        if not page.find("#next").is_enabled():
            break
        page.find("#next").click()
    assert rows == [
        (
            "{} {}".format(*row.nodes),
            row.verdict + " (!)" * row.contradicts_plain,
            radius_text(club, row),
            f"{row.together_count:,}",
        )
        for row in sorted(club.results, key=lambda row: row.p_lower)
    ]
    page.find("#previous").click()
    assert page.find("#shown").text == "51\N{EN DASH}75 of 78"


def test_a_heading_sorts_by_value_and_then_reverses(show, club):
    page, counts = show(club), sorted(result.together_count for result in club.results)
    for expected in (counts, counts[::-1]):
        page.sort_by("together")
        assert page.column("together") == [f"{count:,}" for count in expected[:25]]
    page.sort_by("nodes")
    assert page.column("nodes") == [f"{one} {other}" for one, other in sorted(CLUB.edges)[:25]]


def test_search_finds_whole_names_and_all_of_several(show, club):
    page = show(club)
    page.search("3")
    assert len(page.column("nodes")) == CLUB.degree[3]
    page.search("33, 8")
    assert page.column("nodes") == ["8 33"]
    page.search("nobody")
    assert (page.column("nodes"), page.find("#shown").text) == ([], "No set matches.")


def test_sets_can_be_filtered_by_verdict(show, club):
    page = show(club)
    page.find("#verdict").send_keys("apart")
    assert (
        page.column("verdict")
        == ["apart" for row in club.results if row.verdict == row.plain_verdict == "apart"]
        != []
    )
    page.find("option[value=against]").click()
    overruled = [row for row in club.results if row.verdict not in ("abstain", row.plain_verdict)]
    assert len(page.column("verdict")) == len(overruled) > 0


def test_the_drawing_marks_attackers_members_and_the_chosen_set(show):
    page = show(certify(CLUB, [(0, 1), (5, 6, 16)], **RUN))
    assert page.texts(".node.attacker title") == list(map(str, RUN["attackers"]))
    assert page.texts(".node.member title") == ["0", "1", "5", "6", "16"]
    page.sort_by("position")
    page.find("#browser tbody tr:last-child").click()
    assert page.texts(".node.chosen title") == ["5", "6", "16"]


def test_asymmetric_noise_adds_the_one_sided_budgets_and_the_mixes(show):
    certificate = certify(CLUB, [(5, 6)], **RUN, p_add=0.2, p_del=0.6)
    page, result = show(certificate), certificate.results[0]
    assert (page.column("added"), page.column("deleted")) == (
        [str(result.max_added)],
        [str(result.max_deleted)],
    )
    page.find(".mixes summary").click()
    page.browser.execute_async_script("requestAnimationFrame(() => setTimeout(arguments[0]))")
    assert page.texts(".mixes .name") == [f"+{a} \N{MINUS SIGN}{d}" for a, d in result.frontier]


def test_odd_names_stay_text_everywhere(show, odd):
    page = show(odd)
    for place in ("#browser .name", ".node.member title", "#settings .name"):
        assert sorted(page.texts(place)) == sorted(ODD_NAMES)
    page = show(replace(odd, results=odd.results * 4))
    for query in ("a, b", "<SCR"):
        page.search(query)
        assert any(query.lower() in names for names in page.column("nodes"))


def test_every_string_of_a_strangers_certificate_stays_text(show, club, tmp_path):
    saved = json.loads(club.to_json())
    saved["backend"] = saved["graph"]["sha256"] = saved["small_graph"]["nodes"][0] = MARKUP
    saved["detector"] |= {"name": MARKUP, "implementation": MARKUP}
    saved["versions"], saved["graph"]["notes"] = {MARKUP: MARKUP}, [MARKUP + "\N{RIGHT-TO-LEFT OVERRIDE}"]
    saved["threat"]["attackers"] = [MARKUP]
    saved["results"][0] |= {"nodes": [MARKUP, MARKUP], "p_lower": 0}
    (tmp_path / "edited.json").write_text(json.dumps(saved))
    certificate = load(tmp_path / "edited.json")
    assert MARKUP in show(certificate._repr_html_()).texts("td bdi")
    page = show(certificate)
    assert page.texts("#injected") == []
    assert MARKUP in page.find("#guarantee").text
    assert page.texts("#reading p")[0] == MARKUP + r"\u202e"


def test_150_000_sets_put_one_page_of_rows_in_the_document(show, club, tmp_path):
    results = (replace(club.results[row % 78], nodes=(2 * row, 2 * row + 1)) for row in range(150_000))
    page = show(replace(club, results=tuple(results), small_graph=None))
    assert (tmp_path / "page.html").stat().st_size < 150_000 * 40
    assert len(page.texts("*")) < 1000
    assert page.find("#shown").text.endswith("of 150,000")
    page.search("299999")
    assert (page.column("position"), page.column("nodes")) == (["150,000"], ["299998 299999"])


def test_a_certificate_is_a_table_in_a_notebook(show, club, odd):
    page = show(odd._repr_html_())
    assert page.texts(".tex2jax_ignore.mathjax_ignore td bdi") == ODD_NAMES
    assert page.texts("script, style") == []
    page = show(club._repr_html_())
    weakest = min(club.results, key=lambda row: row.p_lower)
    assert page.texts("td")[0] == "{}, {}".format(*weakest.nodes)
    assert (page.texts("caption"), len(page.texts("tbody tr"))) == (["The 10 weakest of 78"], 10)


def test_an_evaluations_page_and_view_hold_its_figures_and_numbers(show, tmp_path):
    graph = nx.relabel_nodes(nx.karate_club_graph(), dict(enumerate(ODD_NAMES)))
    run = RUN | {"attackers": ODD_NAMES}
    evaluation = replace(evaluate(graph, communities_attribute="club", sweep="beta", **run), name=MARKUP)
    accuracy = f"{evaluation.curve('splitting').accuracy(0):.3f}"
    assert show(evaluation._repr_html_()).texts("td")[3] == accuracy
    evaluation.save(tmp_path / "out")
    page = show((tmp_path / "out/report.html").rename(tmp_path / "moved.html"))
    assert f"accuracy on {MARKUP} is " in page.find("h1").text
    assert (len(page.texts("img")), len(page.texts("#beta tbody tr"))) == (3, 8)
    assert page.texts("#accuracy td")[3] == accuracy
    assert sorted(page.texts("#settings .name")) == sorted(ODD_NAMES)


def test_one_set_opens_with_its_answer_and_margins_reasons(show):
    ring = [f"r{number}" for number in range(5)]
    graph = nx.compose(LARGE, nx.Graph([*combinations(ring, 2), ("r0", 100), ("r0", 101)]))
    certificate = certify(graph, [ring], attackers=ring, method="margin")
    page = show(certificate)
    assert page.find("h1").text == "r0, r1, r2 and 2 others form a tight group"
    assert "even if one edge that touches the 5 suspects is added or removed" in page.find(".strength").text
    assert "weakest member is r0, with a lead of 2" in page.find(".reason").text
    assert page.texts(".members td")[:5] == ["r0", "suspect", "4", "2", "2"]
    assert page.texts(".node.member text") == ring
    assert (
        "5 members, 2 neighbours, and the 13 edges between them. This page holds" in page.find("figure").text
    )
    assert not [
        word for word in ("victim", "smooth", "p_lower", "sample ") if word in page.find("main").text.lower()
    ]


def test_a_row_of_many_explains_itself(show):
    sets = [(5, 6, 16, 32), *CLUB.edges]
    page = show(certify(CLUB, sets, attackers=[32], method="margin"))
    assert (
        page.texts(".cards b") != [] == page.texts(".cards .abstain, [data-key=lower], [data-key=together]")
    )
    page.search("5, 6")
    assert page.column("radius")[-1] == "any"
    page.find(".nodes summary").click()
    page.browser.execute_async_script("requestAnimationFrame(() => setTimeout(arguments[0]))")
    assert page.find(".nodes p").text.endswith("Member 32 does not belong.")
    assert page.texts(".nodes .members td")[:2] == ["32", "suspect"]


def test_verdicts_against_the_plain_detector_come_first_and_are_counted_apart(show, club):
    page, against = show(club), sum(row.contradicts_plain for row in club.results)
    assert page.find("h1").text.startswith(f"In doubt: of 78 sets, {against} contradict the plain detector")
    assert page.texts("header + .caution") == [f"Caution (!): {club.caution}"]
    assert page.find(".caution").text == "Caution (!): " + club.caution.partition(". ")[0] + "."
    assert (page.texts(".cards .against b"), sum(map(int, page.texts(".cards b")))) == ([str(against)], 78)
    doubted = replace(club, results=(next(row for row in club.results if row.contradicts_plain),))
    assert show(doubted).find("h1").text.startswith("In doubt: ")


def test_a_released_certificate_is_drawn_and_a_capped_radius_says_so(show):
    fixtures = Path(__file__).parents[1] / "fixtures"
    assert "at least 6" in show(load(fixtures / "format-1/louvain.json")).column("radius")
    small = load(fixtures / "user-function-1/run.json")
    assert len(show(small).texts(".node")) == small.graph["nodes"]


def test_communities_are_coloured_and_their_fragile_nodes_hollow(show, results):
    found = results["communities"]
    page = show(found)
    script = "return [...document.querySelectorAll('.halo + path')].map(n => n.getAttribute('fill'))"
    colours = page.browser.execute_script(script)
    pairs = {(member.community, colour) for member, colour in zip(found.members, colours, strict=True)}
    assert len(pairs) == len(set(colours)) == 1 + max(member.community for member in found.members)
    loose = [
        str(member.node)
        for member in found.members
        if member.verdict != "representative"
        and not (member.verdict == member.plain_verdict == "together" and member.radius)
    ]
    assert page.texts(".node:has(.hollow) text") == loose != []


def test_a_large_graphs_communities_are_discs_and_every_node_can_be_found(show, results):
    page = show(results["large communities"])
    assert 10 < len(page.texts("#overview .node")) == len(page.texts("#communities tbody tr")) <= 30
    assert "holds those edges" in page.find("#close-up").text
    page.search("</script><b id=injected>")
    assert page.column("nodes")


def test_an_attacks_page_lists_and_draws_its_flips(show):
    report = attack(CLUB, [(32, 33)], attackers=[32], method="margin")
    page, flips = show(report), report.attacks[0].flips
    assert page.find("h1").text == f"{len(flips)} changed edges make margin split 32 and 33"
    assert page.texts(".flips li") == ["{} {}, {}".format(flip.action, *flip.nodes) for flip in flips]
    thick = page.browser.find_elements("css selector", ".drawing path[stroke-width='3']")
    assert sum(path.get_attribute("d").count("M") for path in thick) == len(flips)


def test_a_given_partitions_page_and_view_state_its_condition(show):
    found = communities(nx.karate_club_graph(), partition="club", **RUN)
    assert show(found).find(".condition").text == GIVEN_PARTITION
    view = show(found._repr_html_())
    assert GIVEN_PARTITION in view.find("div").text
    assert "Dropped the weights" in view.find(".notes").text


@pytest.mark.parametrize("kind", KINDS)
def test_names_stay_text_in_each_page_and_view(show, results, kind):
    for shown in results[kind], results[kind]._repr_html_():
        page = show(shown)
        text = "".join(page.texts("bdi, .node title"))
        assert "</script><b id=injected>" in text or kind == "large communities"
        assert page.texts("#injected") == []
    assert page.texts("script, style") == []


@pytest.mark.parametrize("kind", KINDS)
def test_each_page_fits_a_phone_and_no_label_covers_another(show, results, kind):
    page = show(results[kind], width=390)
    assert page.browser.execute_script("return document.documentElement.scrollWidth") <= 390
    assert max(box["right"] for box in page.boxes("h1, .verdict, .drawing text, .plot img")) <= 390
    for one, other in combinations(page.boxes(".drawing text"), 2):
        across = min(one["right"], other["right"]) - max(one["left"], other["left"])
        assert min(across, min(one["bottom"], other["bottom"]) - max(one["top"], other["top"])) <= 0


def test_a_chart_is_light_on_dark_in_dark_mode(show, club):
    pixels = imread(io.BytesIO(show(club, scheme="dark").find(".plot img").screenshot_as_png))[..., :3]
    assert np.median(pixels) < 0.2
    assert pixels.min(axis=2).max() > 0.7  # its text
