"""Everything public is described in full, in numpydoc's form, and its examples run."""

import dataclasses
import doctest
import inspect
import runpy
import subprocess
import sys
from pathlib import Path

import pytest
from numpydoc.docscrape import NumpyDocString

import gpucert

SITE = runpy.run_path(Path(__file__).parents[2] / "docs/_site/generated.py")
PUBLIC = {name: getattr(gpucert, name) for name in gpucert.__all__ if name != "__version__"}
CLASSES = {name: value for name, value in PUBLIC.items() if inspect.isclass(value)}
MEMBERS = {
    f"{name}.{member}": getattr(kind, member)
    for name, kind in CLASSES.items()
    for member in SITE["methods_and_properties"](kind)
}
FUNCTIONS = {name: value for name, value in (PUBLIC | MEMBERS).items() if inspect.isfunction(value)}


def described(value, section):
    """The names in a section, each of which must have a type and a description."""
    entries = NumpyDocString(inspect.cleandoc(value.__doc__))[section]
    assert all(entry.desc and (entry.type or entry.name.startswith("**")) for entry in entries)
    return [name.strip("* ") for entry in entries for name in entry.name.split(",")]


@pytest.mark.parametrize("name", PUBLIC | MEMBERS)
def test_a_docstring_opens_with_a_sentence(name):
    assert (PUBLIC | MEMBERS)[name].__doc__.splitlines()[0].endswith(".")


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_describes_each_parameter_and_what_it_returns(name):
    signature = inspect.signature(FUNCTIONS[name])
    assert described(FUNCTIONS[name], "Parameters") == [key for key in signature.parameters if key != "self"]
    assert bool(described(FUNCTIONS[name], "Returns")) == (signature.return_annotation is not None)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_stated_default_is_the_real_one(name):
    parameters = inspect.signature(FUNCTIONS[name]).parameters
    for key, kind, _ in NumpyDocString(inspect.getdoc(FUNCTIONS[name]))["Parameters"]:
        default = parameters[key.strip("*")].default
        if default is None:
            assert kind.endswith(", optional"), key
        elif default is not inspect.Parameter.empty:
            assert kind.endswith(f", default {default!r}".replace("'", '"')), key


@pytest.mark.parametrize("name", [name for name, kind in CLASSES.items() if dataclasses.is_dataclass(kind)])
def test_a_class_describes_each_field(name):
    fields = {field.name for field in dataclasses.fields(CLASSES[name]) if not field.name.startswith("_")}
    lineage = [kind for kind in CLASSES[name].__mro__ if kind in CLASSES.values()]
    listed = {field for kind in lineage for field in described(kind, "Attributes")}
    assert listed == fields - SITE["INTERNAL"].get(name, set())


@pytest.mark.parametrize("name", PUBLIC)
def test_the_example_runs_as_a_user_would_paste_it(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples = "\n".join(NumpyDocString(inspect.cleandoc(PUBLIC[name].__doc__))["Examples"])
    test = doctest.DocTestParser().get_doctest(examples, {}, name, None, 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert outcome.attempted
    assert not outcome.failed


def test_the_package_works_without_docstrings():
    script = "import gpucert.api.signatures as s, gpucert.api.keywords as k\n"
    script += "@s.with_settings(k.Keywords)\ndef run(**settings): return settings\nprint(run(seed=1))"
    printed = subprocess.run(
        [sys.executable, "-OO", "-c", script], capture_output=True, text=True, check=True
    )
    assert printed.stdout == "{'seed': 1}\n"
