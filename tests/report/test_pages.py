"""The pages and the notebook views, in headless Chromium."""

import json
import os
from dataclasses import replace

import networkx as nx
import pytest

from gpucert import certify, evaluate, load

keys = pytest.importorskip("selenium.webdriver").Keys

ODD_NAMES = ["<script>", "=1+1", "$x^", "[red]", "</script><b id=injected>", "<!--", "a, b", "{{ 7*7 }}"]
MARKUP = '"></title></style></script></noscript><b id="injected">x</b>'
CLUB = nx.karate_club_graph()
RUN = {"attackers": [2, 8, 9, 13, 19, 30], "samples": 1000, "seed": 1, "backend": "cpu"}


class Page:
    def __init__(self, browser):
        self.browser = browser

    def find(self, selector):
        return self.browser.find_element("css selector", selector)

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map(node => node.textContent.trim())"
        return self.browser.execute_script(script, selector)

    def column(self, key):
        position = self.find(f"th[data-key={key}]").get_property("cellIndex") + 1
        return self.texts(f"#browser td:nth-child({position})")

    def sort_by(self, key):
        self.find(f"th[data-key={key}] button").click()

    def search(self, query):
        self.find("#search").send_keys(keys.CONTROL, "a", keys.NULL, query or keys.BACKSPACE)


@pytest.fixture(scope="module")
def browser():
    from bench.browser import open_browser

    browser = open_browser()
    if browser is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs chromium and chromedriver on the PATH")
    with browser:
        yield browser


@pytest.fixture
def show(browser, tmp_path):
    """Opens a certificate, a file or a fragment. It must raise no error and load nothing."""

    def open_page(shown):
        path = tmp_path / "page.html"
        if isinstance(shown, str):
            path.write_text(f"<meta charset=utf-8>{shown}", encoding="utf-8")
        elif hasattr(shown, "results"):
            shown.save(path)
        else:
            path = shown
        browser.get(path.as_uri())
        return Page(browser)

    yield open_page
    assert browser.get_log("browser") == []  # which also lists whatever the page's policy blocked
    assert browser.execute_script("return performance.getEntriesByType('resource')") == []
    assert browser.execute_script("return [...document.images].every(image => image.naturalWidth > 0)")
    assert browser.find_elements("id", "injected") == []


@pytest.fixture(scope="module")
def club():
    return certify(CLUB, list(CLUB.edges), **RUN)


@pytest.fixture(scope="module")
def odd():
    graph = nx.relabel_nodes(CLUB, dict(enumerate(ODD_NAMES)))
    return certify(graph, [ODD_NAMES[:4], ODD_NAMES[4:]], **RUN | {"attackers": ODD_NAMES})


def test_the_page_states_the_guarantee_and_the_settings(show, club):
    page = show(club)
    assert page.find("#guarantee").text == club.guarantee
    assert {"beta 0.7, 1,000 samples, seed 1", club.graph["sha256"]} <= set(page.texts(".facts dd"))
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
            row.verdict,
            str(row.radius).replace("None", "-"),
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
    assert page.column("verdict") == [row.verdict for row in club.results if row.verdict == "apart"] != []
    page.find("option[value=overruled]").click()
    overruled = [row for row in club.results if row.verdict not in ("abstain", row.plain_verdict)]
    assert len(page.column("verdict")) == len(overruled) > 0


def test_the_drawing_marks_attackers_victims_and_the_chosen_set(show):
    page = show(certify(CLUB, [(0, 1), (5, 6, 16)], **RUN))
    assert page.texts(".node.attacker title") == list(map(str, RUN["attackers"]))
    assert page.texts(".node.victim title") == ["0", "1", "5", "6", "16"]
    page.search("16")
    page.find("#browser tbody tr").click()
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
    for place in ("#browser .name", ".node.victim title", "#settings .name"):
        assert sorted(page.texts(place)) == sorted(ODD_NAMES)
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
    assert page.texts(".facts dd")[-1] == MARKUP + r"\u202e"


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
    assert (page.texts("caption"), len(page.texts("tbody tr"))) == (["The 10 weakest sets"], 10)


def test_an_evaluations_page_and_view_hold_its_figures_and_numbers(show, tmp_path):
    graph = nx.relabel_nodes(CLUB, dict(enumerate(ODD_NAMES)))
    run = RUN | {"attackers": ODD_NAMES}
    evaluation = replace(evaluate(graph, communities_attribute="club", sweep="beta", **run), name=MARKUP)
    accuracy = f"{evaluation.curve('splitting').accuracy(0):.3f}"
    assert show(evaluation._repr_html_()).texts("td")[3] == accuracy
    evaluation.save(tmp_path / "out")
    page = show((tmp_path / "out/report.html").rename(tmp_path / "moved.html"))
    assert page.find("h1").text == f"Certified accuracy on {MARKUP}"
    assert (len(page.texts("img")), len(page.texts("#beta tbody tr"))) == (3, 8)
    assert page.texts("#accuracy td")[3] == accuracy
    assert sorted(page.texts("#settings .name")) == sorted(ODD_NAMES)
