"""The subgraphs of an exact method, selected on the device."""

import cupy
import numpy as np

from gpucert.backends.gpu.memory import upload
from gpucert.backends.gpu.sampler import Batch
from gpucert.core.draws import Subgraphs
from gpucert.core.job import Job


class SubgraphSampler:
    """Draws a job's subgraphs. It alone reads the clean state (soundness rule 1)."""

    def __init__(self, job: Job, draw: Subgraphs) -> None:
        kept = np.array([draw.kept(sample) for sample in range(draw.count + 1)])
        classes = draw.of_edge % kept.shape[1]  # none is negative
        self._clean, self._weights, self._of_edge, self._kept = upload(
            (job.clean, job.weights, classes, kept)
        )
        self.typical_edges = draw.most_kept(len(job.clean))
        # An edge's place, its pair twice over while the samples are joined, and its weight.
        self.bytes_per_sample = 32 * self.typical_edges + 1

    def draw(self, samples: range) -> Batch:
        chosen = [cupy.flatnonzero(self._kept[sample][self._of_edge]) for sample in samples]
        starts = np.cumsum([0, *map(len, chosen)], dtype=np.int64)
        places = cupy.concatenate(chosen)
        return Batch(self._clean[places], starts, None if self._weights is None else self._weights[places])
