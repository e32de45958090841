"""A Sphinx extension that writes the command reference and the API reference from the code.

Each replaces a comment in its page, which so stays plain Markdown in the repository.
"""

import inspect
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from types import FunctionType
from typing import Any

import typer

import gpucert
from gpucert.api.settings import Settings
from gpucert.api.signatures import parameter_entries
from gpucert.cli.app import app as program

SECTIONS = {
    "Functions": [
        *("certify", "groups", "communities", "attack", "evaluate"),
        *("verify", "load", "read_graph", "certified_radius", "is_certified"),
    ],
    "What they return": [
        *("Certificate", "Result", "CertifiedGroups", "CertifiedCommunities"),
        *("AttackReport", "Evaluation", "Verification", "Graph"),
    ],
    "Parts of results": [],  # every public name that no other section lists
    "Errors and warnings": ["GpucertError", "InputError", "RequirementError", "GpucertWarning"],
}

# What the package itself needs of a public class. The manual leaves it out, so it may change.
INTERNAL = {
    "Accuracy": {"of"},
    "Graph": {
        *("build", "of_ordered", "find", "number", "numbers"),
        *("declares_nodes", "digests", "file_order", "objects"),
    },
    "Point": {"varied"},
}


def commands() -> Iterator[str]:
    """A section for each command. A group of options that an earlier command also has becomes a link."""
    first_use: dict[tuple[str, ...], str] = {}
    for name, command in typer.main.get_command(program).commands.items():
        arguments = [each for each in command.params if each.param_type_name == "argument"]
        usage = [each.metavar if each.required else f"[{each.metavar.strip('[]')}]" for each in arguments]
        yield f"## gpucert {name}"
        yield _marked_up(inspect.cleandoc(command.help))
        yield f"```text\n{' '.join(['gpucert', name, *usage, '[OPTIONS]'])}\n```"
        panels = defaultdict(list)
        for parameter in command.params:
            if not parameter.hidden:
                panels[parameter.rich_help_panel].append(_entry(parameter))
        yield from panels.pop(None, [])
        shared = []
        for panel, entries in panels.items():
            label = f"{name}-{'-'.join(re.findall(r'[a-z]+', panel.lower()))}"
            if (first := first_use.setdefault(tuple(entries), label)) == label:
                yield from (f"({label})=\n### {panel}", *entries)
            else:
                shared.append(f"- [{panel}](#{first})")
        if shared:
            yield from ("**It also takes these options:**", "\n".join(shared))


def _entry(parameter: Any) -> str:
    if parameter.param_type_name == "argument":
        term = f"`{parameter.metavar}`"
    else:
        value = "" if parameter.is_flag else f" {parameter.metavar or parameter.name.upper()}"
        term = ", ".join(f"`{flag}{value}`" for flag in [*parameter.opts, *parameter.secondary_opts])
    has_default = isinstance(parameter.default, str | int | float) and parameter.default is not False
    default = f" The default is `{parameter.default}`." if has_default else ""
    return f"{term}\n: {_marked_up(parameter.help or '')}{default}"


def _marked_up(help_text: str) -> str:
    """Flags become code, or their two hyphens would be set as a dash."""
    return re.sub(
        r"`[^`]*`|(--[a-z][a-z-]*)", lambda found: f"`{found[1]}`" if found[1] else found[0], help_text
    )


def api() -> Iterator[str]:
    """Everything in `gpucert.__all__`: for each section a table of summaries, and then the docstrings."""
    listed = {name for names in SECTIONS.values() for name in names} | {"__version__"}
    parts = [name for name in gpucert.__all__ if name not in listed]
    for heading, names in SECTIONS.items():
        public = {name: getattr(gpucert, name) for name in names or parts}
        rows = [
            f"| {{py:obj}}`~gpucert.{name}` | {value.__doc__.splitlines()[0]} |"
            for name, value in public.items()
        ]
        yield f"## {heading}"
        yield "\n".join(["| Name | Summary |", "| --- | --- |", *rows])
        yield from (f"```{{eval-rst}}\n{_directive(*item)}\n```" for item in public.items())


def _directive(name: str, value: Any) -> str:
    if not inspect.isclass(value):
        return f".. autofunction:: gpucert.{name}"
    if issubclass(value, Exception):
        return f".. autoexception:: gpucert.{name}\n   :show-inheritance:"
    members = ", ".join(methods_and_properties(value))
    options = f"\n   :members: {members}\n   :inherited-members:" if members else ""
    return f".. autoclass:: gpucert.{name}{options}"


def methods_and_properties(kind: type) -> list[str]:
    """The public ones, inherited or not. The class's docstring describes its fields."""
    return [
        name
        for name, member in inspect.getmembers_static(kind)
        if isinstance(member, FunctionType | classmethod | property | cached_property)
        and not name.startswith("_")
        and name not in INTERNAL.get(kind.__name__, ())
    ]


def _describe_settings_once(
    app: Any, what: str, name: str, value: Any, options: Any, lines: list[str]
) -> None:
    """`help` describes every setting in full. On one page, the other functions refer to `certify`."""
    if what != "function" or value is gpucert.certify:
        return
    general = parameter_entries(Settings)
    shared = [key for key, entry in parameter_entries(value).items() if entry == general.get(key)]
    if shared:
        names = ", ".join(f"`{key}`" for key in shared)
        text = "\n".join(lines)
        for key in shared:
            text = text.replace(f"{general[key]}\n", "")
        summary = f"**settings\n    These are as in :func:`~gpucert.certify`: {names}."
        lines[:] = text.replace("\n\nReturns\n", f"\n{summary}\n\nReturns\n").split("\n")


def _hide_constructors(app: Any, what: str, name: str, value: Any, *_: Any) -> tuple[str, None] | None:
    """Users are given results, and never make them."""
    return ("", None) if inspect.isclass(value) and inspect.isfunction(value.__init__) else None


def _fill_in(app: Any, page: str, source: list[str]) -> None:
    for write in commands, api:
        if (comment := f"<!-- generated: {write.__name__} -->") in source[0]:
            source[0] = source[0].replace(comment, "\n\n".join(write()))


def setup(app: Any) -> dict[str, bool]:
    app.setup_extension("sphinx.ext.autodoc")
    app.connect("source-read", _fill_in)
    app.connect("autodoc-process-docstring", _describe_settings_once, priority=100)  # before napoleon
    app.connect("autodoc-process-signature", _hide_constructors)
    return {"parallel_read_safe": True}
