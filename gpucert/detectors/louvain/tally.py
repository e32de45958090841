"""Reads a finished sample out of its workspace."""

from typing import TypeAlias

from numpy import uint32

from gpucert.core.arrays import Int32, Int64
from gpucert.detectors.louvain.lanes import share
from gpucert.detectors.louvain.workspace import Workspace
from gpucert.jit import long_step

Victims: TypeAlias = tuple[Int64, Int32]  # where each set starts, and all their nodes


@long_step
def tally(space: Workspace, victims: Victims, out: Int32) -> None:
    """Add 1 to `out` for each victim set that is together. Given no sets, write every node's label."""
    starts, nodes = victims
    community, final = space.fine.community, space.final
    if len(nodes) == 0:
        for node in share(0, len(out)):
            out[node] = final[community[node]]
    for victim in share(0, len(starts) - 1):
        label = final[uint32(community[uint32(nodes[starts[victim]])])]
        together = True
        for member in range(starts[victim] + 1, starts[victim + 1]):
            together &= final[uint32(community[uint32(nodes[member])])] == label
        out[victim] += together
