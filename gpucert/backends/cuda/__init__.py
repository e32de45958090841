"""The CPU's own Louvain and Leiden kernels on the GPU, with a warp for each of many samples."""

from gpucert.backends.cuda.clusterer import KernelClusterer
from gpucert.backends.engine import Engine
from gpucert.backends.gpu.engine import GpuEngine
from gpucert.backends.gpu.memory import cached_allocations
from gpucert.core.detector import Detector, kernel_implementation
from gpucert.core.job import Job


def implementation(detector: Detector) -> str:
    """One source and integer gains make this the CPU's function, so their counts may be added."""
    return kernel_implementation(detector)


def start(job: Job) -> Engine:
    return GpuEngine(job, KernelClusterer, cached_allocations)
