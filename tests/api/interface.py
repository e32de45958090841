"""Lists what a program can rely on in the gpucert that Python imports: names, parameters and flags.

At each release, save what `python tests/api/interface.py` prints under tests/fixtures/interfaces/.
"""

import dataclasses
import inspect
import json
import typing

import typer

import gpucert
from gpucert.cli.app import app


def parameters(function):
    """Each parameter's position, or None if it is only a keyword, and its default."""
    return {
        name: {"position": None if each.kind == each.KEYWORD_ONLY else position}
        | ({} if each.default is each.empty else {"default": each.default})
        for position, (name, each) in enumerate(inspect.signature(function).parameters.items())
        if each.kind != each.VAR_KEYWORD
    }


def classes_in(hint):
    if inspect.isclass(hint) and hint.__module__.startswith("gpucert"):
        yield hint
    for argument in typing.get_args(hint):
        yield from classes_in(argument)


def reachable_classes(public):
    """The public classes, those that functions return, and those in their fields, by name."""
    waiting = [value for value in public if inspect.isclass(value)]
    for function in filter(inspect.isfunction, public):
        waiting += classes_in(typing.get_type_hints(function)["return"])
    found = {}
    while waiting:
        if (kind := waiting.pop()).__name__ not in found:
            found[kind.__name__] = kind
            hints = typing.get_type_hints(kind)
            waiting += [held for key in hints if key[0] != "_" for held in classes_in(hints[key])]
    return dict(sorted(found.items()))


def attributes(kind):
    if typing.is_typeddict(kind):
        return list(kind.__annotations__)
    fields = [field.name for field in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    own = [name for base in kind.__mro__ if base.__module__.startswith("gpucert") for name in vars(base)]
    return sorted({name for name in fields + own if name[0] != "_"})


def value_type(annotation):
    """The class in ``Annotated[list[Path] | None, ...]``."""
    return value_type(inner[0]) if (inner := typing.get_args(annotation)) else annotation.__name__


def flags(command):
    """Each spelling of a flag, or each argument's position, with what it takes."""
    declared = inspect.signature(command.callback).parameters
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    return {
        spelling: {
            "takes": value_type(declared[each.name].annotation),
            "repeats": each.multiple,
            "required": each.required,
            "default": each.default,
        }
        for each in command.params
        for spelling in (
            [str(arguments.index(each))] if each in arguments else each.opts + each.secondary_opts
        )
    }


def interface():
    """One flat entry for each thing, so that a difference names it."""
    public = {name: getattr(gpucert, name) for name in gpucert.__all__}
    functions = {name: value for name, value in public.items() if inspect.isfunction(value)}
    entries = {name: {} for name in public}
    for name, kind in reachable_classes(public.values()).items():
        entries |= {
            f"{name} is a {base.__name__}": {}
            for base in kind.__mro__
            if base.__name__.endswith(("Error", "Warning"))
        }
        for attribute in attributes(kind):
            entries[f"{name}.{attribute}"] = {}
            if callable(method := getattr(kind, attribute, None)) and not typing.is_typeddict(kind):
                functions[f"{name}.{attribute}"] = method
    for name, function in functions.items():
        entries |= {f"{name}({key})": value for key, value in parameters(function).items()}
    program = typer.main.get_command(app)
    for name, command in {"": program, **program.commands}.items():
        entries[f"$ {name}"] = {}
        entries |= {f"$ {name} {spelling}": value for spelling, value in flags(command).items()}
    return json.loads(json.dumps(entries))


if __name__ == "__main__":
    print("{\n" + ",\n".join(f" {json.dumps(k)}: {json.dumps(v)}" for k, v in interface().items()) + "\n}")
