"""The two walkthroughs run as they are written; notebooks in a real kernel."""

import doctest
import json
import re
import shlex
from pathlib import Path

import networkx as nx
import pytest

ROOT = Path(__file__).parents[1]


def test_the_analysts_steps_print_what_the_page_shows(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = (ROOT / "docs/analyst.md").read_text(encoding="utf-8").replace("\\\n", "")
    loosely = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    commands = []
    for language, block in re.findall(r"```(python|console)\n(.*?)```", text, re.DOTALL):
        if language == "python":
            exec(block, {})
            continue
        session, _, code = block.partition("$ echo $?\n")
        line, shown = session.split("\n", 1)
        arguments = shlex.split(line.removeprefix("$ gpucert "))
        outcome = cli(*arguments)
        printed = outcome.out + outcome.err
        assert outcome.code == int(code or 0), printed
        assert doctest.OutputChecker().check_output(shown, printed, loosely), printed
        commands.append(arguments[0])
    assert commands == ["groups", "certify", "attack", "verify", "certify", "certify"]
    assert "9 groups provably stay together</h1>" in Path("groups.html").read_text(encoding="utf-8")
    assert "are not all in one community</h1>" in Path("tonight.html").read_text(encoding="utf-8")

    ring = Path("suspects.txt").read_text().split()
    by_amount = json.loads(cli("groups", "monday.csv", "--weight", "amount", "--json").out)["results"]
    assert all(len(set(ring) & set(group["nodes"])) <= len(ring) / 2 for group in by_amount)


@pytest.fixture
def execute(tmp_path, monkeypatch):
    """Runs a notebook, and returns the text of every update to a display."""
    nbclient = pytest.importorskip("nbclient")
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    monkeypatch.delenv("MPLBACKEND", raising=False)
    updates = []

    class Client(nbclient.NotebookClient):
        def process_message(self, message, cell, cell_index):
            if message["msg_type"] == "update_display_data":
                updates.append(message["content"]["data"].get("text/html", ""))
            return super().process_message(message, cell, cell_index)

    def run(notebook):
        Client(notebook, timeout=900, resources={"metadata": {"path": tmp_path}}).execute()
        return updates

    return run


def test_the_scientists_notebook_finds_what_its_text_says(execute, tmp_path):
    nbformat = pytest.importorskip("nbformat")
    notebook = nbformat.read(ROOT / "docs/scientist.ipynb", as_version=4)
    claims = """
assert table["distinct"].all()
assert table["firm_share"].min() < 0.25 and table["firm_share"].max() > 0.75
assert any(half.firm for half in control.community_table)
assert not any(half.distinct for half in control.community_table)
assert [row.kind for row in certificate.results] == ["together", "apart", "fragile"]
"""
    notebook.cells.append(nbformat.v4.new_code_cell(claims))
    updates = execute(notebook)
    _, found, table, nodes, _, _, figure, node, _ = (
        {kind: shown for output in cell.outputs for kind, shown in output.get("data", {}).items()}
        for cell in notebook.cells
        if cell.cell_type == "code"
    )
    assert any('max="31"></progress>' in update for update in updates)
    assert "The partition is your own" in found["text/html"]
    assert "firm_share" in table["text/html"]
    assert "together_count" in nodes["text/html"]
    assert "image/png" in figure
    exported = nx.read_gexf(tmp_path / "miserables.gexf").nodes["Enjolras"]
    assert f"'status': '{exported['status']}'" in node["text/plain"]
    bars = [out for cell in notebook.cells for out in cell.get("outputs", ()) if "<progress" in str(out)]
    assert bars == []  # each is gone when its work is done
