"""Where the command line departs from Typer's defaults."""

from typing import Any

from typer.core import TyperCommand, TyperGroup

from gpucert.cli.console import tell


class _PlainSwitches:
    def get_params(self, ctx: Any) -> Any:
        parameters = super().get_params(ctx)  # type: ignore[misc]
        for parameter in parameters:
            if getattr(parameter, "is_flag", False):
                parameter.metavar = ""  # Typer would show <bool>, as if the flag took a value
        return parameters


class Commands(_PlainSwitches, TyperGroup):
    """The program itself."""


class Subcommand(_PlainSwitches, TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """The last of a repeated flag wins, so that a script can override its defaults; but say so."""
        single = [each for each in self.params if each.param_type_name == "option" and not each.multiple]
        for option in single:
            option.multiple = True
        try:
            parser = self.make_parser(ctx)
        finally:
            for option in single:
                option.multiple = False
        given = parser.parse_args(list(args))[0]
        for option in single:
            if len(set(values := given.get(option.name or "") or [])) > 1:
                if option.secondary_opts:
                    last = (option.opts if values[-1] else option.secondary_opts)[0]
                else:
                    last = f"{option.opts[0]} {values[-1]}"
                tell(
                    "warning", f"{option.opts[0]} takes one value, so only the last counts: {last}.", "yellow"
                )
        return super().parse_args(ctx, args)
