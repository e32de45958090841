"""The examples run, the links lead somewhere, and the reference knows every flag."""

import doctest
import re
import runpy
from pathlib import Path

import pytest
import typer

import gpucert
from gpucert.cli.app import app

ROOT = Path(__file__).parents[1]
PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", ["README.md", "docs/index.md", "docs/groups.md"])
def test_a_pages_python_examples_run(page):
    examples = "\n".join(re.findall(r"```pycon\n(.*?)```", (ROOT / page).read_text(), re.DOTALL))
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(examples, {}, page, None, 0))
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


def test_the_generated_references_have_every_flag_and_every_public_name():
    generated = runpy.run_path(ROOT / "docs/_site/generated.py")
    commands = typer.main.get_command(app).commands.values()
    flags = {flag for command in commands for option in command.params for flag in option.opts}
    assert set(re.findall(r"^`(--[a-z-]+)", "\n".join(generated["commands"]()), re.MULTILINE)) == {
        flag for flag in flags if flag.startswith("--")
    }
    names = re.findall(r":: gpucert\.(\w+)", "\n".join(generated["api"]()))
    assert {*names, "__version__"} == set(gpucert.__all__)


def test_the_citation_names_this_version():
    assert f"\nversion: {gpucert.__version__}\n" in (ROOT / "CITATION.cff").read_text()
