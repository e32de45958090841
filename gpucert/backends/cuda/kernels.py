"""Launches one sample in each block of one warp.

Louvain visits its nodes one after another, so the lanes share only the work within a visit. Samples that
shared a warp would branch apart and wait for each other.
"""

import time
import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import cupy
import numba.cuda

from gpucert.backends.cuda import visits  # noqa: F401 (it registers the forms for a warp)
from gpucert.backends.cuda.cache import KernelCache
from gpucert.backends.cuda.strides import WIDTH
from gpucert.backends.gpu.memory import DeviceArray
from gpucert.detectors.louvain import leiden, scratch, warm
from gpucert.detectors.louvain.model import Model

cuda: Any = numba.cuda  # numba-cuda replaces this package, so Numba's own type hints do not describe it

# A warp mostly waits for its last load, so more warps at once gain more than the spilled registers cost.
REGISTERS_PER_THREAD = 80
# Each quarter of a multiprocessor has 16,384 registers, and gives them out to whole warps.
_WARPS_PER_MULTIPROCESSOR = 4 * (16_384 // (WIDTH * REGISTERS_PER_THREAD))
_LEAST_BLOCK_LIMIT = 16  # every device can hold this many blocks on a multiprocessor

_POLL_SECONDS = 0.0005
_NOT_READY = 600  # cudaErrorNotReady


class Work(NamedTuple):
    """One launch. Block i reads its part of `pairs`, and writes to row i of the last three alone."""

    model: Model
    pairs: DeviceArray
    weights: DeviceArray  # of `pairs`, or empty
    starts: DeviceArray
    victims: tuple[DeviceArray, DeviceArray]
    offsets: DeviceArray
    slabs: DeviceArray
    out: DeviceArray
    finished: DeviceArray  # 1 unless the sample outgrew its slab


def _one_sample_per_block(name: str, run_sample: Callable[..., bool]) -> Any:
    def run_block(work: Work) -> None:
        block = cuda.blockIdx.x
        noisy = work.pairs[work.starts[block] : work.starts[block + 1]]
        weights = work.weights[work.starts[block] : work.starts[block + 1]]
        slab, out = work.slabs[block], work.out[block]
        work.finished[block] = run_sample(work.model, slab, work.offsets, noisy, weights, work.victims, out)

    # With nothing to link, link-time optimisation would only compile everything a second time.
    kernel = cuda.jit(run_block, max_registers=REGISTERS_PER_THREAD, lto=False)
    kernel._cache = KernelCache(name, kernel.targetoptions)
    return kernel


KERNELS = {
    name: _one_sample_per_block(name, module.run_sample)
    for name, module in [("louvain", scratch), ("warm-louvain", warm), ("leiden", leiden)]
}


def resident_samples() -> int:
    """How many blocks the device runs at once."""
    attributes = cupy.cuda.Device().attributes
    block_limit = attributes.get("MaxBlocksPerMultiprocessor", _LEAST_BLOCK_LIMIT)
    return attributes["MultiProcessorCount"] * min(_WARPS_PER_MULTIPROCESSOR, block_limit)


def launch(detector: str, work: Work) -> None:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "(?s).*Grid size")  # a run's first and last batches are small
        KERNELS[detector][len(work.out), WIDTH](work)
    # A blocking wait would hold up Ctrl-C, and `Stream.done` stays False for ever after a fault.
    while cupy.cuda.runtime.streamQuery(0) == _NOT_READY:
        time.sleep(_POLL_SECONDS)
    cupy.cuda.runtime.deviceSynchronize()  # raises if the kernel failed
