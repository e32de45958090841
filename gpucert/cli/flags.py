"""Expands a command's settings dataclasses into flags, so that each setting is declared once."""

import dataclasses
import functools
import inspect
from collections.abc import Callable, Collection
from typing import Annotated, Any

import typer

Command = Callable[..., None]

GraphArgument = Annotated[
    str,
    typer.Argument(metavar="GRAPH", help="A graph file in any supported format, or - for standard input."),
]
JsonFlag = Annotated[bool, typer.Option("--json", help="Print JSON instead of a table.")]


def with_flags(*, without: Collection[str] = ()) -> Callable[[Command], Command]:
    """Give a command one flag per field of each of its dataclass parameters.

    The fields named in `without` get no flag.
    """

    def decorate(command: Command) -> Command:
        own = inspect.signature(command).parameters.values()
        groups = {p.name: p.annotation for p in own if dataclasses.is_dataclass(p.annotation)}
        fields = {
            name: [field for field in dataclasses.fields(group) if field.name not in without]
            for name, group in groups.items()
        }

        @functools.wraps(command)
        def run(**arguments: Any) -> None:
            for name, members in fields.items():
                values = {field.name: arguments.pop(field.name) for field in members}
                arguments[name] = groups[name](**values)  # type: ignore[operator]
            command(**arguments)

        parameters = [p.replace(kind=p.KEYWORD_ONLY) for p in own if p.name not in groups]
        parameters += [_parameter(field) for members in fields.values() for field in members]
        run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        run.__annotations__ = {p.name: p.annotation for p in parameters}
        return run

    return decorate


def _parameter(field: dataclasses.Field[Any]) -> inspect.Parameter:
    flag = field.metadata["flag"]
    name = field.name.replace("_", "-")
    kind = flag.kind or field.type
    spelling = f"--{name}/--no-{name}" if kind == bool | None else f"--{name}"
    option = typer.Option(spelling, help=flag.help, metavar=flag.metavar, rich_help_panel=flag.panel)
    return inspect.Parameter(
        field.name,
        inspect.Parameter.KEYWORD_ONLY,
        default=field.default,
        annotation=Annotated[kind, option],
    )
