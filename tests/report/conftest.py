"""Headless Chromium, and one result of each kind on a graph with awkward names."""

import os

import pytest

import gpucert
from tests.report.cases import LARGE, ODD, ODD_NAMES, RUN


class Page:
    def __init__(self, browser):
        self.browser = browser

    def find(self, selector):
        return self.browser.find_element("css selector", selector)

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map(node => node.textContent.trim())"
        return self.browser.execute_script(script, selector)

    def boxes(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map(n => n.getBoundingClientRect())"
        return self.browser.execute_script(script, selector)

    def column(self, key):
        position = self.find(f"th[data-key={key}]").get_property("cellIndex") + 1
        return self.texts(f"#browser td:nth-child({position})")

    def sort_by(self, key):
        self.find(f"th[data-key={key}] button").click()

    def search(self, query):
        from selenium.webdriver import Keys

        self.find("#search").send_keys(Keys.CONTROL, "a", Keys.NULL, query or Keys.BACKSPACE)


@pytest.fixture(scope="module")
def browser():
    pytest.importorskip("selenium")
    from bench.browser import open_browser

    browser = open_browser()
    if browser is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs chromium and chromedriver on the PATH")
    with browser:
        yield browser


@pytest.fixture
def show(browser, tmp_path):
    """Opens a certificate, a file or a fragment. It must raise no error and load nothing."""

    def open_page(shown, width=1200, scheme="light"):
        screen = {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False}
        browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
        features = [{"name": "prefers-color-scheme", "value": scheme}]
        browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": features})
        path = tmp_path / "page.html"
        if isinstance(shown, str):
            path.write_text(f"<meta charset=utf-8>{shown}", encoding="utf-8")
        elif hasattr(shown, "save"):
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


@pytest.fixture(scope="session")
def results():
    margin = {"attackers": ODD_NAMES[:3], "method": "margin", "backend": "cpu"}
    smoothing = RUN | {"attackers": ODD_NAMES, "samples": 200}
    return {
        "few sets": gpucert.certify(LARGE, [ODD_NAMES[:4], ODD_NAMES[4:]], **margin),
        "many sets": gpucert.certify(ODD, list(ODD.edges), **smoothing, p_add=0.2, p_del=0.6),
        "communities": gpucert.communities(ODD, **smoothing),
        "large communities": gpucert.communities(LARGE, anywhere=True, method="vote", parts=3, backend="cpu"),
        "attack": gpucert.attack(ODD, [ODD_NAMES[:2], ODD_NAMES[2:]], **margin),
    }
