"""The list of commands. Each lives in the module of its name and imports heavy libraries only when run."""

from typing import Annotated

import typer

from gpucert._version import __version__
from gpucert.cli.attack import attack
from gpucert.cli.bench import bench
from gpucert.cli.certify import certify
from gpucert.cli.communities import communities
from gpucert.cli.demo import demo
from gpucert.cli.doctor import doctor
from gpucert.cli.evaluate import evaluate
from gpucert.cli.groups import groups
from gpucert.cli.info import info
from gpucert.cli.parsing import Commands, Subcommand
from gpucert.cli.radius import radius
from gpucert.cli.report import report
from gpucert.cli.verify import verify

app = typer.Typer(cls=Commands, no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"gpucert {__version__}")
        raise typer.Exit


@app.callback()
def gpucert(
    version: Annotated[
        bool, typer.Option("--version", help="Print the version.", callback=_print_version, is_eager=True)
    ] = False,
) -> None:
    """Prove how many edges an attacker must add or remove before a community verdict can change."""


for command in (
    demo,
    groups,
    certify,
    communities,
    attack,
    verify,
    evaluate,
    report,
    radius,
    info,
    bench,
    doctor,
):
    app.command(cls=Subcommand)(command)
