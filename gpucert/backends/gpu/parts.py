"""The parts of an exact method, selected on the device."""

import cupy
import numpy as np

from gpucert.backends.gpu.memory import upload
from gpucert.backends.gpu.sampler import Batch
from gpucert.core.job import Job, Parts


class PartSampler:
    """Draws a job's parts. It alone reads the clean state (soundness rule 1)."""

    def __init__(self, job: Job, parts: Parts) -> None:
        self._clean, self._weights, self._of_edge = upload((job.clean, job.weights, parts.of_edge))
        self.typical_edges = parts.largest
        # An edge's place, its pair twice over while the parts are joined, and its weight.
        self.bytes_per_sample = 32 * self.typical_edges + 1

    def draw(self, samples: range) -> Batch:
        chosen = [cupy.flatnonzero(self._of_edge == np.int16(part)) for part in samples]
        starts = np.cumsum([0, *map(len, chosen)], dtype=np.int64)
        places = cupy.concatenate(chosen)
        return Batch(self._clean[places], starts, None if self._weights is None else self._weights[places])
