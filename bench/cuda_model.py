"""A model, not a measurement, of the cuda back end's throughput on an 80 GB GPU.

The Louvain kernels run as plain Python over arrays that count each access and pass it through a small
simulated cache. A sample is one thread, which is taken to wait out every read in turn.
"""

import argparse
import sys
import time
from contextlib import ExitStack
from dataclasses import dataclass, field
from typing import Any
from unittest import mock

import numpy as np
from numba.core.dispatcher import Dispatcher

from bench.common import FILES, hardware, markdown, paper_job, real_graph
from gpucert.backends import cpu
from gpucert.core.job import Job
from gpucert.detectors import louvain
from gpucert.detectors.louvain import scratch, warm
from gpucert.detectors.louvain.prepare import prepare
from gpucert.detectors.louvain.workspace import initial_parts, layout
from gpucert.sampling.cpu import Sampler

# The assumed device, which is about an A100. The back end fills 80% of it, with 16 samples a multiprocessor.
USABLE_BYTES, RESIDENT, BYTES_PER_SECOND = 0.8 * 80e9, 108 * 16, 2e12
SECTOR_BYTES, CACHE_SECTORS = 32, 256  # 8 KB, a sample's share of the first-level cache
CACHED_SECONDS, MISS_SECONDS = 30e-9, 400e-9


@dataclass
class Traffic:
    """Accesses through a direct-mapped cache. Writes go through it to memory, and are not waited for."""

    reads: int = 0
    misses: int = 0
    writes: int = 0
    next_address: int = 0
    cache: list[int] = field(default_factory=lambda: [-1] * CACHE_SECTORS)

    def watched(self, value: Any) -> Any:
        if isinstance(value, tuple):
            return getattr(value, "_make", tuple)(map(self.watched, value))
        if not isinstance(value, np.ndarray):
            return value
        address, self.next_address = self.next_address, self.next_address + (value.nbytes // 512 + 1) * 512
        return Watched(memoryview(value), address, self)

    def seconds(self) -> float:
        return (self.reads - self.misses + self.writes) * CACHED_SECONDS + self.misses * MISS_SECONDS


@dataclass(slots=True)
class Watched:
    """A flat array that reports to its `traffic`."""

    values: memoryview
    address: int
    traffic: Traffic

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            address = self.address + (index.start or 0) * self.values.itemsize
            return Watched(self.values[index], address, self.traffic)
        value = self.values[index]
        self.traffic.reads += 1
        self.traffic.misses += self._fetch(index)
        return value

    def __setitem__(self, index: int, value: int) -> None:
        self.values[index] = value
        self.traffic.writes += 1
        self._fetch(index)

    def _fetch(self, index: int) -> bool:
        """Bring an element into the cache. Returns whether it was missing."""
        sector, cache = (self.address + index * self.values.itemsize) // SECTOR_BYTES, self.traffic.cache
        missing, cache[sector % CACHE_SECTORS] = cache[sector % CACHE_SECTORS] != sector, sector
        return missing


def interpreted() -> ExitStack:
    """Inside, the kernels and their steps are the Python functions that they were compiled from."""
    stack = ExitStack()
    for name, module in list(sys.modules.items()):
        if name.startswith(louvain.__name__):
            plain = {key: each.py_func for key, each in vars(module).items() if isinstance(each, Dispatcher)}
            stack.enter_context(
                mock.patch.dict(vars(module), plain, uint32=int, wide=int, has_weights=lambda _: False)
            )
    return stack


def trace(job: Job) -> tuple[Traffic, int]:
    """The first sample's traffic, and the bytes of its workspace."""
    (model, number), noisy = prepare(job.fixed, job.detector), Sampler(job).draw(0)
    offsets = layout(model, len(noisy))
    slab, counts = np.zeros(offsets[-1], np.int32), np.zeros(len(job.victims), np.int32)
    for begin, values in initial_parts(model, offsets):
        slab[begin : begin + len(values)] = values
    traffic, victims = Traffic(), (job.victims.starts, number[job.victims.nodes])
    arguments = traffic.watched((model, slab, offsets, noisy, np.zeros(0), victims, counts))
    with interpreted():
        (warm if model.is_warm else scratch).run_sample(*arguments)
    if not np.array_equal(counts, cpu.start(job).count(range(1))):
        sys.exit("The traced run gave other verdicts than the compiled one, so its accesses mean nothing.")
    return traffic, slab.nbytes + counts.nbytes


def cpu_rate(job: Job, samples: int = 10) -> float:
    engine = cpu.start(job)
    engine.count(range(1))
    started = time.thread_time()
    engine.count(range(samples))
    return samples / (time.thread_time() - started)


def column(job: Job) -> dict[str, str]:
    traffic, workspace = trace(job)
    resident = min(int(USABLE_BYTES // workspace), RESIDENT)
    by_latency = resident / traffic.seconds()
    by_bandwidth = BYTES_PER_SECOND / ((traffic.misses + traffic.writes) * SECTOR_BYTES)
    return {
        "Workspace bytes per sample": f"{workspace:,}",
        "Reads per sample (counted)": f"{traffic.reads:,}",
        "Writes per sample (counted)": f"{traffic.writes:,}",
        "Reads that miss the cache (model)": f"{traffic.misses:,}",
        "Samples at once (model)": f"{resident:,}",
        "Seconds per launch (model)": f"{traffic.seconds():.2g}",
        "Samples/s that bandwidth allows (model)": f"{by_bandwidth:,.0f}",
        "Samples/s (model)": f"{min(by_latency, by_bandwidth):,.0f}",
        "Samples/s if every read missed (model)": f"{resident / (traffic.reads * MISS_SECONDS):,.0f}",
        "Samples/s on one CPU core (measured)": f"{cpu_rate(job):,.1f}",
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--graph", choices=FILES, default="DBLP")
    name = parser.parse_args().graph
    graph = real_graph(name)
    columns = {each: column(paper_job(graph, detector=each)) for each in ("louvain", "warm-louvain")}
    rows = [[label, *(each[label] for each in columns.values())] for label in columns["louvain"]]
    print(f"{name}, 100 attackers, beta 0.7, 1,000 victim pairs. No GPU was used. Host: {hardware()}.\n")
    print(markdown(["", *columns], rows), end="")


if __name__ == "__main__":
    main()
