"""A message names keywords in Python, and flags in the shell."""

import ast
import inspect
import re
import warnings
from pathlib import Path

import networkx as nx
import pytest
import typer

import gpucert
from gpucert.cli.app import app
from gpucert.core.advice import flags

PACKAGE = Path(gpucert.__file__).parent
SOURCES = {
    str(path.relative_to(PACKAGE)): ast.parse(path.read_text())
    for path in PACKAGE.rglob("*.py")
    if path.parent.name != "cli" and path.name != "advice.py"
}
COMMANDS = typer.main.get_command(app).commands.values()
FLAGS = {flag for command in COMMANDS for option in command.params for flag in option.opts if flag[0] == "-"}
FUNCTIONS = [value for name in gpucert.__all__ if inspect.isfunction(value := getattr(gpucert, name))]
KEYWORDS = {keyword for function in FUNCTIONS for keyword in inspect.signature(function).parameters}
SETTINGS = {keyword for keyword in KEYWORDS if flags(**{keyword: ...}) in FLAGS}
NAMERS = "advice", "command", "setting", "way"

OF_OBJECTS = "read/objects.py", "read/frames.py"  # only Python can pass what these read

# Each is shown by one of the two alone, or names a result's field or another library's keyword.
EXEMPT = {
    ("read/node_lists.py", "--set"),
    ("read/lists/table_rows.py", "header="),
    ("api/graphs.py", "weight="),
    ("core/noise.py", "p_add"),
    ("core/noise.py", "p_del"),
    ("studies/verification.py", "p_lower"),
}


def texts(node):
    """The strings in some code, but for docstrings and the help of flags."""
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return
    if isinstance(node, ast.Call) and ast.unparse(node.func) in ("option", "_text"):
        return
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    for child in ast.iter_child_nodes(node):
        yield from texts(child)


def namings(node):
    return [
        each for each in ast.walk(node) if isinstance(each, ast.Call) and ast.unparse(each.func) in NAMERS
    ]


def test_no_message_spells_a_flag_or_a_keyword_itself():
    spelt = set()
    for name, tree in SOURCES.items():
        for text in texts(tree):
            spelt |= {(name, flag) for flag in re.findall(r"--[a-z-]*", text) if flag in FLAGS}
            for word, equals in (
                re.findall(r"(\w+)(=?)", text) if " " in text and name not in OF_OBJECTS else []
            ):
                if word in SETTINGS and (equals or "_" in word):
                    spelt.add((name, word + equals))
    assert spelt <= EXEMPT


def test_every_setting_that_a_message_names_is_both_a_keyword_and_a_flag():
    calls = [call for tree in SOURCES.values() for call in namings(tree)]
    named = {keyword.arg for call in calls for keyword in call.keywords if keyword.arg}
    arguments = [call.args[0] for call in calls if call.func.id == "setting"]
    named |= {argument.value for argument in arguments if isinstance(argument, ast.Constant)}
    assert named - SETTINGS == {"out"}  # only in tables for the terminal


def test_no_setting_is_named_on_import_before_the_reader_is_known():
    for name, tree in SOURCES.items():
        classes = [each for each in tree.body if isinstance(each, ast.ClassDef)]
        for statement in [*tree.body, *(line for each in classes for line in each.body)]:
            assert not (isinstance(statement, ast.Assign | ast.AnnAssign) and namings(statement)), name


@pytest.fixture
def club(tmp_path):
    nx.write_edgelist(nx.karate_club_graph(), path := tmp_path / "club.txt", data=False)
    return path


@pytest.mark.parametrize(
    ("settings", "in_python", "in_shell"),
    [
        ({}, "  attacker_pairs=... ", "  --attacker-pairs FILE "),
        ({"anywhere": True, "p_del": 2}, "p_del must be", "--p-del must be"),
        ({"accounts": True, "samples": 9}, 'method="vote" cannot use samples.', "vote cannot use --samples."),
        (
            {"anywhere": True, "method": "margin"},
            'anywhere=True, method="holdout"',
            "--anywhere --method holdout",
        ),
        ({"random_attackers": 3, "samples": 3}, "Raise samples.", "Raise --samples."),
        ({"accounts": True, "parts": 21}, "Use fewer parts,", "Use fewer --parts,"),
    ],
)
def test_errors_warnings_and_cautions_speak_to_their_reader(cli, club, settings, in_python, in_shell):
    outcome = cli("certify", club, "--set", "0,1", *flags(**settings).split())
    assert in_shell in " ".join((outcome.out + outcome.err).split("\n"))
    expected = pytest.raises((gpucert.InputError, gpucert.GpucertWarning), match=re.escape(in_python))
    with expected as raised, warnings.catch_warnings(action="error", category=gpucert.GpucertWarning):
        gpucert.certify(club, [(0, 1)], **settings)
    assert "--" not in str(raised.value)
