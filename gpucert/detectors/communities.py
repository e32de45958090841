"""What a detector returns: one label per node, or communities that may overlap."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from gpucert.core.arrays import Bools, Int32
from gpucert.core.sets import NodeSets


@dataclass(frozen=True, eq=False)
class Cover:
    """Communities that may overlap or leave nodes out: one row per node, one column per community."""

    membership: csr_array


Communities = Int32 | Cover


def together(victims: NodeSets, communities: Communities) -> Bools:
    """Whether some one community holds all of each victim set."""
    if not isinstance(communities, Cover):
        return victims.together(communities)
    shape = len(victims), communities.membership.shape[0]
    chosen = csr_array((np.ones(len(victims.nodes), np.int32), victims.nodes, victims.starts), shape=shape)
    held = (chosen @ communities.membership).tocoo()
    found = np.zeros(len(victims), bool)
    found[held.row[held.data == np.diff(victims.starts)[held.row]]] = True
    return found


def overlaps(communities: Communities) -> bool:
    """Whether some node is in two communities."""
    return isinstance(communities, Cover) and bool((communities.membership.sum(axis=1) > 1).any())


def labels_of(communities: Communities) -> Int32:
    """A node in several communities gets one of them, and a node in none a label of its own."""
    if not isinstance(communities, Cover):
        return communities
    count, columns = communities.membership.shape
    nodes, groups = communities.membership.nonzero()
    labels = np.arange(columns, columns + count, dtype=np.int32)
    labels[nodes] = groups
    return labels


def with_lone_nodes(communities: Communities, shown: Bools) -> Communities:
    """Extend an answer about the `shown` nodes to all nodes: each of the others is a community of one."""
    lone = np.flatnonzero(~shown)
    if not isinstance(communities, Cover):
        labels = np.empty(len(shown), np.int32)
        labels[shown], labels[lone] = communities, communities.max() + 1 + np.arange(len(lone))
        return labels
    nodes, groups = communities.membership.nonzero()
    count = communities.membership.shape[1]
    places = np.append(np.flatnonzero(shown)[nodes], lone), np.append(groups, count + np.arange(len(lone)))
    return Cover(
        csr_array((np.ones(len(places[0]), np.int32), places), shape=(len(shown), count + len(lone)))
    )


def unwrapped(answer: Any) -> Any:
    """The communities in a library's result."""
    if hasattr(answer, "as_clustering"):  # igraph's dendrograms, cut where modularity is highest
        return answer.as_clustering()
    if hasattr(answer, "to_node_community_map"):  # CDlib's NodeClustering
        return [set(nodes) for nodes in answer.communities]
    if hasattr(answer, "to_edge_community_map"):  # and its EdgeClustering
        return [set().union(*edges) for edges in answer.communities]
    return list(answer) if isinstance(answer, Iterator) else answer  # a generator runs only now


def interpret(answer: Any, node_count: int) -> Communities:
    """Check a detector's answer. The `ValueError` says what it returned instead."""
    if isinstance(answer, Mapping):
        if answer.keys() != set(range(node_count)):
            raise ValueError("a mapping whose keys are not exactly the node indices")
        answer = [answer[node] for node in range(node_count)]
        if any(map(_is_collection, answer)):
            raise ValueError("a mapping whose values are not labels")
    if isinstance(answer, str | bytes) or not isinstance(answer, Iterable):
        raise ValueError("None" if answer is None else f"a single {type(answer).__name__}")
    if len(shape := getattr(answer, "shape", [0])) != 1:
        raise ValueError(f"an array of shape {shape}")
    items = answer if isinstance(answer, np.ndarray) and answer.dtype != object else list(answer)
    if isinstance(items, list) and all(map(_is_collection, items)):
        return _cover(items, node_count)
    if isinstance(answer, set | frozenset):
        raise ValueError("a set of labels, which has no order")
    return _labels(items, node_count)


def _is_collection(item: object) -> bool:
    return isinstance(item, Collection) and not isinstance(item, str | bytes)


def _labels(items: Any, node_count: int) -> Int32:
    import pandas as pd

    if isinstance(items, list):
        if any(map(_is_collection, items)):
            raise ValueError("a mix of labels and collections")
        items = np.array(items, object)
    if len(items) != node_count:
        raise ValueError(f"{len(items):,} labels for {node_count:,} nodes")
    labels = pd.factorize(items)[0]
    if labels.min() < 0:
        raise ValueError(f"a missing label (None or NaN) for node index {labels.argmin()}")
    return labels.astype(np.int32)


def _cover(groups: list[Collection[Any]], node_count: int) -> Cover:
    members = [node for group in groups for node in group]
    for node in members:
        if not isinstance(node, int | np.integer) or isinstance(node, bool) or not 0 <= node < node_count:
            raise ValueError(f"a community with {node!r}, which is no node index from 0 to {node_count - 1}")
    columns = np.repeat(np.arange(len(groups)), [len(group) for group in groups])
    entries = np.ones(len(members), np.int32), (np.array(members, np.int64), columns.astype(np.int64))
    membership = csr_array(entries, shape=(node_count, len(groups)))
    if membership.nnz < len(members):
        raise ValueError("a community that lists a node twice")
    return Cover(membership)
