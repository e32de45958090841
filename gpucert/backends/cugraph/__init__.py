"""The RAPIDS back end: CuPy draws each graph, cuDF holds it, and cuGraph clusters it."""

import pylibcugraph

from gpucert.backends.cugraph.clusterer import CugraphClusterer
from gpucert.backends.engine import CUGRAPH, Engine
from gpucert.backends.gpu.engine import GpuEngine
from gpucert.core.detector import Detector
from gpucert.core.job import Job


def implementation(detector: Detector) -> str:
    library = f"{CUGRAPH} {pylibcugraph.__version__}"
    return library if detector.revision == 1 else f"{library}, revision {detector.revision}"


def start(job: Job) -> Engine:
    return GpuEngine(job, CugraphClusterer)
