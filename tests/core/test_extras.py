import shlex
import subprocess
from importlib import metadata
from pathlib import Path

import pytest

from gpucert.core.extras import install_command


def test_the_command_works_outside_a_clone_and_does_not_fetch_gpucert(tmp_path):
    pytest.importorskip("igraph")
    command = [*shlex.split(install_command("igraph").strip("`")), "--dry-run", "--no-index"]
    printed = subprocess.check_output(command, cwd=tmp_path, text=True)
    assert "already satisfied: gpucert" in printed
    assert "already satisfied: igraph" in printed


def test_when_it_is_not_installed_the_command_names_the_clone(monkeypatch):
    def missing(name):
        raise metadata.PackageNotFoundError(name)

    monkeypatch.setattr(metadata, "distribution", missing)
    assert f'"{Path(__file__).parents[2]}[dask]"' in install_command("dask")
