"""Clusters all samples of a batch in one launch."""

import logging

import cupy
import numpy as np

from gpucert.backends.cuda.kernels import Work, launch, resident_samples
from gpucert.backends.cuda.workspaces import Workspaces, likely_entries, slab_bytes
from gpucert.backends.gpu.memory import DeviceArray, give_back, upload
from gpucert.backends.gpu.sampler import Batch
from gpucert.core.arrays import Int32
from gpucert.core.detector import Detector
from gpucert.core.sets import NodeSets
from gpucert.core.threat import FixedGraph
from gpucert.detectors.louvain.prepare import prepare
from gpucert.detectors.louvain.runner import NO_VICTIMS, NO_WEIGHTS

log = logging.getLogger(__name__)

_UNLIMITED = 2**62  # entries


class KernelClusterer:
    is_parallel = True

    def __init__(self, fixed: FixedGraph, detector: Detector, victims: NodeSets) -> None:
        self._detector, self._victim_count = detector.name, len(victims)
        self._model, self._number = prepare(fixed, detector)
        self._device_model = upload(self._model)
        self._victims = upload((victims.starts, self._number[victims.nodes]))
        self._no_weights = upload(NO_WEIGHTS)
        self._workspaces: Workspaces | None = None
        self._least_entries = 0  # twice what a sample has outgrown
        self.largest_batch = resident_samples()  # so that a launch lasts as long as one sample

    def memory(self, noisy_edges: int) -> tuple[int, int]:
        return 0, slab_bytes(self._model, noisy_edges, self._entries(noisy_edges)) + 4 * self._victim_count

    def count(self, batch: Batch) -> DeviceArray:
        return self._run(batch, self._victims, self._victim_count).sum(axis=0, dtype=np.int64)

    def labels(self, batch: Batch) -> Int32:
        return cupy.asnumpy(self._run(batch, upload(NO_VICTIMS), len(self._model.volumes)))[0, self._number]

    def release(self) -> None:
        self._workspaces = None
        give_back()

    def _entries(self, noisy_edges: int) -> int:
        return max(likely_entries(self._model, noisy_edges), self._least_entries)

    def _run(self, batch: Batch, victims: tuple[DeviceArray, DeviceArray], width: int) -> DeviceArray:
        """What `run_sample` tallies, as one row of `width` numbers for each state.

        If a sample outgrows its workspace, the same batch runs again in larger ones (soundness rule 8).
        """
        while (out := self._try(batch, victims, width)) is None:
            log.debug(
                f"A sample outgrew its workspace. Redoing its batch with {self._least_entries:,} entries."
            )
        return out

    def _try(self, batch: Batch, victims: tuple[DeviceArray, DeviceArray], width: int) -> DeviceArray | None:
        samples, edges = len(batch.starts) - 1, int(np.diff(batch.starts).max())
        if self._workspaces is None or not self._workspaces.hold(samples, edges):
            self.release()  # the old and the new would not fit side by side
            self._workspaces = Workspaces.of(self._model, samples, edges, self._entries(edges), 4 * width)
        slabs, offsets, _, entries = self._workspaces
        out, finished = cupy.zeros((samples, width), np.int32), cupy.zeros(samples, np.int32)
        weights = self._no_weights if batch.weights is None else batch.weights
        states = batch.pairs, weights, upload(batch.starts)
        launch(self._detector, Work(self._device_model, *states, victims, offsets, slabs, out, finished))
        if cupy.asnumpy(finished).all():
            return out
        if slab_bytes(self._model, edges, entries) == slab_bytes(self._model, edges, _UNLIMITED):
            raise RuntimeError("a sample did not finish in the largest workspace that it can need")
        self._workspaces, self._least_entries = None, 2 * entries  # it has left its slab in disorder
        return None
