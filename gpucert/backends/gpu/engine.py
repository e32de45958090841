"""Counts a range of samples in batches that fit the device."""

import logging
import re
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from typing import Any, Protocol, assert_never

import cupy
import numpy as np

from gpucert.backends.gpu.memory import DeviceArray, drop_locals, free_bytes, is_out_of_memory
from gpucert.backends.gpu.sampler import Batch, Sampler
from gpucert.backends.gpu.subgraphs import SubgraphSampler
from gpucert.core.advice import advice
from gpucert.core.arrays import Floats, Int32, Int64
from gpucert.core.draws import Noisy, Subgraphs
from gpucert.core.job import Job
from gpucert.errors import GpucertError

log = logging.getLogger(__name__)

_MEMORY_SHARE = 0.8
_TIMED_OUT = re.compile("launch_?timeout", re.IGNORECASE)  # as the runtime and the driver name it


class Clusterer(Protocol):
    """A detector on the device. It is given the fixed graph and noisy states, and never the job."""

    largest_batch: int
    is_parallel: bool  # whether a batch takes no longer than one of its samples

    def memory(self, noisy_edges: int) -> tuple[int, int]:
        """Roughly the bytes that a batch needs: once, and for each sample with this many noisy edges."""

    def count(self, batch: Batch) -> DeviceArray:
        """In how many of the batch's states each victim set is together."""

    def labels(self, batch: Batch) -> Int32:
        """Each node's label in the batch's only state."""

    def release(self) -> None:
        """Free whatever is kept from one batch to the next."""


def _sampler_for(job: Job) -> Sampler | SubgraphSampler:
    match job.draw:
        case Noisy():
            return Sampler(job)
        case Subgraphs():
            return SubgraphSampler(job, job.draw)
    assert_never(job.draw)


class GpuEngine:
    def __init__(
        self,
        job: Job,
        clusterer: Callable[..., Clusterer],
        allocating: Callable[[], AbstractContextManager[Any]] = nullcontext,
    ) -> None:
        """`allocating` gives the context in which the engine's arrays are made."""
        self._victim_count, self._weights_in = len(job.victims), job.weights_in
        self._batch_size, self._allocating = 0, allocating
        with on_device(), allocating():
            self._sampler = _sampler_for(job)
            self._clusterer = clusterer(job.fixed, job.detector, job.victims)

    def count(self, samples: range) -> Int64:
        with self._working():
            self._measure()
            counts = cupy.zeros(self._victim_count, np.int64)
            while samples:
                batch = samples[: self._batch_size]
                if self._add(batch, counts):
                    samples = samples[len(batch) :]
                else:  # the same samples come again, with the same noise (soundness rule 8)
                    self._clusterer.release()
                    self._batch_size = max(len(batch) // 2, 1)
                    log.info(f"The GPU ran out of memory. Going on with batches of {self._batch_size:,}.")
            return cupy.asnumpy(counts)

    def _add(self, samples: range, counts: DeviceArray) -> bool:
        """Add all of a batch to `counts`, or none of it if a smaller one should be tried."""
        try:
            found = self._clusterer.count(self._sampler.draw(samples))
        except Exception as error:
            if is_out_of_memory(error) and self._batch_size > 1:
                return False  # the traceback keeps the batch's arrays alive until this handler is left
            raise
        counts += found
        return True

    def _measure(self) -> None:
        """Size the batch on first use, by when the engine of an earlier job has freed its memory."""
        if not self._batch_size:
            once, each = self._clusterer.memory(self._sampler.typical_edges)
            fitting = int(free_bytes() * _MEMORY_SHARE - once) // (each + self._sampler.bytes_per_sample)
            self._batch_size = max(min(fitting, self._clusterer.largest_batch), 1)

    def communities(self, sample: int) -> Int32:
        with self._working():
            return self._clusterer.labels(self._sampler.draw(range(sample, sample + 1)))

    def cluster(self, noisy: Int64, weights: Floats | None = None) -> Int32:
        weights = self._weights_in(noisy) if weights is None else weights
        with self._working():
            return self._clusterer.labels(Batch.of(noisy, weights))

    def preferred_batch(self) -> int:
        with on_device():
            self._measure()
        return self._batch_size if self._clusterer.is_parallel else 1

    @contextmanager
    def _working(self) -> Iterator[None]:
        """An interruption frees nothing here: that would wait for the launch, with the checkpoint unsaved."""
        try:
            with on_device(), self._allocating():
                yield
        except Exception as error:
            drop_locals(error)
            with suppress(Exception):  # the device may have failed
                self._clusterer.release()
            raise


@contextmanager
def on_device() -> Iterator[None]:
    """Work on the default stream, as cuDF and Numba do, and put the libraries' errors in our words."""
    try:
        with cupy.cuda.Stream.null:
            yield
    except GpucertError:
        raise
    except Exception as error:
        if is_out_of_memory(error):
            raise GpucertError(
                f"not even one noisy graph fits in the GPU's free memory ({error}). "
                f"Free the device, narrow the threat, or use {advice(backend='cpu')}."
            ) from error
        if _TIMED_OUT.search(str(error)):
            raise GpucertError(
                "the launch timed out: the GPU's watchdog cut it off, as it does on a GPU with a display.\n"
                "All CUDA work in this process now fails, so restart the process, or the notebook's kernel. "
                f"Then use {advice(backend='cugraph')} or {advice(backend='cpu')}, "
                "or a GPU without a display."
            ) from error
        raise GpucertError(
            f"the GPU failed with {type(error).__name__}: {error}\n"
            f"Run `gpucert doctor` to test it, or use {advice(backend='cpu')}."
        ) from error
