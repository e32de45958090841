"""The examples run, the links lead somewhere, and the reference knows every flag."""

import doctest
import importlib
import re
from pathlib import Path

import pytest
import typer

from gpucert.cli.app import app

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("module", ["gpucert.api.certify", "gpucert.bounds.solver"])
def test_docstring_examples_run(module):
    outcome = doctest.testmod(importlib.import_module(module))
    assert outcome.attempted
    assert not outcome.failed


def test_the_readmes_python_example_runs():
    (example,) = re.findall(r"```pycon\n(.*?)```", PAGES[0].read_text(), re.DOTALL)
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(example, {}, "README", None, 0))
    assert outcome.attempted
    assert not outcome.failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings
            ]


def test_every_flag_is_documented():
    documented = set(re.findall(r"--[a-z-]+", "".join(page.read_text() for page in PAGES)))
    commands = typer.main.get_command(app).commands.values()
    flags = {
        flag for command in commands for option in command.params for flag in option.opts if flag[0] == "-"
    }
    assert len(flags) > 30
    assert flags <= documented
