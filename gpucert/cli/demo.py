"""`gpucert demo`."""

import sys
from pathlib import Path
from shutil import which

from gpucert.cli.console import stdout

_STORY = (
    "Zachary's karate club split in two, around its instructor (node 0) and its president (node 33). "
    "Suppose that six members may fake or hide friendships among themselves. Who provably stays with whom?\n"
)
_ATTACKERS = [2, 8, 9, 13, 19, 30]
_VICTIMS = [(0, 1), (32, 33), (5, 6, 16), (0, 33), (0, 1, 3, 33)]
_SUSPECTS_STORY = (
    "\nNow suppose that member 32 is under suspicion, and may rewire any friendship of its own. "
    "Does it provably belong with the president?\n"
)


def demo() -> None:
    """Certify Zachary's karate club, offline."""
    import networkx as nx

    from gpucert.api.certify import certify
    from gpucert.report.terminal import print_certificate

    console, edges = stdout(), list(nx.karate_club_graph().edges)
    console.print(_STORY)
    print_certificate(console, certify(edges, _VICTIMS, attackers=_ATTACKERS, backend="cpu", seed=1))
    console.print(_SUSPECTS_STORY)
    print_certificate(console, certify(edges, [(32, 33)], attackers=[32], method="margin", backend="cpu"))
    beside_python = Path(sys.executable).with_name("gpucert")
    command = beside_python if beside_python.exists() and not which("gpucert") else "gpucert"
    console.print("\nNext, try your own edge list:\n")
    console.print(f"  {command} certify edges.csv --set alice,bob --attackers bots.txt", soft_wrap=True)
