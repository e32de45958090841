"""Runs the kernels on the CPU."""

import numpy as np

from gpucert.core.arrays import Floats, Int32, Int64
from gpucert.detectors.louvain import leiden, scratch, warm
from gpucert.detectors.louvain.model import Model, Words
from gpucert.detectors.louvain.moves import move_all
from gpucert.detectors.louvain.tally import Victims
from gpucert.detectors.louvain.workspace import FINE_COMMUNITY, QUEUE, Level, carve, initial_parts, layout
from gpucert.jit import kernel, wide

NO_VICTIMS = np.zeros(1, np.int64), np.zeros(0, np.int32)
NO_NOISE, NO_WEIGHTS = np.zeros(0, np.int64), np.zeros(0)


class Runner:
    """Owns one workspace, so each thread needs its own."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._run_sample = (warm if model.is_warm else leiden if model.refines else scratch).run_sample
        self._room = -1

    def tally(self, noisy: Int64, weights: Floats | None, victims: Victims, counts: Int32) -> None:
        """Add 1 to `counts` for each victim set that is together in this sample."""
        weights = NO_WEIGHTS if weights is None else weights
        if len(weights) != len(noisy) * self._model.is_weighted:  # the kernel would read past their end
            raise ValueError("a sample has a weight for each edge if its graph has weights, and else none")
        if len(noisy) > self._room:
            self._room = len(noisy) + len(noisy) // 8
            self._slab, self._offsets = _new_slab(self._model, self._room)
        self._run_sample(self._model, self._slab, self._offsets, noisy, weights, victims, counts)

    def labels(self, noisy: Int64 = NO_NOISE, weights: Floats | None = None) -> Int32:
        labels = np.empty(len(self._model.volumes), np.int32)
        self.tally(noisy, weights, NO_VICTIMS, labels)
        return labels

    def of_fixed_graph(self) -> tuple[Int32, Int32]:
        """Its communities, from 0 up without gaps, and the first level's clusters."""
        labels = self.labels()
        first_level = self._slab[self._offsets[FINE_COMMUNITY] : self._offsets[FINE_COMMUNITY + 1]]
        clusters = first_level.view(np.int32)[: len(labels)].copy()
        return np.cumsum(np.bincount(labels) > 0, dtype=np.int32)[labels] - 1, clusters


def _new_slab(model: Model, noisy_edges: int) -> tuple[Words, Int64]:
    offsets = layout(model, noisy_edges)
    slab = np.zeros(offsets[-1], model.volumes.dtype)  # pages that no sample reaches never become resident
    for begin, values in initial_parts(model, offsets):
        slab[begin : begin + len(values)] = values
    return slab, offsets


def settle(model: Model, labels: Int32) -> tuple[Int32, Words]:
    """Move single nodes once more, as the upper levels leave some misplaced. Also gives the idle queue."""
    slab, offsets = _new_slab(model, 0)
    _settle(model, slab, offsets, labels)
    community, queue = slab[offsets[FINE_COMMUNITY] :].view(np.int32), slab[offsets[QUEUE] :]
    return community[: len(labels)].copy(), queue[: len(labels)].copy()


@kernel
def _settle(model: Model, slab: Words, offsets: Int64, labels: Int32) -> None:
    space = carve(slab, offsets)
    for node in range(len(labels)):
        space.fine.community[node] = labels[node]
        space.fine.totals[labels[node]] += model.volumes[node]
    level = Level(model.graph, model.volumes)
    move_all(level, len(labels), space.overlay, space.fine, model.objective, space.scratch, wide(0))
