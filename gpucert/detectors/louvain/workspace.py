"""One sample's private memory: a single int32 slab, cut into named arrays."""

from typing import NamedTuple

import numpy as np

from gpucert.core.arrays import Int32, Int64
from gpucert.detectors.louvain.model import Csr, Model
from gpucert.errors import InputError
from gpucert.jit import step

FINE_COMMUNITY, FINE_TOTALS, FINAL = 9, 10, 21  # positions in a layout


class Overlay(NamedTuple):
    """A sample's attackable edges as adjacency lists. `degrees` is zero while none are attached."""

    degrees: Int32
    begins: Int32
    targets: Int32
    nodes: Int32


class Partition(NamedTuple):
    """Each node's community, and each community's total volume."""

    community: Int32
    totals: Int32


class Level(NamedTuple):
    """A graph of communities."""

    graph: Csr
    volumes: Int32


class Scratch(NamedTuple):
    """Arrays that each step borrows. `queue`, `links` and `logged` are zero between samples."""

    queue: Int32
    links: Int32
    touched: Int32
    logged: Int32
    log: Int32


class Workspace(NamedTuple):
    """Node v ends up with the label ``final[fine.community[v]]``."""

    overlay: Overlay
    scratch: Scratch
    fine: Partition
    coarse: Partition
    level: Level
    next_level: Level
    final: Int32
    changes: Int32


def layout(model: Model, noisy_edges: int) -> Int64:
    """Where each array of `carve` lies in a slab with room for this many attackable edges.

    The last entry is the slab's length. Sizes never change a label: they only have to suffice.
    """
    volume = model.objective.volume + 2 * noisy_edges
    if volume >= 2**31 or volume**2 * max(model.objective[1:]) >= 2**63:
        raise InputError(
            f"a noisy graph with {volume // 2:,} edges is too large for exact 64-bit modularity gains "
            "at this resolution. Use a resolution with fewer digits, or less noise."
        )
    nodes, entries = len(model.volumes), len(model.graph.targets) + 2 * noisy_edges
    warm = model.is_warm
    labels = len(model.start.totals) if warm else nodes
    coarse = len(model.start.graph.starts) - 1 + model.start.spare if warm else nodes
    coarse_entries = min(entries, coarse * coarse)
    widest = max(nodes, coarse)  # with its spare communities, a warm upper level can be the larger one
    level = [coarse + 1, coarse_entries, coarse_entries, coarse]
    sizes = [
        *[widest, widest, 2 * noisy_edges, min(nodes, 2 * noisy_edges) + 1],
        *[widest, coarse + 1, coarse + 1, nodes * warm, nodes * warm],
        *[nodes, labels],
        *[coarse, coarse],
        *level,
        *level,
        labels,
        (entries + len(model.graph.targets)) * warm,
    ]
    return np.cumsum([0, *sizes], dtype=np.int64)


def initial_parts(model: Model, offsets: Int64) -> list[tuple[int, Int32]]:
    """What a new slab holds besides zeros, and at which offsets: the warm start, if there is one."""
    unmerged = np.arange(len(model.start.totals), dtype=np.int32)
    return [
        (offsets[FINE_COMMUNITY], model.start.community),
        (offsets[FINE_TOTALS], model.start.totals),
        (offsets[FINAL], unmerged),
    ]


@step
def _level(slab: Int32, at: Int64) -> Level:
    return Level(Csr(slab[at[0] : at[1]], slab[at[1] : at[2]], slab[at[2] : at[3]]), slab[at[3] : at[4]])


@step
def carve(slab: Int32, at: Int64) -> Workspace:
    """Name the parts of a slab, at the offsets that `layout` gave."""
    return Workspace(
        Overlay(slab[at[0] : at[1]], slab[at[1] : at[2]], slab[at[2] : at[3]], slab[at[3] : at[4]]),
        Scratch(
            slab[at[4] : at[5]],
            slab[at[5] : at[6]],
            slab[at[6] : at[7]],
            slab[at[7] : at[8]],
            slab[at[8] : at[9]],
        ),
        Partition(slab[at[9] : at[10]], slab[at[10] : at[11]]),
        Partition(slab[at[11] : at[12]], slab[at[12] : at[13]]),
        _level(slab, at[13:]),
        _level(slab, at[17:]),
        slab[at[21] : at[22]],
        slab[at[22] : at[23]],
    )
