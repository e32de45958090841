"""One sample's private memory: a single slab of the model's words, cut into named arrays."""

from typing import NamedTuple

import numpy as np

from gpucert.core.arrays import Int32, Int64
from gpucert.detectors.louvain.lanes import pinned
from gpucert.detectors.louvain.model import Csr, Model, Words
from gpucert.detectors.louvain.weights import has_weights
from gpucert.errors import InputError
from gpucert.jit import inlined, step

QUEUE, FINE_COMMUNITY, FINE_TOTALS, FINAL = 6, 11, 12, 23  # positions in a layout


class Overlay(NamedTuple):
    """A sample's attackable edges as adjacency lists. `degrees` is zero while none are attached.

    So is `volumes`, which adds up each list's `weights`. Without weights it is `degrees` itself.
    """

    degrees: Int32
    begins: Int32
    targets: Int32
    nodes: Int32
    weights: Words
    volumes: Words


@inlined
def as_lists(overlay: Overlay) -> Csr:
    """For a loop over one list. A list does not end where the next node's begins."""
    return Csr(overlay.begins, overlay.targets, overlay.weights)


class Partition(NamedTuple):
    """Each node's community, and each community's total volume."""

    community: Int32
    totals: Words


class Level(NamedTuple):
    """A graph of communities."""

    graph: Csr
    volumes: Words


class Scratch(NamedTuple):
    """Arrays that each step borrows. Between samples, `links` and `logged` are zero.

    Unless `inner` is empty, moves keep in it the weight of each node's edges into its own community.
    """

    queue: Words
    links: Words
    touched: Int32
    logged: Int32
    log: Int32
    inner: Words


class Refinement(NamedTuple):
    """Leiden's communities, within which it forms the clusters that it contracts.

    For each cluster, `outward` is the weight of its edges to the rest of its community, and `home` is
    that community, or -1 if the cluster is not well connected to it.
    """

    partition: Partition
    outward: Words
    home: Int32


class Workspace(NamedTuple):
    """Node v ends up with the label ``final[fine.community[v]]``."""

    overlay: Overlay
    scratch: Scratch
    fine: Partition
    coarse: Partition
    level: Level
    next_level: Level
    final: Int32
    changes: Words
    refinement: Refinement


def layout(model: Model, noisy_edges: int, most_entries: int = 2**62) -> Int64:
    """Where each array of `carve` lies in a slab with room for this many attackable edges.

    The last entry is the slab's length. Sizes never change a label: they only have to suffice.

    Graphs of communities, and a warm start's changes, seldom come near their worst case. With
    `most_entries` they get no more room than that, and a sample that needs more says so.
    """
    warm, weighted = model.is_warm, model.is_weighted
    fixed_volume, numerator, denominator, _ = model.objective
    volume = fixed_volume + 2 * noisy_edges
    if not weighted and (volume >= 2**31 or volume**2 * max(numerator, denominator) >= 2**63):
        raise InputError(
            f"a noisy graph with {volume // 2:,} edges is too large for exact 64-bit modularity gains "
            "at this resolution. Use a resolution with fewer digits, or less noise."
        )
    nodes, entries = len(model.volumes), len(model.graph.targets) + 2 * noisy_edges
    ends, refined = min(nodes, 2 * noisy_edges), nodes * model.refines
    labels = len(model.start.totals) if warm else nodes
    coarse = len(model.start.graph.starts) - 1 + min(model.start.spare, ends) if warm else nodes
    coarse_entries = min(min(entries, coarse * coarse) + coarse, most_entries)  # see `write_row`
    widest = max(nodes, coarse)  # with its spare communities, a warm upper level can be the larger one

    def packed(*counts: int) -> list[int]:
        """The words that hold so many int32."""
        return [(count + weighted) >> weighted for count in counts]

    def level(room: int) -> list[int]:
        return [*packed(coarse + 1, room), room, coarse]

    sizes = [
        *[
            *packed(widest, widest, 2 * noisy_edges, (ends + 1) * warm),
            2 * noisy_edges * weighted,
            widest * weighted,
        ],
        *[widest, coarse + 1, *packed(coarse + 1, nodes * warm, nodes * warm)],
        *[*packed(nodes), labels],
        *[*packed(coarse), coarse],
        *level(max(coarse_entries, noisy_edges)),  # `attach` borrows it
        *level(coarse_entries),
        *packed(labels),
        min(entries + len(model.graph.targets), most_entries) * warm * (1 + weighted),
        *[*packed(refined), refined, refined, *packed(refined)],
    ]
    return np.cumsum([0, *sizes], dtype=np.int64)


def initial_parts(model: Model, offsets: Int64) -> list[tuple[int, Words]]:
    """What a new slab holds besides zeros, and at which offsets: the warm start, if there is one."""
    start, word = model.start, model.volumes.dtype

    def as_words(numbers: Int32) -> Words:
        return np.pad(numbers, (0, len(numbers) % 2 * model.is_weighted)).view(word)

    return [
        (offsets[QUEUE], start.queue),
        (offsets[FINE_COMMUNITY], as_words(start.community)),
        (offsets[FINE_TOTALS], start.totals),
        (offsets[FINAL], as_words(np.arange(len(start.totals), dtype=np.int32))),
    ]


@step
def _partition(slab: Words, at: Int64) -> Partition:
    return Partition(slab[at[0] : at[1]].view(np.int32), slab[at[1] : at[2]])


@step
def _level(slab: Words, at: Int64) -> Level:
    graph = Csr(slab[at[0] : at[1]].view(np.int32), slab[at[1] : at[2]].view(np.int32), slab[at[2] : at[3]])
    return Level(graph, slab[at[3] : at[4]])


@step
def carve(slab: Words, at: Int64) -> Workspace:
    """Name the parts of a slab, at the offsets that `layout` gave."""
    space = Workspace(
        Overlay(
            slab[at[0] : at[1]].view(np.int32),
            slab[at[1] : at[2]].view(np.int32),
            slab[at[2] : at[3]].view(np.int32),
            slab[at[3] : at[4]].view(np.int32),
            slab[at[4] : at[5]],
            slab[at[5] : at[6]] if has_weights(slab) else slab[at[0] : at[1]],
        ),
        Scratch(
            slab[at[6] : at[7]],
            slab[at[7] : at[8]],
            slab[at[8] : at[9]].view(np.int32),
            slab[at[9] : at[10]].view(np.int32),
            slab[at[10] : at[11]].view(np.int32),
            slab[:0],
        ),
        _partition(slab, at[11:]),
        _partition(slab, at[13:]),
        _level(slab, at[15:]),
        _level(slab, at[19:]),
        slab[at[23] : at[24]].view(np.int32),
        slab[at[24] : at[25]],
        Refinement(_partition(slab, at[25:]), slab[at[27] : at[28]], slab[at[28] : at[29]].view(np.int32)),
    )
    return pinned(space)
