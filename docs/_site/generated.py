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
from gpucert.cli.app import app as program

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
    """Everything in `gpucert.__all__`, by kind."""
    sections = defaultdict(list)
    for name in gpucert.__all__:
        value = getattr(gpucert, name)
        if inspect.isclass(value) and issubclass(value, Exception):
            sections["Errors and warnings"].append(
                f".. autoexception:: gpucert.{name}\n   :show-inheritance:"
            )
        elif inspect.isclass(value):
            members = ", ".join(methods_and_properties(value))
            options = f"\n   :members: {members}\n   :inherited-members:" if members else ""
            section = "Results" if value.__module__.startswith("gpucert.api") else "Parts of results"
            sections["Graphs" if value is gpucert.Graph else section].append(
                f".. autoclass:: gpucert.{name}{options}"
            )
        elif callable(value):
            sections["Functions"].append(f".. autofunction:: gpucert.{name}")
    for heading in "Functions", "Results", "Parts of results", "Graphs", "Errors and warnings":
        yield f"## {heading}"
        yield from (f"```{{eval-rst}}\n{directive}\n```" for directive in sections[heading])


def methods_and_properties(kind: type) -> list[str]:
    """The public ones, inherited or not. The class's docstring describes its fields."""
    return [
        name
        for name, member in inspect.getmembers_static(kind)
        if isinstance(member, FunctionType | classmethod | property | cached_property)
        and not name.startswith("_")
        and name not in INTERNAL.get(kind.__name__, ())
    ]


def _fill_in(app: Any, page: str, source: list[str]) -> None:
    for write in commands, api:
        if (comment := f"<!-- generated: {write.__name__} -->") in source[0]:
            source[0] = source[0].replace(comment, "\n\n".join(write()))


def setup(app: Any) -> dict[str, bool]:
    app.connect("source-read", _fill_in)
    return {"parallel_read_safe": True}
