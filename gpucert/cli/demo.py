"""`gpucert demo`."""

import sys
from pathlib import Path
from shutil import which
from typing import TYPE_CHECKING

from rich.console import Console, RenderableType
from rich.padding import Padding
from rich.text import Text

from gpucert.cli.console import stdout

if TYPE_CHECKING:
    from gpucert.api.results import Certificate

_SUSPECT, _LEADER = "Javert", "Enjolras"
_ATTACKERS = [2, 8, 9, 13, 19, 30]
_VICTIMS = [(0, 1), (5, 6, 16), (0, 33)]


def demo() -> None:
    """Show a group, a suspect and the paper's certificate, on two small graphs that need no download."""
    import networkx as nx

    console, novel = stdout(), list(nx.les_miserables_graph().edges)
    _show_a_group(console, novel)
    _show_a_suspect(console, novel)
    _show_smoothing(console, list(nx.karate_club_graph().edges))
    beside_python = Path(sys.executable).with_name("gpucert")
    command = beside_python if beside_python.exists() and not which("gpucert") else "gpucert"
    console.print("Ask the same of your own edge list:", style="bold")
    for arguments in (
        "groups edges.csv",
        "certify edges.csv --set ann,bob --attackers spies.txt --method margin",
        "certify edges.csv --set ann,bob --attackers bots.txt",
    ):
        console.print(f"   {command} {arguments}", soft_wrap=True)


def _show_a_group(console: Console, novel: list[tuple[str, str]]) -> None:
    from gpucert.api.groups import groups
    from gpucert.report.groups import headline, summary

    found = groups(novel, backend="cpu")
    question = "1. Which characters of Les Miserables hold together, going by who meets whom?"
    _section(console, question, f"{headline(found)}. {summary(found)}")


def _show_a_suspect(console: Console, novel: list[tuple[str, str]]) -> None:
    from gpucert.api.certify import certify
    from gpucert.report.answer import answers

    certificate = certify(novel, [(_SUSPECT, _LEADER)], attackers=[_SUSPECT], method="margin", backend="cpu")
    (answer,) = answers(certificate)
    question = f"2. Can the suspect {_SUSPECT} join the rebels by faking or hiding his own edges?"
    _section(console, question, f"{answer.finding}. {answer.strength}")


def _show_smoothing(console: Console, club: list[tuple[int, int]]) -> None:
    from gpucert.api.certify import certify

    certificate = certify(club, _VICTIMS, attackers=_ATTACKERS, backend="cpu", seed=1)
    question = "3. The paper's certificate: what can six attackers do to Zachary's karate club?"
    cap = f'"At least": all {certificate.samples:,} noisy samples agree. More could raise that radius.'
    _section(console, question, certificate.guarantee, _radii(certificate), cap)


def _radii(certificate: "Certificate") -> RenderableType:
    from gpucert.report.terminal import new_table, node_list, verdict_text
    from gpucert.report.wording import radius_text

    table = new_table("Set", "Verdict", "Radius", numeric=["Radius"])
    for result in certificate.results:
        table.add_row(node_list(result.nodes), verdict_text(result), radius_text(certificate, result))
    return table


def _section(console: Console, question: str, *parts: RenderableType) -> None:
    console.print(Text(question, "bold"))
    for part in parts:
        console.print(Padding(part, (0, 0, 0, 3), expand=False))
    console.print()
