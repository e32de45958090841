"""The workspaces of the samples that are on the device at once."""

import math
from typing import NamedTuple

import cupy

from gpucert.backends.gpu.memory import DeviceArray, free_bytes, upload
from gpucert.detectors.louvain.model import Model
from gpucert.detectors.louvain.workspace import initial_parts, layout

LEAST_ENTRIES = 2**15  # a smaller first guess would save little, and be outgrown more often
_MOST_SHARE = 0.9  # of free memory; a batch is first sized to less


class Workspaces(NamedTuple):
    """One slab a row, each with room for that many noisy edges, and `entries` in each graph of communities.

    A kernel notices when it runs out of entries. It checks no other bound, so the host must ask `hold`
    before every launch.
    """

    slabs: DeviceArray
    offsets: DeviceArray
    noisy_edges: int
    entries: int

    @classmethod
    def of(cls, model: Model, samples: int, noisy_edges: int, entries: int, besides: int) -> "Workspaces":
        """Raises MemoryError unless they fit, with `besides` bytes to spare for each sample."""
        room = _with_margin(noisy_edges)
        offsets = layout(model, room, entries)
        each = int(offsets[-1]) * model.volumes.itemsize + besides
        # Memory that is shared with the host, or managed, is never refused: the process dies, or crawls.
        if samples > 1 and samples * each > _MOST_SHARE * free_bytes():
            raise MemoryError(f"{samples:,} workspaces do not fit")
        slabs = cupy.zeros((samples, int(offsets[-1])), model.volumes.dtype)
        for begin, values in initial_parts(model, offsets):
            slabs[:, int(begin) : int(begin) + len(values)] = upload(values)
        return cls(slabs, upload(offsets), room, entries)

    def hold(self, samples: int, noisy_edges: int) -> bool:
        return samples <= len(self.slabs) and noisy_edges <= self.noisy_edges


def _with_margin(noisy_edges: int) -> int:
    """The count's variance is below its mean, so with this margin workspaces are seldom made anew."""
    return noisy_edges + 6 * math.isqrt(noisy_edges)


def likely_entries(model: Model, noisy_edges: int) -> int:
    """A first guess: a warm start's communities change little, and a contraction halves a graph."""
    if model.is_warm:
        return max(2 * (len(model.start.graph.targets) + 2 * noisy_edges), LEAST_ENTRIES)
    return max(len(model.graph.targets) // 2 + noisy_edges, LEAST_ENTRIES)


def slab_bytes(model: Model, noisy_edges: int, entries: int) -> int:
    return model.volumes.itemsize * int(layout(model, _with_margin(noisy_edges), entries)[-1])
