"""The two walkthroughs run as they are written; notebooks in a real kernel."""

import doctest
import re
import shlex
from pathlib import Path

import networkx as nx
import pytest

ROOT = Path(__file__).parents[1]


def test_the_analysts_commands_print_what_the_page_shows(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = (ROOT / "docs/analyst.md").read_text()
    (program,) = re.findall(r"```python\n(.*?)```", text, re.DOTALL)
    exec(program, {})
    steps = re.findall(r"```console\n\$ gpucert (.*?)\n(.*?)```", text.replace("\\\n", ""), re.DOTALL)
    assert len(steps) == 4
    loosely = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    for command, shown in steps:
        outcome = cli(*shlex.split(command))
        assert outcome.code == 0, outcome.err
        assert doctest.OutputChecker().check_output(shown, outcome.out, loosely), outcome.out
    assert "form a tight group</h1>" in Path("ring.html").read_text(encoding="utf-8")
    assert Path("attack.html").exists()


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


def test_the_scientists_notebook_shows_progress_views_and_a_figure_and_exports(execute, tmp_path):
    notebook = pytest.importorskip("nbformat").read(ROOT / "docs/scientist.ipynb", as_version=4)
    updates = execute(notebook)
    _, certificate, found, frame, figure, node = (
        {kind: shown for output in cell.outputs for kind, shown in output.get("data", {}).items()}
        for cell in notebook.cells
        if cell.cell_type == "code"
    )
    assert any('max="300"></progress> Sampling' in update for update in updates)
    assert "Enjolras, Combeferre and Courfeyrac are in one community" in certificate["text/html"]
    assert "The partition is your own" in found["text/html"]
    assert "together_count" in frame["text/html"]
    assert "image/png" in figure
    exported = nx.read_gexf(tmp_path / "miserables.gexf").nodes["Cosette"]
    assert f"'verdict': '{exported['verdict']}'" in node["text/plain"]
    bars = [out for cell in notebook.cells for out in cell.get("outputs", ()) if "<progress" in str(out)]
    assert bars == []  # each is gone when its work is done
