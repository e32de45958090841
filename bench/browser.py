"""Headless Chromium, for the tests and the timing of report pages."""

import os
from shutil import which

from selenium import webdriver

_FLAGS = (
    "--headless",
    "--window-size=1200,900",
    "--disable-gpu",
    "--disable-dev-shm-usage",
    "--no-first-run",
    # Chromium's own traffic: with these it looks up no host and fetches nothing.
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND",
)


def open_browser() -> webdriver.Chrome | None:
    """None if Chromium or its driver is not on the PATH. Given both, Selenium downloads nothing."""
    binary = which("chromium") or which("chromium-browser") or which("google-chrome")
    driver = which("chromedriver")
    if not binary or not driver:
        return None
    options = webdriver.ChromeOptions()
    options.binary_location = binary
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    for flag in _FLAGS:
        options.add_argument(flag)
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")  # Chromium refuses to start as root without it
    return webdriver.Chrome(options, webdriver.ChromeService(driver))
