"""The RAPIDS back end: CuPy draws the noise, cuDF holds each noisy graph, and cuGraph clusters it."""

import pylibcugraph
import rmm

from gpucert.backends.cugraph.clusterer import CugraphClusterer
from gpucert.backends.engine import Engine
from gpucert.backends.gpu.engine import GpuEngine, on_device
from gpucert.core.detector import Detector
from gpucert.core.job import Job


def implementation(detector: Detector) -> str:
    return f"cuGraph {pylibcugraph.__version__}"


def start(job: Job) -> Engine:
    with on_device():
        _use_a_pool()
    return GpuEngine(job, CugraphClusterer)


def _use_a_pool() -> None:
    """cuGraph allocates in every sweep. Importing cuDF has already pointed CuPy at RMM too.

    A caller's own resource stays. `rmm.reinitialize` is avoided, as it would void the caller's arrays.
    """
    current = rmm.mr.get_current_device_resource()
    if type(current) is rmm.mr.CudaMemoryResource:
        rmm.mr.set_current_device_resource(rmm.mr.PoolMemoryResource(current, initial_pool_size=0))
