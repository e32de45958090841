"""What editors, type checkers and `help` are told about the public functions."""

import inspect
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import typing
import venv
from pathlib import Path

import pytest
import typer

import gpucert
from gpucert.cli.app import app
from tests.api import write_keywords
from tests.api.interface import reachable_classes

SCRIPT = Path(__file__).with_name("users_script.py")
WITH_SETTINGS = "certify", "groups", "communities", "attack", "evaluate"


def run(*command, folder):
    """Without the variables that would show the clone to Python or to mypy."""
    variables = {name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "MYPYPATH")}
    return subprocess.run(command, cwd=folder, env=variables, capture_output=True, text=True)


@pytest.fixture
def python_with_the_wheel(tmp_path):
    """A new environment. It borrows the tests' libraries, but does not see their editable gpucert."""
    home = tmp_path / "environment"
    places = sysconfig.get_paths("venv", {"base": home, "platbase": home})
    python = Path(places["scripts"], "python")
    venv.create(home, symlinks=True)
    build = "hatchling", "build", "--target", "wheel", "--directory", tmp_path
    run(sys.executable, "-m", *build, folder=SCRIPT.parents[2]).check_returncode()
    install = "pip", "--python", python, "install", "--no-deps", "--no-index", "--no-compile"
    run(sys.executable, "-m", *install, *tmp_path.glob("*.whl"), folder=tmp_path).check_returncode()
    Path(places["purelib"], "libraries.pth").write_text(sysconfig.get_path("purelib"))
    return python


def test_mypy_passes_right_calls_and_refuses_each_slip(python_with_the_wheel, tmp_path):
    shutil.copy(SCRIPT, tmp_path)
    (tmp_path / "mypy.ini").write_text(
        "[mypy]\nstrict = true\n[mypy-networkx.*,pandas.*,scipy.*]\nignore_missing_imports = true\n"
    )
    check = "mypy", "--python-executable", python_with_the_wheel, SCRIPT.name
    report = run(sys.executable, "-m", *check, folder=tmp_path)
    found = set(re.findall(r"^(.+): error: .*\[([a-z-]+)\]$", report.stdout, re.MULTILINE))
    marked = {
        (f"{SCRIPT.name}:{number}", mark[1])
        for number, line in enumerate(SCRIPT.read_text().splitlines(), start=1)
        if (mark := re.search(r"  # ([a-z-]+)", line))
    }
    assert marked
    assert found == marked, report.stdout + report.stderr


def test_the_typed_keywords_are_those_that_the_settings_declare():
    assert write_keywords.TARGET.read_text() == write_keywords.source(), "python -m tests.api.write_keywords"


@pytest.mark.parametrize("name", WITH_SETTINGS)
def test_help_the_types_and_the_command_offer_the_same_settings(name):
    function = getattr(gpucert, name)
    typed = typing.get_args(typing.get_type_hints(function)["settings"])[0].__annotations__.keys()
    settings = inspect.signature(write_keywords.Settings).parameters.keys()
    assert settings & inspect.signature(function).parameters == typed
    assert settings & {flag.name for flag in typer.main.get_command(app).commands[name].params} == typed


@pytest.mark.parametrize("method", ["holdout", "vote", "margin"])
def test_every_method_takes_the_defaults_that_help_shows(method):
    call = inspect.signature(gpucert.certify).bind([(0, 1), (1, 2), (2, 3)], [(0, 1)], attackers=[2, 3])
    call.apply_defaults()
    assert gpucert.certify(*call.args, **call.kwargs | {"method": method}).method == method


def test_every_class_that_a_result_holds_can_be_imported():
    public = [getattr(gpucert, name) for name in gpucert.__all__]
    held = {kind for kind in reachable_classes(public).values() if not typing.is_typeddict(kind)}
    assert held == set(filter(inspect.isclass, public))
