"""Noisy graphs as cuDF edge lists."""

from collections.abc import Iterator

import cudf
import cupy

from gpucert.backends.gpu.memory import DeviceArray, upload
from gpucert.backends.gpu.sampler import Batch
from gpucert.core.arrays import Int32
from gpucert.core.threat import FixedGraph


class EdgeLists:
    """Lists the fixed edges, then the noisy ones by pair index, each in both directions.

    So a list does not show which of its edges were kept and which were added (soundness rule 1).
    """

    def __init__(self, fixed: FixedGraph, number: Int32) -> None:
        self._pairs = upload(fixed.pairs.renumbered(number))
        self._fixed_part = _both_ways(*upload(tuple(number[fixed.edges].T)))

    def of(self, batch: Batch) -> Iterator[cudf.DataFrame | None]:
        """One list for each state, or None where the graph has no edge at all."""
        pairs = self._pairs
        rows = cupy.searchsorted(pairs.starts, batch.pairs, side="right") - 1
        heads, partners = pairs.heads[rows], pairs.partners[batch.pairs + pairs.shifts[rows]]
        for state in batch.slices():
            parts = self._fixed_part + _both_ways(heads[state], partners[state])
            yield cudf.concat(parts, ignore_index=True) if parts else None


def _both_ways(one: DeviceArray, other: DeviceArray) -> list[cudf.DataFrame]:
    directions = [(one, other), (other, one)] if len(one) else []
    return [cudf.DataFrame({"source": source, "target": target}) for source, target in directions]
