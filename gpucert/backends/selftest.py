"""Small jobs with known answers, by which a GPU back end proves itself on the user's device."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations

import numpy as np

from gpucert.backends.engine import OFFERS, Backend, Engine, repeats_itself
from gpucert.core.arrays import Int32
from gpucert.core.detector import Detector
from gpucert.core.draws import Noisy, Parts
from gpucert.core.graph import Graph
from gpucert.core.job import Job
from gpucert.core.noise import Noise
from gpucert.core.sets import NodeSets
from gpucert.core.threat import Threat
from gpucert.detectors.communities import together
from gpucert.sampling.cpu import Sampler

_SEED = 0xFEDCBA9876543210  # every bit of the key counts
_SAMPLES = range(5, 29)
_CLIQUES, _CLIQUE_SIZE, _FLOATERS = 4, 8, 6
_NO_NODES = np.zeros(0, np.int32)


@dataclass(frozen=True)
class Check:
    name: str
    passed: bool
    error: str | None = None


def self_test(backend: str) -> Iterator[Check]:
    yield _attempt("masks equal the CPU's", masks_equal_the_cpus)
    for detector in map(str, OFFERS[backend]):
        checks: dict[str, Callable[[str, str], bool]] = {
            "a planted partition is recovered": planted_partition_is_found,
            "huge weights decide the communities": weights_decide,
        }
        if repeats_itself(backend, detector):  # or no two of its answers can be compared
            checks["labels do not depend on the clean state"] = clean_state_is_unseen
            checks["labels do not depend on isolated nodes"] = isolated_nodes_are_unseen
            checks["counts equal a host recount"] = counts_equal_a_recount
        if backend == "cuda":
            checks["counts equal the CPU's"] = counts_equal_the_cpus
        for name, check in checks.items():
            yield _attempt(f"{detector}: {name}", partial(check, backend, detector))


def _attempt(name: str, check: Callable[[], bool]) -> Check:
    try:
        return Check(name, check())
    except Exception as error:
        return Check(name, False, f"{type(error).__name__}: {error}")


def masks_equal_the_cpus() -> bool:
    """Under each way of drawing additions, the last with pair indices beyond 32 bits."""
    from gpucert.backends.gpu.sampler import Sampler as DeviceSampler

    for nodes, p_add in (60, 0.3), (60, 0.0), (300, 0.01), (200_000, 1e-7):
        fixed, *_ = Threat("anywhere", nodes, _NO_NODES).split(_numbered(nodes, _NO_NODES.reshape(0, 2)))
        clean = np.arange(0, fixed.pairs.size, fixed.pairs.size // 500, dtype=np.int64)
        job = Job(fixed, clean, None, Noisy(Noise(p_add, 0.4), _SEED), Detector("louvain"), NodeSets.of([]))
        batch, host = DeviceSampler(job).draw(_SAMPLES), Sampler(job)
        pairs = batch.pairs.get()
        for sample, state in zip(_SAMPLES, batch.slices(), strict=True):
            if not np.array_equal(pairs[state], host.draw(sample)):
                return False
    return True


def planted_partition_is_found(backend: str, detector: str) -> bool:
    """Cliques stay whole and apart under light noise, and a node without edges stays alone."""
    cliques = np.arange(_CLIQUES * _CLIQUE_SIZE, dtype=np.int32).reshape(_CLIQUES, _CLIQUE_SIZE)
    fixed, clean, _ = Threat("among", cliques.size + 1, cliques[:, 0]).split(
        _numbered(cliques.size + 1, _clique_edges())
    )
    apart = [*combinations(cliques[:, 1].tolist(), 2), (0, cliques.size)]
    victims = NodeSets.of([*cliques.tolist(), *apart])
    job = Job(fixed, clean, None, Noisy(Noise(0.3, 0.3), _SEED), Detector(detector), victims)
    return _start(backend, job).count(range(3)).tolist() == [3] * _CLIQUES + [0] * len(apart)


def weights_decide(backend: str, detector: str) -> bool:
    """All pairs are edges, and only the weights, whose sum overflows a float, show the cliques."""
    nodes = _CLIQUES * _CLIQUE_SIZE
    edges = np.array(list(combinations(range(nodes), 2)), np.int32)
    inside = edges[:, 0] // _CLIQUE_SIZE == edges[:, 1] // _CLIQUE_SIZE
    graph = replace(_numbered(nodes, edges), weights=np.where(inside, 1e308, 1e305))
    split = Threat("among", nodes, np.arange(0, nodes, 4, dtype=np.int32)).split(graph)
    job = Job(*split, Noisy(Noise(0, 0.3), _SEED), Detector(detector), NodeSets.of_rows(edges))
    return np.array_equal(_start(backend, job).count(range(2)), 2 * inside)


def clean_state_is_unseen(backend: str, detector: str) -> bool:
    """Soundness rule 1: inputs that differ in every attackable pair agree on each noisy graph."""
    job = _wavering_job(detector)
    opposite = replace(job, clean=np.setdiff1d(np.arange(job.fixed.pairs.size), job.clean))
    one, other, sampler = _start(backend, job), _start(backend, opposite), Sampler(job)
    return all(
        np.array_equal(together(job.victims, one.cluster(noisy)), together(job.victims, other.cluster(noisy)))
        for noisy in map(sampler.draw, _SAMPLES)
    )


def isolated_nodes_are_unseen(backend: str, detector: str) -> bool:
    """Soundness rule 2."""
    plain, padded = (_start(backend, _wavering_job(detector, loners)) for loners in (0, 9))
    return np.array_equal(plain.count(_SAMPLES), padded.count(_SAMPLES))


def counts_equal_a_recount(backend: str, detector: str) -> bool:
    """The host draws each graph and its weights again, so the detector must also repeat its answer."""
    for job, samples in _every_draw(detector):
        engine, sampler = _start(backend, job), Sampler(job)
        verdicts = [together(job.victims, engine.cluster(sampler.draw(sample))) for sample in samples]
        if not np.array_equal(engine.count(samples), np.sum(verdicts, axis=0)):
            return False
    return True


def counts_equal_the_cpus(backend: str, detector: str) -> bool:
    for job, samples in _every_draw(detector):
        engine, cpu = _start(backend, job), _start("cpu", job)
        # The second range runs in the workspaces that the first has left behind.
        if not all(np.array_equal(engine.count(part), cpu.count(part)) for part in (samples, samples[1:])):
            return False
    return True


def _every_draw(detector: str) -> Iterator[tuple[Job, range]]:
    """Noise, noise with weights, and parts with weights."""
    job = _wavering_job(detector)
    yield job, _SAMPLES
    fixed = replace(job.fixed, weights=1 + np.arange(len(job.fixed.edges)) % 7 / 3)
    job = replace(job, fixed=fixed, weights=job.clean % 11 + np.float64(0.1), added_weight=0.7)
    yield job, _SAMPLES[:8]
    yield replace(job, draw=Parts(3, (job.clean % 4 - 1).astype(np.int16))), range(3)


def _start(backend: str, job: Job) -> Engine:
    return Backend(backend, implementation="").start(job)


def _numbered(nodes: int, edges: Int32) -> Graph:
    return Graph(list(map(str, range(nodes))), edges)


def _clique_edges() -> Int32:
    firsts = range(0, _CLIQUES * _CLIQUE_SIZE, _CLIQUE_SIZE)
    edges = [edge for first in firsts for edge in combinations(range(first, first + _CLIQUE_SIZE), 2)]
    return np.array(edges, np.int32)


def _wavering_job(detector: str, loners: int = 0) -> Job:
    """The cliques, and nodes whose community is up to the noise. Every pair of those is a victim set.

    The `loners` have no edges, and are numbered first.
    """
    anchored = _CLIQUES * _CLIQUE_SIZE
    nodes = anchored + _FLOATERS
    graph = Graph(list(map(str, range(-loners, nodes))), _clique_edges() + loners)
    attackers = np.array([*range(0, anchored, _CLIQUE_SIZE // 2), *range(anchored, nodes)], np.int32)
    fixed, *_ = Threat("among", graph.node_count, attackers + loners).split(graph)
    victims = NodeSets.of(list(combinations(range(loners, graph.node_count), 2)))
    clean = np.arange(0, fixed.pairs.size, 5, dtype=np.int64)
    return Job(fixed, clean, None, Noisy(Noise(0.2, 0.3), _SEED), Detector(detector), victims)
