"""The workspaces of the samples that are on the device at once."""

import math
from typing import NamedTuple

import cupy

from gpucert.backends.gpu.memory import DeviceArray, upload
from gpucert.detectors.louvain.model import Model
from gpucert.detectors.louvain.workspace import initial_parts, layout


class Workspaces(NamedTuple):
    """One slab a row, each with `room` for that many noisy edges.

    A kernel checks no bounds, so the host must ask `hold` before every launch.
    """

    slabs: DeviceArray
    offsets: DeviceArray
    room: int

    @classmethod
    def of(cls, model: Model, samples: int, noisy_edges: int) -> "Workspaces":
        room = room_for(noisy_edges)
        offsets = layout(model, room)
        slabs = cupy.zeros((samples, int(offsets[-1])), model.volumes.dtype)
        for begin, values in initial_parts(model, offsets):
            slabs[:, int(begin) : int(begin) + len(values)] = upload(values)
        return cls(slabs, upload(offsets), room)

    def hold(self, samples: int, noisy_edges: int) -> bool:
        return samples <= len(self.slabs) and noisy_edges <= self.room


def room_for(noisy_edges: int) -> int:
    """The count's variance is below its mean, so with this margin workspaces are seldom made anew."""
    return noisy_edges + 6 * math.isqrt(noisy_edges)


def slab_bytes(model: Model, noisy_edges: int) -> int:
    return model.volumes.itemsize * int(layout(model, room_for(noisy_edges))[-1])
