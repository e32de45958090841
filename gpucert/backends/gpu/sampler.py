"""The sampler on the device: the CPU's samples bit for bit, at a cost of edges plus additions.

CuPy's own generators would not do. They cut a seed to 32 bits, and their output depends on the GPU.
"""

import math
from importlib import resources
from itertools import pairwise
from typing import NamedTuple

import cupy
import numpy as np

from gpucert.backends.gpu.memory import DeviceArray, upload
from gpucert.core.arrays import Floats, Int64
from gpucert.core.draws import Noisy
from gpucert.core.job import Job
from gpucert.sampling.stream import Stream

KERNEL = cupy.RawKernel(
    resources.files(__package__).joinpath("sampler.cu").read_text("utf-8"), "list_noisy_pairs"
)
_THREADS_PER_BLOCK = 128
_WORDS_PER_SEGMENT = 128


class Batch(NamedTuple):
    """Noisy states of the attackable pairs. State i is the sorted ``pairs[starts[i]:starts[i + 1]]``.

    `weights` holds a float64 for each entry of `pairs`, unscaled, or is None if the graph has none.
    """

    pairs: DeviceArray
    starts: Int64
    weights: DeviceArray | None = None

    @classmethod
    def of(cls, noisy: Int64, weights: Floats | None = None) -> "Batch":
        starts = np.array([0, len(noisy)], np.int64)
        return cls(upload(noisy.astype(np.int64, copy=False)), starts, upload(weights))

    def slices(self) -> list[slice]:
        return [slice(*ends) for ends in pairwise(self.starts.tolist())]


class Sampler:
    """Draws a job's noisy samples. It alone reads the clean state (soundness rule 1)."""

    def __init__(self, job: Job) -> None:
        assert isinstance(job.draw, Noisy)
        stream = Stream.of(job.draw.noise, job.draw.seed, job.fixed.pairs.size)
        # A last entry beyond every pair stands for the edges that the input lacks.
        self._clean = upload(np.append(job.clean, stream.pair_count))
        self._weights = None if job.weights is None else upload(np.append(job.weights, job.added_weight))
        cuts = _cuts(stream, job.clean)
        self._segments = len(cuts) - 1
        self._constants = (
            stream.seed,
            stream.add_below,
            stream.delete_below,
            *map(np.int64, (stream.by_pair, stream.block_size, len(stream.gap_table))),
            upload(stream.gap_table),
            self._clean,
            *upload((cuts, np.searchsorted(job.clean, cuts).astype(np.int64))),
            np.int64(self._segments),
        )
        self.typical_edges = math.ceil(job.expected_noisy_edges)
        words_per_edge = 1 if job.weights is None else 4  # a weight, and what finds it
        self.bytes_per_sample = 8 * (words_per_edge * self.typical_edges + 2 * self._segments)

    def draw(self, samples: range) -> Batch:
        counts = cupy.zeros(len(samples) * self._segments + 1, np.int64)
        self._launch(samples, counts, cupy.empty(0, np.int64), writing=False)
        places = cupy.cumsum(counts)
        starts = cupy.asnumpy(places[:: self._segments])
        pairs = cupy.empty(int(starts[-1]), np.int64)
        self._launch(samples, places, pairs, writing=True)
        return Batch(pairs, starts, self._weights_of(pairs))

    def _weights_of(self, pairs: DeviceArray) -> DeviceArray | None:
        """As `Job.weights_in`."""
        if self._weights is None:
            return None
        places = cupy.searchsorted(self._clean, pairs, side="left")
        return self._weights[cupy.where(self._clean[places] == pairs, places, len(self._clean) - 1)]

    def _launch(self, samples: range, places: DeviceArray, pairs: DeviceArray, *, writing: bool) -> None:
        tasks = len(samples) * self._segments
        arguments = (*self._constants, *map(np.int64, (samples.start, tasks, writing)), places, pairs)
        KERNEL((-(-tasks // _THREADS_PER_BLOCK),), (_THREADS_PER_BLOCK,), arguments)


def _cuts(stream: Stream, clean: Int64) -> Int64:
    """Segments that each need few random words, and that each lie within one block of gaps."""
    longest = _WORDS_PER_SEGMENT if stream.by_pair else stream.block_size or stream.pair_count
    regular = np.arange(stream.pair_count // longest + 1, dtype=np.int64) * longest
    return np.unique(np.concatenate([regular, clean[::_WORDS_PER_SEGMENT], [stream.pair_count]]))
