"""What is done once per run. It sees the fixed graph and the detector's seed only (soundness rule 1)."""

from fractions import Fraction

import numpy as np
from scipy.sparse import coo_array

from gpucert.core.arrays import Bools, Int32, Int64
from gpucert.core.detector import Detector
from gpucert.core.shuffle import shuffled
from gpucert.core.threat import FixedGraph
from gpucert.detectors.louvain.model import Csr, Model, Objective, Start
from gpucert.detectors.louvain.runner import Runner, refine

_BANDS = 16
_LARGE_CLUSTER = 128
_NOTHING = np.zeros(0, np.int32)
_NO_START = Start(_NOTHING, _NOTHING, Csr(np.zeros(1, np.int32), _NOTHING, _NOTHING), 0)
_NO_NOISE = np.zeros(0, np.int64)


def prepare(fixed: FixedGraph, detector: Detector) -> tuple[Model, Int32]:
    """The shared model, and the model's number for each node of the graph."""
    resolution = Fraction(repr(detector.resolution)).limit_denominator(1000)
    objective = Objective(2 * len(fixed.edges), resolution.numerator, resolution.denominator)
    attackable = fixed.pairs.reach(fixed.node_count)
    degrees = np.bincount(fixed.edges.ravel(), minlength=fixed.node_count)
    host = _hosts(fixed.edges, (degrees == 1) & ~attackable & (resolution <= 1))

    def in_order(order: Int32) -> tuple[Model, Int32]:
        number = np.empty(fixed.node_count, np.int32)
        number[order] = np.arange(len(order))
        number = number[host]
        volumes = np.bincount(number, degrees, len(order)).astype(np.int32)
        graph = adjacency(number[fixed.edges], len(order))._replace(weights=_NOTHING)
        return Model(graph, volumes, fixed.pairs.renumbered(number), objective, _NO_START), number

    order = shuffled(fixed.node_count, detector.seed, "vertices")
    order = order[host[order] == order]
    model, number = in_order(order)
    if len(fixed.edges) == 0 and detector.name == "louvain":
        return model, number
    runner = Runner(model)
    labels = runner.labels(_NO_NOISE)
    grouped = _grouping(runner.first_level(), labels)
    model, number = in_order(order[grouped])
    if detector.name == "warm-louvain":
        model = model._replace(start=_start(model, refine(model, labels[grouped])))
    return model, number


def _grouping(clusters: Int32, communities: Int32) -> Int64:
    """An order that keeps communities, and the first-level clusters within them, together.

    Most lookups then hit the cache. But a large cluster visited in one go swallows the borders of
    those not yet formed, which costs up to 2% of modularity; so those are spread over bands.
    """
    bands = np.arange(len(clusters)) * _BANDS // len(clusters)
    return np.lexsort((clusters, communities, bands * (np.bincount(clusters)[clusters] > _LARGE_CLUSTER)))


def _hosts(edges: Int32, leaf: Bools) -> Int32:
    """The node that each node is folded into: a leaf's neighbour, and otherwise the node itself.

    At a resolution of at most 1, a leaf is always best off in its neighbour's community.
    """
    host = np.arange(len(leaf), dtype=np.int32)
    low, high = edges.T
    host[high[leaf[high]]] = low[leaf[high]]
    folds = leaf[low] & ~leaf[high]  # of two leaves that form a component, only the higher is folded
    host[low[folds]] = high[folds]
    return host


def adjacency(edges: Int32, count: int, weights: Int32 | int = 1) -> Csr:
    """Sorted adjacency lists without loops. Repeated edges add up to a weight."""
    proper = edges[:, 0] != edges[:, 1]
    values = np.broadcast_to(np.asarray(weights, np.int32), len(edges))[proper]
    half = coo_array((values, tuple(edges[proper].T)), shape=(count, count)).tocsr()
    both = half + half.T
    both.sort_indices()
    return Csr(*(array.astype(np.int32) for array in (both.indptr, both.indices, both.data)))


def _start(model: Model, labels: Int32) -> Start:
    """Number the starting communities as `Start` describes, and build their graph."""
    sources = np.repeat(labels, np.diff(model.graph.starts))
    targets = labels[model.graph.targets]
    crossing = np.column_stack([sources[sources < targets], targets[sources < targets]])
    attackable = model.pairs.reach(len(labels))
    live = np.zeros(labels.max() + 1, bool)
    live[crossing] = live[labels[attackable]] = True
    count, spare = int(live.sum()), int(attackable.sum())
    number = np.where(live, np.cumsum(live) - 1, count + spare + np.cumsum(~live) - 1).astype(np.int32)
    totals = np.bincount(number[labels], model.volumes, len(live) + spare).astype(np.int32)
    return Start(number[labels], totals, adjacency(number[crossing], count), spare)
