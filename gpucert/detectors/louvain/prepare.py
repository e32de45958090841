"""What is done once per run.

It sees the fixed graph and the detector's seed only (soundness rule 1). From revision 2 on, no node
without edges changes the order of two others (soundness rule 2).
"""

from fractions import Fraction

import numpy as np
from scipy.sparse import coo_array, csr_array

from gpucert.core.arrays import Bools, Int32, Int64
from gpucert.core.detector import Detector
from gpucert.core.shuffle import keyed, shuffled
from gpucert.core.threat import FixedGraph
from gpucert.detectors.louvain.gains import FACTOR_BITS
from gpucert.detectors.louvain.model import Csr, Model, Objective, Scale, Start, Words
from gpucert.detectors.louvain.runner import Runner, settle
from gpucert.detectors.louvain.weights import FINEST_UNIT, to_units

_BAND_BITS = 4
_LARGE_CLUSTER, _LARGE_FOR_LEIDEN = 128, 32


def prepare(fixed: FixedGraph, detector: Detector) -> tuple[Model, Int32]:
    """The shared model, and the model's number for each node of the graph."""
    model, number, bands = in_keyed_order(fixed, detector)
    warm, refines = detector.name == "warm-louvain", int(detector.name == "leiden")
    if len(fixed.edges) == 0 and not warm:
        return model._replace(refines=refines), number
    labels, clusters = Runner(model).of_fixed_graph()
    if refines:  # with hubs last, a sample takes up to a tenth longer and gains up to 0.3% of modularity
        bands = np.frexp(np.diff(model.graph.starts) + 1.0)[1] - 1  # a band for each power of two
    order = _grouping(clusters, labels, bands, _LARGE_FOR_LEIDEN if refines else _LARGE_CLUSTER)
    model, place = _reordered(model, order)
    if warm:
        model = model._replace(start=_start(model, *settle(model, labels[order])))
    return model._replace(refines=refines), place[number]


def in_keyed_order(fixed: FixedGraph, detector: Detector) -> tuple[Model, Int32, Words]:
    """A model of `louvain` in the seed's own order, each node's number in it, and each number's band."""
    resolution = Fraction(repr(detector.resolution)).limit_denominator(1000)
    weights, scale = _whole_weights(fixed, resolution)
    degrees = np.bincount(fixed.edges.ravel(), minlength=fixed.node_count)
    host = _hosts(fixed.edges, (degrees == 1) & ~fixed.pairs.reach(fixed.node_count) & (resolution <= 1))
    order, bands = _shuffle(fixed, np.flatnonzero(host == np.arange(len(host))), detector)
    number = _places(order, fixed.node_count)[host]
    ends = number[fixed.edges]
    graph = _adjacency(ends, len(order), weights)
    if fixed.weights is None:
        graph, volumes = graph._replace(weights=weights[:0].copy()), np.bincount(number, degrees, len(order))
    else:  # exact, as the fixed graph's total has under 53 bits
        volumes = np.bincount(ends.ravel(), np.repeat(weights, 2), len(order))
    volumes = volumes.astype(weights.dtype)
    objective = Objective(int(volumes.sum()), resolution.numerator, resolution.denominator, detector.revision)
    nobody, nothing = np.zeros(0, np.int32), volumes[:0].copy()
    no_start = Start(nobody, nothing, nothing, Csr(np.zeros(1, np.int32), nobody, nothing), 0)
    return Model(graph, volumes, fixed.pairs.renumbered(number), objective, scale, no_start, 0), number, bands


def _whole_weights(fixed: FixedGraph, resolution: Fraction) -> tuple[Words, Scale]:
    """The fixed edges' weights in the model's words."""
    if fixed.weights is None:
        return np.ones(len(fixed.edges), np.int32), Scale(FINEST_UNIT, 0)
    # A volume counts each edge twice, and one more bit holds the fixed graph and all that is rounded up.
    bits = FACTOR_BITS - max(resolution.numerator, resolution.denominator).bit_length() - 2
    whole = np.empty(len(fixed.edges), np.int64)
    return whole, Scale(to_units(fixed.weights, bits - bits // 4, whole), bits)


def _shuffle(fixed: FixedGraph, nodes: Int64, detector: Detector) -> tuple[Int64, Words]:
    """These nodes in the seed's order, and the band of each: which sixteenth of that order it lies in."""
    if detector.revision == 1:
        ranks = _places(shuffled(fixed.node_count, detector.seed, "vertices"), fixed.node_count)
        return nodes[np.argsort(ranks[nodes])], (np.arange(len(nodes)) << _BAND_BITS) // len(nodes)
    keys = keyed(fixed.digests[nodes], detector.seed, "vertices")
    order = np.argsort(keys)
    if (np.diff(keys[order]) == 0).any():  # only a stable sort, which is far slower, keeps such names' order
        order = np.argsort(keys, kind="stable")
    return nodes[order], (keys[order] >> np.uint64(64 - _BAND_BITS)).astype(np.int64)


def _places(order: Words, count: int) -> Int32:
    place = np.empty(count, np.int32)
    place[order] = np.arange(len(order))
    return place


def _grouping(clusters: Int32, communities: Int32, bands: Words, large: int) -> Int64:
    """An order that keeps communities, and the first-level clusters within them, together.

    Most lookups then hit the cache. But a large cluster visited in one go swallows the borders of
    those not yet formed, which costs up to 2% of modularity; so those are spread over bands.
    """
    return np.lexsort((clusters, communities, bands * (np.bincount(clusters)[clusters] > large)))


def _reordered(model: Model, order: Int64) -> tuple[Model, Int32]:
    """The model with its nodes in this order, and each one's new number."""
    place, (starts, targets, weights) = _places(order, len(order)), model.graph
    values = weights if model.is_weighted else np.ones(len(targets), np.int8)
    rows = csr_array((values, place[targets], starts), shape=(len(order),) * 2)[order]
    both = rows.tocsc()  # the matrix is symmetric, so this only sorts each list
    graph = _lists(both, both.data[: len(weights)].astype(weights.dtype))
    return model._replace(
        graph=graph, volumes=model.volumes[order], pairs=model.pairs.renumbered(place)
    ), place


def _hosts(edges: Int32, leaf: Bools) -> Int32:
    """The node that each node is folded into: a leaf's neighbour, and otherwise the node itself.

    At a resolution of at most 1, a leaf is always best off in its neighbour's community.
    """
    host = np.arange(len(leaf), dtype=np.int32)
    low, high = edges[leaf[edges[:, 0]] | leaf[edges[:, 1]]].T
    host[high[leaf[high]]] = low[leaf[high]]
    folds = leaf[low] & ~leaf[high]  # of two leaves that form a component, only the higher is folded
    host[low[folds]] = high[folds]
    return host


def _adjacency(edges: Words, count: int, weights: Words) -> Csr:
    """Sorted adjacency lists without loops, in the words of `weights`. Repeated edges add up."""
    one, other = edges.T
    proper = one != other
    half = coo_array((weights[proper], (one[proper], other[proper])), shape=(count, count)).tocsr()
    both = half + half.T
    both.sort_indices()
    return _lists(both, both.data.astype(weights.dtype, copy=False))


def _lists(matrix: csr_array, weights: Words) -> Csr:
    return Csr(
        matrix.indptr.astype(np.int32, copy=False), matrix.indices.astype(np.int32, copy=False), weights
    )


def _start(model: Model, labels: Int32, queue: Words) -> Start:
    """Number the starting communities as `Start` describes, and build their graph."""
    sources = np.repeat(labels, np.diff(model.graph.starts))
    targets = labels[model.graph.targets]
    entries = np.flatnonzero(sources < targets)
    crossing = np.column_stack([sources[entries], targets[entries]])
    weights = model.graph.weights[entries] if model.is_weighted else np.ones(len(entries), labels.dtype)
    attackable = model.pairs.reach(len(labels))
    live = np.zeros(labels.max() + 1, bool)
    live[crossing] = live[labels[attackable]] = True
    count, spare = int(live.sum()), int(attackable.sum())
    number = np.where(live, np.cumsum(live) - 1, count + spare + np.cumsum(~live) - 1).astype(labels.dtype)
    totals = np.bincount(number[labels], model.volumes, len(live) + spare).astype(model.volumes.dtype)
    if model.objective.revision == 1:  # it knew no leads, and so woke every neighbour of a move
        queue = np.zeros_like(queue)
    return Start(number[labels], totals, queue, _adjacency(number[crossing], count, weights), spare)
