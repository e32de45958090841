"""Draws the victim sets of both attacks from the ground truth.

Each attack and set size has a random stream of its own, so no sweep changes another's sets.
"""

from collections.abc import Iterable
from random import Random

import numpy as np
from scipy.sparse import csr_array

from gpucert.core.advice import setting
from gpucert.core.arrays import Int32
from gpucert.core.results.evaluation import Victims
from gpucert.core.sets import NodeSets
from gpucert.errors import InputError, warn

_TRIES_PER_SET = 200


def draw_victims(truth: NodeSets, sizes: Iterable[int], merging_count: int, seed: int) -> Victims:
    """The sets of each size. Where the ground truth allows an attack none, it is left out with a warning."""
    victims: Victims = {}
    missing = []
    for size in sizes:
        if len(splitting := splitting_sets(truth, size, seed)):
            victims["splitting", size] = splitting
        else:
            missing.append(f"no splitting sets of {size:,} nodes, as no community is larger than that")
        if len(merging := merging_sets(truth, size, merging_count, seed)):
            victims["merging", size] = merging
        elif len(truth) < size:
            missing.append(f"no merging sets of {size:,} nodes, as there are fewer communities than that")
        else:
            missing.append(f"no merging sets of {size:,} nodes, as nearly every draw lies in one community")
    if not victims:
        raise InputError(
            f"the ground truth gives {'; and '.join(missing[:2])}. Check it, or {setting('set_size')}."
        )
    for reason in missing:
        warn(f"the ground truth gives {reason}.")
    return victims


def splitting_sets(truth: NodeSets, size: int, seed: int) -> Int32:
    """Two different sets from each community that has more than `size` nodes."""
    random = Random(f"splitting {size} {seed}")
    positions = []
    for start, length in zip(truth.starts.tolist(), np.diff(truth.starts).tolist(), strict=False):
        if length > size:
            first = second = _distinct(random, length, size)
            while second == first:
                second = _distinct(random, length, size)
            positions += [start + member for member in first + second]
    return truth.nodes[positions].reshape(-1, size)


def merging_sets(truth: NodeSets, size: int, count: int, seed: int) -> Int32:
    """`count` sets with one node from each of `size` communities, or none if such sets are too rare.

    Where communities overlap, a draw is dropped if it repeats a node or if one community holds it all.
    """
    if len(truth) < size:
        return np.zeros((0, size), np.int32)
    random = Random(f"merging {size} {seed}")
    starts = truth.starts.tolist()
    by_node = csr_array((np.ones(len(truth.nodes), bool), truth.nodes, truth.starts)).tocsc()

    def member_of(community: int) -> int:
        return int(truth.nodes[starts[community] + _below(random, starts[community + 1] - starts[community])])

    def communities_of(node: int) -> set[int]:
        return set(by_node.indices[by_node.indptr[node] : by_node.indptr[node + 1]].tolist())

    sets: list[list[int]] = []
    tries = 0
    while len(sets) < count:
        tries += 1
        if tries > _TRIES_PER_SET * (len(sets) + 25):  # the slack keeps early bad luck from ending it
            return np.zeros((0, size), np.int32)
        nodes = {member_of(community) for community in _distinct(random, len(truth), size)}
        if len(nodes) == size and not set.intersection(*map(communities_of, nodes)):
            sets.append(sorted(nodes))
    return np.array(sets, np.int32)


def _below(random: Random, limit: int) -> int:
    # Python promises a stable stream for random() alone, and a checkpoint must find its sets again.
    return int(random.random() * limit)


def _distinct(random: Random, population: int, count: int) -> list[int]:
    """A uniform, sorted choice of `count` numbers below `population` (Floyd's algorithm)."""
    chosen: set[int] = set()
    for top in range(population - count, population):
        pick = _below(random, top + 1)
        chosen.add(top if pick in chosen else pick)
    return sorted(chosen)
