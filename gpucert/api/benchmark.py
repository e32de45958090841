"""The jobs of `gpucert bench`."""

import logging
from dataclasses import replace

from numpy.random import default_rng

from gpucert.api.planning import method_for
from gpucert.api.settings import Settings
from gpucert.core.graph import Graph
from gpucert.core.results.benchmark import Benchmark, TimedGraph
from gpucert.errors import InputError
from gpucert.studies.benchmark import machine, time_jobs
from gpucert.studies.planted import victim_pairs

log = logging.getLogger(__name__)

_ATTACKERS, _VICTIM_PAIRS = 100, 1000
_DETECTORS = "louvain", "warm-louvain", "leiden"


def benchmark(graph: Graph, name: str) -> Benchmark:
    """The paper's job under each built-in detector, and holdout against any edges."""
    if not len(graph.edges):
        raise InputError("the graph has no edges, so there is nothing to time.")
    graph = replace(graph, notes=())  # or every job would repeat them
    count = min(_ATTACKERS, max(graph.node_count // 3, 2))
    attackers = [graph.names[node] for node in default_rng(0).choice(graph.node_count, count, replace=False)]
    jobs = {detector: Settings(attackers=attackers, detector=detector) for detector in _DETECTORS}
    jobs["holdout"] = Settings(method="holdout", anywhere=True)
    methods = {job: method_for(graph, settings) for job, settings in jobs.items()}
    log.info(f"Timing {len(jobs)} jobs on each back end. Other work on this machine would skew the figures.")
    rows = time_jobs(methods, victim_pairs(graph, _VICTIM_PAIRS))
    timed = TimedGraph(name, graph.node_count, len(graph.edges))
    return Benchmark(timed, count, _VICTIM_PAIRS, rows, *machine())
